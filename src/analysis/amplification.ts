import type { Method } from '../methods/method';
import type { Row, Tableau } from '../methods/tableau';
import { BandedLU } from '../numerics/banded-lu';
import { functionsOf } from '../numerics/functions-of-v';

/** Of the matrix by which one step maps the state of a linear test equation. */
export interface StepMatrix {
  readonly trace: number;
  readonly determinant: number;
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

/** The step's matrix on q'' + omega^2 q = -eps q at V = (h omega)^2, as a function of z = h^2 eps. */
export function amplification(method: Method, V: number): (z: number) => StepMatrix {
  const adapted = method.form === 'adapted';
  const own = method.tableau({ of: functionsOf(adapted ? V : 0), v: Math.sqrt(V), withVelocity: false });
  const { stages, change } = method.form === 'first-order' ? inSecondOrderForm(own) : own;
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
    for (let column = 0; column < 2; column++) {
      positions.set(free[column]);
      lu.solve(positions);
      for (let row = 0; row < 2; row++) {
        let entry = Number(row === column) + flow[row][column];
        for (let j = 0; j < count; j++) entry -= stiffness * weights[row][j] * positions[j];
        S[2 * row + column] = entry;
      }
    }
    return { trace: S[0] + S[3], determinant: S[0] * S[3] - S[1] * S[2] };
  };
}
