import { interpolantOf } from '../../../src/analysis/control/detector';
import { amplification } from '../../../src/analysis/linear/amplification';
import { builtIn } from '../../../src/methods/catalogue';
import { eigenvalues } from '../../../src/numerics/eigen/eigenvalues';
import { boundary } from '../../../src/numerics/roots';
import { tabulate } from '../../../src/numerics/vector';
import { Equations } from '../../../src/solve/stages/equation';
import { createStepper } from '../../../src/solve/steppers/create';
import { type Changes, example, problem, solved } from '../product';
import { type Cell, exactly, figure, type Part } from '../table';

// Each reason that the other parts give for a difference predicts something, which is tried here.

const END_ONLY = { endOnly: true };

const PARTLY =
  'Rounding moves the second decimal, but not as far as the printed figure. The rest, 2e-15, has no known cause.';

function outcomeOf(text: string, changes: Changes): string {
  try {
    solved(text, changes, END_ONLY);
    return 'finishes';
  } catch (error) {
    return /does not converge|grows without bound/.exec((error as Error).message)?.[0] ?? 'fails otherwise';
  }
}

/** A prediction that some values lie on both sides of a printed figure. */
function spanning(published: string, values: readonly number[], decimals: number, why?: string): Cell {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const ours = `${least.toFixed(decimals)} to ${most.toFixed(decimals)}`;
  return { published, ours, agrees: least <= Number(published) && Number(published) <= most, why };
}

function wangIserlesWu(): Cell[][] {
  const iterated = (tolerance: string): Changes => ({
    method: 'hbvm(k=3, s=3)',
    iteration: `fixed-point(tolerance=${tolerance})`,
    time: '10',
    step: '0.01',
  });
  const water = problem('shallow-water');
  const counts = [100, 130].map((b) => solved(water, { ...iterated('1e-12'), set: { b } }, END_ONLY).run.iterations);
  return [
    [
      'Wang, Iserles and Wu, Table 3',
      'The tolerance 0.999e-12',
      exactly('12821', solved(example('fpu'), iterated('0.999e-12'), END_ONLY).run.iterations),
    ],
    [
      'Their Table 4',
      'The spacing 1/N',
      exactly('does not converge', outcomeOf(water, { ...iterated('1e-6'), set: { b: 1 } })),
    ],
    ['', 'The spacings 100/N and 130/N, for `hbvm` at 1e-12', spanning('6217', counts, 0)],
  ];
}

/** The smallest modulus of an eigenvalue of the paper's closed form of X. */
function blendingParameter(r: number): number {
  const xi = (j: number): number => 1 / (2 * Math.sqrt(4 * j * j - 1));
  const entry = (i: number, j: number): number => {
    if (i === j) return i === 0 ? 1 / 6 : -(xi(i) ** 2 + xi(i + 1) ** 2);
    if (i + j === 1) return ((i - j) * xi(1)) / 2;
    return Math.abs(i - j) === 2 ? xi(Math.min(i, j) + 1) * xi(Math.max(i, j)) : 0;
  };
  const { real, imaginary } = eigenvalues(
    Float64Array.from(tabulate(r * r, (at) => entry(Math.floor(at / r), at % r))),
    r,
  )!;
  return Math.min(...real.map((re, at) => Math.hypot(re, imaginary[at])));
}

/** The logarithm of the energy's error after steps of 0.1 on the turned orbit, each begun anew so that no sum is compensated. */
function plainEnergyError(angle: number, steps: number): number {
  const { system, method } = solved(
    problem('perturbed-kepler'),
    { method: 'rkn-fc(k=4, r=2)', steps: '100' },
    END_ONLY,
  ).plan;
  const [cos, sin, speed] = [Math.cos(angle), Math.sin(angle), system.initial[3]];
  const energyAt = (y: Float64Array): number => {
    const values = new Float64Array(system.watched.values.outputs);
    system.watched.values.evaluate(0, y, y.subarray(2), values);
    return values[0];
  };
  const stepper = createStepper(new Equations(system), method!, { steps, plain: true });
  let state: Float64Array = Float64Array.of(cos, sin, -speed * sin, speed * cos);
  const start = energyAt(state);
  for (let step = 0; step < steps; step++) {
    stepper.start(0, state, 0.1);
    stepper.advance(1);
    state = stepper.state();
  }
  return Math.log10(Math.abs(energyAt(state) - start));
}

function wangMengFang(): Cell[][] {
  const count = (text: string, tolerance: string, time: string, step: string): number =>
    solved(text, { method: 'rkn-fc(k=4, r=2)', iteration: `blended(tolerance=${tolerance})`, time, step }, END_ONLY).run
      .iterations;
  const [short, long] = ['50', '100'].map((time) => count(problem('perturbed-kepler'), '1e-16', time, '0.4'));
  const near = ['0.5e-16', '1e-16'].map((tolerance) => count(example('star-orbit'), tolerance, '50', '0.025'));
  return [
    [
      'Wang, Meng and Fang, Table 1',
      'The eigenvalues of their closed form of X, for r = 5',
      figure('1.215e-2', blendingParameter(5)),
    ],
    [
      'Their Table 4',
      'The energy at t = 100 without compensated sums, on the orbit turned in 20 ways',
      spanning(
        '-13.461',
        tabulate(20, (angle) => plainEnergyError(angle, 1000)),
        3,
        PARTLY,
      ),
    ],
    ['', 'The iterations up to t = 100 over those up to 50, where theirs give 2.7', figure('2.00', long / short)],
    ['Their Table 5', 'The tolerances 1e-16 and 0.5e-16, at t = 50 with the step 0.025', spanning('8012', near, 0)],
  ];
}

