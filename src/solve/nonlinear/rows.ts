import { tabulate } from '../../numerics/vector';
import { STATE_INPUTS, tableIndex } from '../linear/basis';
import type { Group, Pair } from '../stages/layout';
import type { Stages } from '../stages/stages';

/** A row of a first-order tableau at the present step: the factors of the state and of every stage's force. */
export interface PlainRow {
  readonly state: number;
  readonly forces: Float64Array;
}

export function rowOf({ table, layout }: Stages, { index }: Pair, lane: number): PlainRow {
  const start = tableIndex(table, index, 0) + lane;
  const forces = new Float64Array(layout.stages).map((_, j) => table.values[start + 2 * (STATE_INPUTS + j)]);
  return { state: table.values[start], forces };
}

export function rowsOf(stages: Stages, groups: readonly Group[]): PlainRow[] {
  return groups.flatMap(({ count, position }) => tabulate(count, (lane) => rowOf(stages, position, lane)));
}
