import { describe, expect, it } from 'vitest';
import { everyMethod, largestError, problem } from './helpers';

// The solution s is chosen, and the forcing made to fit. M is defective, and the time lies between the poles of tan t
// and those of cot t.
const forced = (force, time) => `M = [[9, 2], [0, 9]] | frequency: 2
  s(t) = [cos(4 t) + t/2, sin(3 t) - cos(5 t)/2]
  v(t) = [1/2 - 4 sin(4 t), 3 cos(3 t) + 5 sin(5 t)/2]
  a = [-16 cos(4 t), -9 sin(3 t) + 25 cos(5 t)/2]
  N(x, u) = ${force}
  q'' + M q = N(q, q') - N(s(t), v(t)) + a + M s(t)
  q(${time[0]}) = s(${time[0]}) | q'(${time[0]}) = v(${time[0]}) | time: ${time.join(' .. ')} | exact: q = s(t)`;

const NONLINEAR = '[3 x[1] x[2] - x[1]^3, 4 sin(x[1] + x[2]) + x[2] cos(t)]';

/** An ellipse of eccentricity 0.3 for the methods that need a potential, with a linear part added on both sides. */
const orbit = (end) => `E = kepler(t, 0.3) | U = -1/norm(q) - dot(q, q)/2 | q'' + q = -grad(U) | time: 0 .. ${end}
  q(0) = [0.7, 0] | q'(0) = [0, sqrt(1.3/0.7)] | exact: q = [cos(E) - 0.3, sqrt(0.91) sin(E)]`;

/** The slope over the last halving of the step whose error is well above rounding. */
function measuredOrder(planFor, method) {
  const errors = [];
  for (let steps = method.order > 8 ? 2 : 8; steps <= 1024; steps *= 2) {
    const error = largestError(planFor(method, steps));
    if (error < 1e-13) break;
    errors.push(error);
  }
  return Math.log2(errors.at(-2) / errors.at(-1));
}

function expectOrder(planFor, method) {
  const excess = measuredOrder(planFor, method) - planFor(method).method.order;
  // Order 12 reaches rounding within eight steps, before its slope has settled. Its conditions are tested instead.
  if (method.order > 8) return expect(Math.abs(excess)).toBeLessThan(1.5);
  // A method with a very small error constant comes down to its order late.
  expect(excess).toBeGreaterThan(-0.3);
  expect(excess).toBeLessThan(0.5);
}

describe.each([
  ['forwards', [0.2, 1.4], 3],
  ['backwards', [1.4, 0.2], -3],
])('the measured order, %s', (_, time, orbitEnd) => {
  const problems = {
    any: problem(forced(NONLINEAR, time)),
    'time-only': problem(forced('0', time)),
    gradient: problem(orbit(orbitEnd)),
  };
  it.each(everyMethod)('$name', (method) => expectOrder(problems[method.force ?? 'any'], method));
});

describe("the measured order with q' in f", () => {
  const damped = problem(forced(`${NONLINEAR} + [u[2] x[1] - u[1], -u[1] u[2]/4]`, [0.2, 1.4]));
  const methods = everyMethod.filter(({ form, allowsVelocity }) => form === 'first-order' || allowsVelocity);
  it.each(methods)('$name', (method) => expectOrder(damped, method));
});