/** The series that Tsitouras takes for the solution of Duffing's equation. */
function duffingSeries(t: number): number {
  const terms = [0.200179477536, 2.46946143e-4, 3.04014e-7, 3.74e-10];
  return terms.reduce((sum, term, k) => sum + term * Math.cos((2 * k + 1) * 1.01 * t), 0);
}

/** With the initial velocity at which the true solution passes through the series after one step. */
function duffingDigits(steps: number): number {
  const step = (20.5 * Math.PI) / 1.01 / steps;
  const endOf = (velocity: number, changes: Changes): number =>
    solved(problem('forced-duffing'), { ...changes, set: { "q'(0)": velocity } }, END_ONLY).run.end.state[0];
  const [from, to] = [0, 1e-6].map((velocity) =>
    endOf(velocity, { method: 'gauss(s=8)', time: String(step), steps: '1' }),
  );
  const velocity = (1e-6 * (duffingSeries(step) - from)) / (to - from);
  return -Math.log10(Math.abs(endOf(velocity, { method: 'tshm8', steps: String(steps) })));
}

function tsitouras(): Cell[][] {
  const digits = (text: string, changes: Changes, at = 0, truth = 0): number =>
    -Math.log10(Math.abs(solved(text, changes, END_ONLY).run.end.state[at] - truth));
  const ends = [-2, 2].map((roundings) => String(10 * Math.PI * (1 + roundings * Number.EPSILON)));
  const spring = ends.map((time) => digits(example('forced-spring'), { method: 'tshm8', time, steps: '666' }, 0, 1));
  const converged = { method: 'gauss(s=8)', steps: '2000' };
  return [
    ['Tsitouras, Table 6', 'The end time moved by two roundings either way', spanning('12.8', spring, 2)],
    [
      'His Table 7',
      'The true solution at the end, where his reference is 0',
      figure('5.2e-12', 10 ** -digits(problem('forced-duffing'), converged)),
    ],
    ['', 'The second value from his reference, at 5000 evaluations', figure('10.9', duffingDigits(555))],
    ['', 'The same at 6000', figure('11.1', duffingDigits(666))],
    [
      'His Table 8',
      'The solution at the end by `gauss(s=8)`, where he takes 0',
      figure('6e-14', 10 ** -digits(problem('coarse-wave'), converged, 8)),
    ],
    [
      '',
      'The same by `tshm8`, in 2000 steps',
      figure('6e-14', 10 ** -digits(problem('coarse-wave'), { ...converged, method: 'tshm8' }, 8)),
    ],
  ];
}

function others(): Cell[][] {
  const grows = (id: string): string =>
    tabulate(26, (k) => 0.1 * (k + 1)).every((H) => amplification(builtIn(id), 0)(H * H).determinant > 1)
      ? 'grows'
      : 'decays';
  const lagOf = (H: number): number => {
    const { trace, determinant } = amplification(builtIn('tshm8'), 0)(H * H);
    return H - Math.acos(trace / (2 * Math.sqrt(determinant)));
  };
  const control = interpolantOf(tabulate(100, (j) => (j < 54 ? 0 : 2)));
  return [
    ['Franco, `etshm5`', 'An oscillation at each H from 0.1 to 2.6', exactly('grows', grows('etshm5'))],
    ['Franco, `etshm5-8-5`', 'The same, which makes the dissipation negative', exactly('grows', grows('etshm5-8-5'))],
    [
      'Tsitouras, the phase',
      'The slope of the lag from H = 1.2 to 1.3, less 1',
      figure('16', Math.log(lagOf(1.3) / lagOf(1.2)) / Math.log(1.3 / 1.2) - 1),
    ],
    [
      'Elgindy, the second switch',
      'Where the interpolant of 100 nodes falls, for a control that stays on',
      figure('9.95', 10 * boundary((x) => control(x) > 1, 0.99, 1)),
    ],
    [
      'Shi, Wu and Liu, Problem 1',
      '`arkn3s4` with `phi: scaled` at h = 1/4',
      exactly(
        'grows without bound',
        outcomeOf(example('string'), { method: 'arkn3s4', phi: 'scaled', step: '1/4', time: '100' }),
      ),
    ],
  ];
}

export const reasons: Part = {
  heading: 'The reasons, tried',
  tables: () => [
    {
      title: 'Experiments',
      method:
        'Here each pair is what the reason predicts / what Oscilla finds. A range agrees if it holds the printed figure.',
      head: ['Difference', 'Experiment', 'Outcome'],
      rows: [...wangIserlesWu(), ...wangMengFang(), ...tsitouras(), ...others()],
    },
  ],
};
