import { rkTableau } from '../methods/builders';
import type { Method } from '../methods/method';
import { combineRows, forceOf, type Row, type Stage, type Tableau } from '../methods/tableau';
import { BandedLU } from '../numerics/banded-lu';
import { functionsOf } from '../numerics/functions-of-v';

/** Of the matrix by which one step maps the state of a linear test equation. */
export interface StepMatrix {
  readonly trace: number;
  readonly determinant: number;
  /** The largest term in any entry. Near a pole it is far above the entries, and so is their rounding. */
  readonly largestTerm: number;
}

/** A step, for the methods whose coefficients depend on more than V and v. */
export interface FrozenStep {
  readonly time: number;
  readonly length: number;
}

/** On y' = lambda y each derivative is the force at the derivative before. */
function taylorTableau(weights: readonly number[], h: number): Tableau {
  return rkTableau({
    c: weights.map(() => 0),
    gamma: weights.map((_, k) => Number(k === 0)),
    a: weights.map((_, k) => (k === 0 ? [] : forceOf(k - 1).force)),
    b: weights.map((weight, k) => weight / h ** k),
  });
}

/** A derivative of the linear force is that force at a derivative of q, and h^2 q'' is the force less V q. */
function withoutDerivatives({ stages, change }: Tableau, V: number): Tableau {
  const rows: Row[] = [];
  stages.forEach(({ position, velocity = position, derivative = 0 }, i) =>
    rows.push([position, velocity][derivative] ?? combineRows([1, -V], [forceOf(i - 2), rows[i - 2]])),
  );
  return { stages: stages.map(({ c }, i) => ({ c, position: rows[i] })), change };
}

/** What a first-order method does with y = (q, q'), as a second-order tableau: the velocity stages are put into those of q. */
function inSecondOrderForm({ stages, change: [change] }: Tableau): Tableau {
  const through = ({ state, force }: Row): Row => {
    const sum = (pick: (row: Row) => unknown): number =>
      force.reduce<number>((total, weight, j) => total + Number(weight) * Number(pick(stages[j].position) ?? 0), 0);
    return {
      state: [Number(state[0] ?? 0), sum((row) => row.state[0])],
      force: stages.map((_, l) => sum((row) => row.force[l])),
    };
  };
  return {
    stages: stages.map(({ c, position }) => ({ c, position: through(position) })),
    change: [through(change), { state: [0, change.state[0] ?? 0], force: change.force }],
  };
}

/** A plain second-order tableau that does what the method does on a linear equation. */
function linearTableau(method: Method, V: number, step: FrozenStep): Tableau {
  const { form, procedure } = method;
  if (procedure?.kind === 'taylor') {
    return inSecondOrderForm(taylorTableau(procedure.weights(step.time, step.length), step.length));
  }
  const own = form === 'adapted' ? V : 0;
  const withVelocity = procedure?.kind === 'derivatives';
  const context = { of: functionsOf(own), v: Math.sqrt(V), withVelocity };
  const { stages, change } = method.tableau(context);
  if (form === 'first-order') return inSecondOrderForm({ stages, change });
  // A method for a force g(t) would take one that depends on q along its own curve.
  const onCurve = (stage: Stage): Stage => ({
    ...stage,
    ...method.stageAt?.(context, stage.c),
    derivative: stage.derivative,
  });
  return withoutDerivatives({ stages: method.force === 'time-only' ? stages.map(onCurve) : stages, change }, own);
}

/**
 * The step's matrix on q'' + omega^2 q = -eps q at V = (h omega)^2, as a function of z = h^2 eps. A fitted method is
 * fitted to omega. For a two-step method, trace and determinant are those of its recurrence.
 */
export function amplification(
  method: Method,
  V: number,
  step: FrozenStep = { time: 1, length: 1 },
): (z: number) => StepMatrix {
  const adapted = method.form === 'adapted';
  const { stages, change } = linearTableau(method, V, step);
  const count = stages.length;
  const numbers = (list: Row['state'], length: number): Float64Array =>
    Float64Array.from({ length }, (_, j) => Number(list[j] ?? 0));
  const coupling = stages.map(({ position }) => numbers(position.force, count));
  const free = [0, 1].map((column) =>
    numbers(
      stages.map(({ position }) => position.state[column]),
      count,
    ),
  );
  const weights = change.map(({ force }) => numbers(force, count));
  const flow = change.map(({ state }) => numbers(state, 2));
  const lu = new BandedLU(count, count - 1);
  const positions = new Float64Array(count);
  const S = new Float64Array(4);

  return (z) => {
    // The forces are -stiffness times the stages' positions.
    const stiffness = adapted ? z : V + z;
    lu.setToIdentity();
    for (let i = 0; i < count; i++) for (let j = 0; j < count; j++) lu.add(i, j, stiffness * coupling[i][j]);
    lu.factor();
    let largestTerm = 1;
    for (let column = 0; column < 2; column++) {
      positions.set(free[column]);
      lu.solve(positions);
      for (let row = 0; row < 2; row++) {
        let entry = Number(row === column) + flow[row][column];
        for (let j = 0; j < count; j++) {
          const weight = stiffness * weights[row][j];
          entry -= weight * positions[j];
          largestTerm = Math.max(largestTerm, Math.abs(weight * positions[j]), Math.abs(weight * free[column][j]));
        }
        S[2 * row + column] = entry;
      }
    }
    return { trace: S[0] + S[3], determinant: S[0] * S[3] - S[1] * S[2], largestTerm };
  };
}
