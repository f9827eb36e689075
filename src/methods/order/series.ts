import { Matrix } from 'ml-matrix';
import { type Coefficient, combine, entryOf, times } from '../../numerics/coefficient';
import { powerMoment } from '../../numerics/doubling';
import { functionsOf, type FunctionsOfV } from '../../numerics/functions-of-v';
import { factorial } from '../../numerics/phi';
import { tabulate } from '../../numerics/vector';
import type { Row, Tableau } from '../tableau';

/** A row by powers of V: `state[l][k]` is the coefficient of V^l in the factor of the k-th vector of the state. */
export interface RowSeries {
  readonly state: readonly (readonly number[])[];
  readonly force: readonly (readonly number[])[];
}

export interface TableauSeries {
  /** `nodes[l][i]` is the coefficient of V^l in c_i. Only a fitted method has any beyond l = 0. */
  readonly nodes: readonly (readonly number[])[];
  readonly positions: readonly RowSeries[];
  /** Empty unless they were asked for. */
  readonly velocities: readonly RowSeries[];
  readonly change: readonly RowSeries[];
}

/** V as the matrix with ones just above its diagonal. The first row of a function of it is that function's series. */
function powerSeries(length: number): FunctionsOfV {
  const V = Matrix.zeros(length, length);
  for (let l = 1; l < length; l++) V.set(l - 1, l, 1);
  const powers: Coefficient[] = [1];
  while (powers.length < length) powers.push(times(V, powers[powers.length - 1]));
  const series = (c: number, term: (l: number) => number): Coefficient =>
    combine(
      tabulate(length, (l) => (-c * c) ** l * term(l)),
      powers,
    );
  const moments = (count: number, c: number, parity: number): Coefficient[] =>
    tabulate(count, (j) => series(c, (l) => (-1) ** j * powerMoment(j, 2 * l + parity)));
  return {
    V,
    phi: (k, c = 1) => series(c, (l) => 1 / factorial(2 * l + k)),
    moments: (count, c) => ({ position: moments(count, c, 1), velocity: moments(count, c, 0) }),
  };
}

/** The first `length` Taylor coefficients in V of a tableau. */
export function seriesOf(
  tableauOf: (of: FunctionsOfV) => Tableau,
  length: number,
  withVelocity: boolean,
): TableauSeries {
  const { stages, change } = tableauOf(length > 1 ? powerSeries(length) : functionsOf(0));
  const expand = (weights: readonly Coefficient[], count: number): number[][] =>
    tabulate(length, (l) => tabulate(count, (j) => entryOf(weights[j] ?? 0, 0, l)));
  const expandRow = ({ state, force }: Row): RowSeries => ({
    state: expand(state, 2),
    force: expand(force, stages.length),
  });
  return {
    nodes: expand(
      stages.map(({ c }) => c),
      stages.length,
    ),
    positions: stages.map(({ position }) => expandRow(position)),
    velocities: withVelocity ? stages.map(({ velocity }) => expandRow(velocity as Row)) : [],
    change: change.map(expandRow),
  };
}
