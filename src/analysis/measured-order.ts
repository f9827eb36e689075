import { compile } from '../compile/compile';
import type { Method } from '../methods/method';
import { DEFAULT_TOLERANCE } from '../solve/plan';
import { solve } from '../solve/solve';

// For the methods whose order does not follow from a tableau alone. The solution s is chosen and the forcing made to
// fit. M is defective, and the time lies between the poles of tan t and those of cot t.

const forced = (force: string): string => `M = [[9, 2], [0, 9]]
s(t) = [cos(4 t) + t/2, sin(3 t) - cos(5 t)/2]
v(t) = [1/2 - 4 sin(4 t), 3 cos(3 t) + 5 sin(5 t)/2]
N(x, u) = ${force}
q'' + M q = N(q, q') - N(s(t), v(t)) + [-16 cos(4 t), -9 sin(3 t) + 25 cos(5 t)/2] + M s(t)
q(0.2) = s(0.2)
q'(0.2) = v(0.2)
time: 0.2 .. 1.4
exact: q = s(t)`;

const NONLINEAR = '[3 x[1] x[2] - x[1]^3, 4 sin(x[1] + x[2]) + x[2] cos(t)]';

/** An ellipse of eccentricity 0.3, with a linear part added on both sides. */
const ORBIT = `E = kepler(t, 0.3)
q'' + q = -grad(-1/norm(q) - dot(q, q)/2)
q(0) = [0.7, 0]
q'(0) = [0, sqrt(1.3/0.7)]
time: 0 .. 3
exact: q = [cos(E) - 0.3, sqrt(0.91) sin(E)]`;

/** Problems with known solutions, by what a method asks of the force. */
const ORDER_PROBLEMS = {
  any: forced(NONLINEAR),
  damped: forced(`${NONLINEAR} + [u[2] x[1] - u[1], -u[1] u[2]/4]`),
  'time-only': forced('0'),
  gradient: ORBIT,
};

/** The slope of the error over the last halving of the step that leaves it well above rounding. */
export function measuredOrder(method: Method, withVelocity: boolean): number {
  const system = compile(ORDER_PROBLEMS[withVelocity ? 'damped' : (method.force ?? 'any')]).system!;
  const errors: number[] = [];
  for (let steps = 8; steps <= 1024; steps *= 2) {
    const { plot, finished } = solve(
      { system, method, steps, frequency: 2, tolerance: DEFAULT_TOLERANCE },
      { plotWidth: 1, skipError: true },
    );
    const error = finished ? Math.max(...plot!.error!.max) : Infinity;
    if (error < 1e-13) break;
    errors.push(error);
  }
  return Math.log2(errors[errors.length - 2] / errors[errors.length - 1]);
}
