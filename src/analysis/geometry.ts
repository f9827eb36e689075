import { compile } from '../compile/compile';
import type { System } from '../compile/system';
import type { Method } from '../methods/method';
import { maxDistance } from '../numerics/vector';
import { createStepper } from '../solve/steppers/create';
import { Equations } from '../solve/stages/equation';
import { Outcome } from '../solve/steppers/stepper';

// Symmetry and symplecticity, tried on single steps of a nonlinear problem with two coupled modes. Its potential
// changes so fast in time that no order of accuracy can pass for either property.

/** A property holds if its defect is rounding. It is unknown if the step cannot be taken. */
export interface Finding {
  readonly holds: boolean;
  readonly defect: number;
}

const [START, STEP] = [0.5, 0.25];
const ROUNDING = { symmetric: 1e-12, symplectic: 1e-9 };
const DIFFERENCE = 1e-3;

function problemFor({ force, procedure, form, order }: Method): System {
  // Those that differentiate the force, or need an energy, are all of low order.
  const phase = force || (procedure && procedure.kind !== 'two-step') ? '0' : '900 t';
  const right =
    force === 'time-only' ? '[cos(9 t), exp(t)]' : `-grad(exp(q[1] q[2]/2) - cos(q[1] - 2 q[2] + ${phase}))`;
  // What M does to a collocation method shows only if its stages cannot follow the modes.
  const stiffness = form === 'adapted' && order > 6 ? order ** 2 : 1;
  return compile(`q'' + ${stiffness} [[5, -3], [-3, 4]] q = ${right}\nq(0) = [0.8, -0.3]\nq'(0) = [0.5, 1.1]\ntime: 1`)
    .system!;
}

type Step = (time: number, state: Float64Array, length: number) => Float64Array;

/** A two-step method is taken as the map of q and its last difference over h. */
function stepOf(system: System, method: Method): Step {
  const single: Method = method.procedure?.kind === 'two-step' ? { ...method, procedure: undefined } : method;
  const equations = new Equations(system);
  return (time, state, length) => {
    const stepper = createStepper(equations, single, { steps: 1, tuning: { frequency: 2 } });
    stepper.start(time, state, length);
    const isDone =
      stepper.advance(1) === Outcome.done || (stepper.tryHarder?.() && stepper.advance(1) === Outcome.done);
    const result = stepper.state();
    stepper.release?.();
    return isDone ? result : result.fill(NaN);
  };
}

function symmetryDefect(step: Step, start: Float64Array, isTwoStep: boolean): number {
  const end = step(START, start, STEP);
  if (!isTwoStep) return maxDistance(step(START + STEP, end, -STEP), start);
  // From the same middle point, with the other neighbour behind it.
  const back = step(START, Float64Array.of(...start.subarray(0, 2), ...end.subarray(2)), -STEP);
  return maxDistance(back.subarray(2), start.subarray(2));
}

/** The largest entry of D^T J D - J, with the step's derivative D by differences of order 6. */
function symplecticDefect(step: Step, start: Float64Array): number {
  const columns = [0, 1, 2, 3].map((j) => {
    const moved = (k: number): Float64Array => start.map((value, i) => value + (i === j ? k * DIFFERENCE : 0));
    const [a, b, c] = [1, 2, 3].map((k) => {
      const behind = step(START, moved(-k), STEP);
      return step(START, moved(k), STEP).map((ahead, i) => ahead - behind[i]);
    });
    return a.map((_, i) => (45 * a[i] - 9 * b[i] + c[i]) / (60 * DIFFERENCE));
  });
  const area = (x: Float64Array, y: Float64Array): number => x[0] * y[2] + x[1] * y[3] - x[2] * y[0] - x[3] * y[1];
  return Math.max(
    ...columns.flatMap((x, i) => columns.slice(i).map((y, gap) => Math.abs(area(x, y) - Number(gap === 2)))),
  );
}

export function geometryOf(method: Method): { symmetric?: Finding; symplectic?: Finding } {
  const system = problemFor(method);
  const step = stepOf(system, method);
  const finding = (defect: number, rounding: number): Finding | undefined =>
    Number.isNaN(defect) ? undefined : { holds: defect <= rounding, defect };
  return {
    symmetric: finding(symmetryDefect(step, system.initial, method.procedure?.kind === 'two-step'), ROUNDING.symmetric),
    // Under a force of the time alone, any method that is exact for M is symplectic, which says nothing.
    symplectic:
      method.force === 'time-only' ? undefined : finding(symplecticDefect(step, system.initial), ROUNDING.symplectic),
  };
}
