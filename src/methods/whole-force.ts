import { type Coefficient, minus, over, plus, times } from '../numerics/coefficient';
import type { Shape } from './method';
import { combineRows, forceOf, type Row, type Tableau } from './tableau';

/** A row in which each force stands for a row itself. */
export function substituted({ state, force }: Row, forces: readonly Row[]): Row {
  const used = forces.flatMap((_, j) => ((force[j] ?? 0) === 0 ? [] : j));
  return combineRows([1, ...used.map((j) => force[j])], [{ state, force: [] }, ...used.map((j) => forces[j])]);
}

/**
 * The whole forces G = F - V X of stages whose positions X are given in terms of G, in terms of the state and F.
 * Functions of V commute, so Gauss and Jordan's elimination serves for implicit stages.
 */
export function wholeForces(positions: readonly Row[], V: Coefficient): Row[] {
  const matrix = positions.map(({ force }, i) =>
    positions.map((_, j) => ((force[j] ?? 0) === 0 ? Number(i === j) : plus(Number(i === j), times(V, force[j])))),
  );
  const rows = positions.map(({ state }, i) => combineRows([1, minus(0, V)], [forceOf(i), { state, force: [] }]));
  matrix.forEach((pivotRow, k) =>
    matrix.forEach((row, i) => {
      if (i === k || row[k] === 0) return;
      const factor = minus(0, over(row[k], pivotRow[k]));
      rows[i] = combineRows([1, factor], [rows[i], rows[k]]);
      pivotRow.forEach((entry, j) => j > k && entry !== 0 && (row[j] = plus(row[j], times(factor, entry))));
    }),
  );
  return rows.map((row, i) => (matrix[i][i] === 1 ? row : combineRows([over(1, matrix[i][i])], [row])));
}

/** What a first-order method does with y = (q, q'), as a second-order tableau. */
export function inSecondOrderForm({ stages, change: [change] }: Tableau): Tableau {
  const ofVelocity = ({ state, force }: Row): Row => ({ state: [0, state[0] ?? 0], force });
  const velocities = stages.map(({ position }) => ofVelocity(position));
  return {
    stages: stages.map(({ c, position }, i) => ({
      c,
      position: substituted(position, velocities),
      velocity: velocities[i],
    })),
    change: [substituted(change, velocities), ofVelocity(change)],
  };
}

/** A method for the whole force f - M q, in the adapted form, so that its coefficients may depend on V. */
export function onWholeForce(shape: Shape): Shape {
  const isFirstOrder = shape.form === 'first-order';
  return {
    ...shape,
    form: 'adapted',
    allowsVelocity: isFirstOrder || shape.allowsVelocity,
    tableau(step) {
      const given = shape.tableau(step);
      const { stages, change } = isFirstOrder ? inSecondOrderForm(given) : given;
      const forces = wholeForces(
        stages.map(({ position }) => position),
        step.of.V,
      );
      return {
        stages: stages.map(({ c, position, velocity }) => ({
          c,
          position: substituted(position, forces),
          velocity: velocity && substituted(velocity, forces),
        })),
        change: change.map((row) => substituted(row, forces)),
      };
    },
  };
}
