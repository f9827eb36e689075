import { describe, expect, it } from 'vitest';
import { amplification } from '../../src/analysis/linear/amplification';
import { PROPERTIES } from '../../src/methods/method';
import { solve } from '../../src/solve/solve';
import { createStepper } from '../../src/solve/steppers/create';
import { Equations } from '../../src/solve/stages/equation';
import { Outcome } from '../../src/solve/steppers/stepper';
import { distance, planOf } from '../solve/helpers';
import { claiming, everyMethod, largestError, problem } from './helpers';

const hamiltonian = (U) => `M = [[5, -3], [-3, 4]] | U = ${U} | q'' + M q = -grad(U)
  q(0) = [0.8, -0.3] | q'(0) = [0.5, 1.1] | time: 0 .. 10`;

const NOT_POLYNOMIAL = '-3 cos(q[1] - 2 q[2]) + exp(q[1] q[2]/2)';

/** One step from any state. */
function stepOf(system, method) {
  const stepper = createStepper(new Equations(system), method.on(system), { steps: 1, tuning: { frequency: 2 } });
  return (time, state, step) => {
    stepper.start(time, Float64Array.from(state), step);
    if (stepper.advance(1) !== Outcome.done) expect(stepper.tryHarder() && stepper.advance(1)).toBe(Outcome.done);
    return stepper.state();
  };
}

const { system: coupled } = planOf(hamiltonian(NOT_POLYNOMIAL));

/** Long enough that accuracy cannot pass for a property. */
const stepFor = ({ order }) => (order > 8 ? 0.6 : 0.15);

/** An iteration stops once it stalls below this. */
const ITERATION_ROUNDING = 512 * Number.EPSILON;

function asymmetry(method) {
  const step = stepOf(coupled, method);
  const h = stepFor(method);
  return distance(step(0.5 + h, step(0.5, coupled.initial, h), -h), coupled.initial);
}

/** The largest entry of D^T J D - J, with the step's derivative D by differences of order 4. */
function symplecticDefect(method) {
  const step = stepOf(coupled, method);
  const columns = [0, 1, 2, 3].map((j) => {
    const [a, b, c, d] = [-2, -1, 1, 2].map((k) =>
      step(
        0.5,
        coupled.initial.map((value, i) => value + (i === j ? k * 5e-4 : 0)),
        stepFor(method),
      ),
    );
    return a.map((_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * 5e-4));
  });
  const form = (x, y) => x[0] * y[2] + x[1] * y[3] - x[2] * y[0] - x[3] * y[1];
  return Math.max(
    ...columns.flatMap((x, i) => columns.map((y, j) => Math.abs(form(x, y) - (j - i === 2) + (i - j === 2)))),
  );
}

const linear = problem(`q'' + [[100, 30], [0, 100]] q = 0 | q(0) = [0, 1] | q'(0) = 0 | time: 0 .. 10
  exact: q = [-1.5 t sin(10 t), cos(10 t)]`);
const oscillation = problem(`q'' + 4 q = 0 | q(0) = 1 | q'(0) = 1 | time: 0 .. 10 | frequency: 2
  exact: q = cos(2 t) + sin(2 t)/2`);

/** The factor by which a step of length 1 stretches the solution of y' = (a + i b) y. */
function growth(method, a, b) {
  const { system } = planOf(`y' = [[${a}, ${-b}], [${b}, ${a}]] y | y(0) = [1, 0] | time: 1`);
  return Math.hypot(...stepOf(system, method)(0, system.initial, 1));
}

const CHECKS = {
  symmetric: (method) => expect(asymmetry(method)).toBeLessThan(ITERATION_ROUNDING),
  symplectic: (method) => expect(symplecticDefect(method)).toBeLessThan(1e-11),
  'exact-linear': (method) =>
    expect(largestError((method.force === 'gradient' ? oscillation : linear)(method, 25))).toBeLessThan(1e-11),
  'exact-fitted': (method) => expect(largestError(oscillation(method, 20))).toBeLessThan(1e-12),
  'energy-preserving'(method) {
    const degree = method.energyDegree;
    const U = degree ? `((q[1] - q[2])/1.2)^${degree}/${degree} + q[1]^2 q[2]/4` : NOT_POLYNOMIAL;
    const [energy] = solve(problem(hamiltonian(U))(method, 100)).invariants;
    expect(energy.drift).toBeLessThan(2e-13);
  },
  'zero-dissipative'(method) {
    for (const z of [-0.5, 0.7, 3]) expect(amplification(method, 2)(z).determinant).toBeCloseTo(1, 13);
  },
  'A-stable'(method) {
    for (const [a, b] of [
      [0, 0.5],
      [0, 30],
      [-1.2, 0],
      [-3, 4],
      [-1000, 0],
    ]) {
      expect(growth(method, a, b)).toBeLessThan(1 + 1e-12);
    }
  },
  'L-stable': (method) => expect(growth(method, -1e6, 0)).toBeLessThan(1e-5),
};

describe.each(Object.keys(PROPERTIES))('%s', (property) => {
  it.each(claiming(property))('$name', CHECKS[property]);
});

describe('what is not claimed does not hold', () => {
  const oneStep = everyMethod.filter(({ procedure, force }) => procedure?.kind !== 'two-step' && force !== 'time-only');
  it.each(oneStep)('$name', (method) => {
    expect(asymmetry(method) < ITERATION_ROUNDING).toBe(method.properties.includes('symmetric'));
    expect(symplecticDefect(method) < 1e-11).toBe(method.properties.includes('symplectic'));
  });
});
