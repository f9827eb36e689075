import type { Coefficient } from '../numerics/coefficient';
import { functionsOf } from '../numerics/functions-of-v';
import type { Shape } from './method';
import type { Row } from './tableau';

/** Relative to the sum of the magnitudes. Published tableaux have no more digits. */
const ROUNDING = 1e-11;

function sumsTo(weights: readonly Coefficient[], total: number): boolean {
  const numbers = weights as readonly number[];
  const size = numbers.reduce((sum, weight) => sum + Math.abs(weight), 1);
  return Math.abs(numbers.reduce((sum, weight) => sum + weight, -total)) <= ROUNDING * size;
}

/** What is wrong with a tableau at V = 0, if anything: the faults of a mistyped or a missing entry. */
export function faultOf({ tableau, form, procedure, allowsVelocity = false }: Shape): string | undefined {
  const { stages, change } = tableau({ of: functionsOf(0), v: 0, withVelocity: allowsVelocity });
  const rows: Row[] = [
    ...stages.flatMap(({ position, velocity }) => [position, ...(velocity ? [velocity] : [])]),
    ...change,
  ];
  if (rows.some(({ force }) => force.slice(stages.length).some((weight) => weight !== 0)))
    return 'a row is longer than the list of nodes';
  if (!rows.every(({ state, force }) => [...state, ...force].every(Number.isFinite)))
    return 'a coefficient is not a finite number';
  // The forces of the other procedures are not values of f, and their weights have other sums.
  if (procedure && procedure.kind !== 'two-step') return undefined;
  if (!sumsTo(change[change.length - 1].force, 1)) return 'the weights do not sum to 1';
  const wrong = stages.findIndex(
    ({ c, position: { state, force } }) => !sumsTo(form === 'first-order' ? force : state.slice(1), c),
  );
  return wrong < 0 ? undefined : `row ${wrong + 1} does not reach its node`;
}
