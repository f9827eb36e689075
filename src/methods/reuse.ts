import { combineRows, type Row, type Stage, type Tableau } from './tableau';

/** Coefficients this close are one number, reached by two formulas. */
const ROUNDING = 1e-13;

function isSame(first: Row, second: Row): boolean {
  const { state, force } = combineRows([1, -1], [first, second]);
  return [...state, ...force].every((difference) => Math.abs(difference as number) <= ROUNDING);
}

/** The stage of a tableau of numbers that is the first stage of the next step, whose force then serves twice. */
export function fsalStageOf({ stages, change }: Tableau, withVelocity: boolean): number | undefined {
  const rowsOf = ({ position, velocity }: Stage): Row[] =>
    withVelocity && velocity ? [position, velocity] : [position];
  const first = rowsOf(stages[0]);
  if (first.some(({ force }) => force.some((weight) => weight !== 0))) return undefined;
  const next = first.map(({ state }) =>
    combineRows([1, ...change.map((_, k) => state[k] ?? 0)], [{ state, force: [] }, ...change]),
  );
  const found = stages.findIndex(
    (stage) =>
      Math.abs(stage.c - stages[0].c - 1) <= ROUNDING && rowsOf(stage).every((row, at) => isSame(row, next[at])),
  );
  return found < 0 ? undefined : found;
}
