import { NO_VECTOR } from '../../../src/numerics/vector';
import { type Changes, example, problem, solved } from '../product';
import { figure, type Part, printed, type Table } from '../table';

interface Experiment {
  readonly title: string;
  readonly method: string;
  readonly text: string;
  /** The relative 2-norm error, as a formula of the problem. */
  readonly error: string;
  readonly changes: (n: number, isFitted: boolean) => Changes;
  readonly classical: string;
  readonly fitted: string;
}

/** The formula is watched like an invariant, so that it can be evaluated on the last state. */
function errorOf({ text, error, changes }: Experiment, n: number, isFitted: boolean): number {
  const plain = text.replace(/^(law|compare):.*/gm, '');
  const method = isFitted ? 'ef-midpoint' : 'st2';
  const { plan, run } = solved(
    `${plain}\ninvariant: miss = ${error}`,
    { method, ...changes(n, isFitted) },
    { endOnly: true },
  );
  const { invariants, values } = plan.system.watched;
  const out = new Float64Array(invariants.length + 1);
  values.evaluate(run.end.t, run.end.state, NO_VECTOR, out);
  return out[invariants.indexOf('miss')];
}

function tableOf(experiment: Experiment): Table {
  const fitted = printed(experiment.fitted);
  const rows = printed(experiment.classical).map((classical, n) => [
    String(n),
    figure(classical, errorOf(experiment, n, false)),
    figure(fitted[n], errorOf(experiment, n, true)),
  ]);
  return { title: experiment.title, method: experiment.method, head: ['n', '`st2`', '`ef-midpoint`'], rows };
}

function advection(test: number, steps: number): Pick<Experiment, 'text' | 'error' | 'changes'> {
  return {
    text: problem('advection'),
    error: 'sqrt(sum((u[m] - truth[m])^2 for m in 1..N-1)/sum(truth[m]^2 for m in 0..N))',
    changes: (n, isFitted) => ({ set: { test, count: steps * 2 ** n, fitted: Number(isFitted) } }),
  };
}

function experiments(): Experiment[] {
  return [
    {
      title: 'Table 5.1: advection of a sine',
      method: 'The relative 2-norm error at the end time, with the step 0.1/2ⁿ.',
      ...advection(1, 10),
      classical: '4.45e-2 1.10e-2 2.74e-3 6.85e-4 1.71e-4 4.31e-5 1.10e-5 3.02e-6 1.02e-6 5.17e-7 3.92e-7 3.61e-7',
      fitted: '3.43e-7 3.49e-7 3.50e-7 3.50e-7 3.50e-7 3.50e-7 3.50e-7 3.50e-7 3.50e-7 3.50e-7 3.50e-7 3.50e-7',
    },
    {
      title: 'Table 5.2: advection of log(x) sin(x)',
      method:
        'Likewise with the step 0.005/2ⁿ, on the corrected grid. The last two rows, of 51,200 and 102,400 steps, are left out for time.',
      ...advection(2, 200),
      classical: '1.14e-2 3.15e-3 7.90e-4 1.98e-4 4.98e-5 1.27e-5 3.49e-6 1.18e-6',
      fitted: '7.16e-4 1.77e-4 4.41e-5 1.11e-5 2.95e-6 9.43e-7 5.07e-7 4.26e-7',
    },
    {
      title: 'Table 5.3: the mKdV breather',
      method: 'Likewise with the step 0.0032/2ⁿ, on `examples/mkdv-breather.osc`.',
      text: example('mkdv-breather'),
      error: 'norm(u - breather(x, t))/norm(breather(x, t))',
      changes: (n) => ({ step: `0.0032/2^${n}` }),
      classical: '5.66e-1 1.62e-1 3.97e-2 8.72e-3 4.64e-3 5.44e-3',
      fitted: '2.48e-1 7.05e-2 1.61e-2 4.97e-3 5.17e-3 5.65e-3',
    },
    {
      title: 'Table 5.4: the NLS breather',
      method: 'Likewise with the step 0.01/2ⁿ, on `examples/nls-breather.osc`.',
      text: example('nls-breather'),
      // The solution is turned back by its phase 25 t, which leaves 5 (A + i C).
      error: `sqrt(sum((u cos(25 t) + v sin(25 t) - 5 A(x, t))^2 + (v cos(25 t) - u sin(25 t) - 5 C(x, t))^2)/
        sum(25 (A(x, t)^2 + C(x, t)^2)))`,
      changes: (n) => ({ step: `0.01/2^${n}` }),
      classical: '1.49e-1 1.70e-1 5.66e-2 1.52e-2 4.09e-3 1.27e-3 5.68e-4 3.94e-4',
      fitted: '6.72e-2 1.85e-2 4.97e-3 1.49e-3 6.23e-4 4.07e-4 3.54e-4 3.41e-4',
    },
  ];
}

export const conte: Part = { heading: 'Conte and Frasca-Caccia', tables: () => experiments().map(tableOf) };
