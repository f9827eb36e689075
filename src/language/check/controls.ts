import type { Algebra } from '../../program/algebra';
import type { Expr } from '../../program/expression';
import type { Schedule } from '../settings';
import type { Name, NameSymbol } from '../syntax/tree';
import type { Owned } from './ownership';

/** While it is sought, a control is an unknown with u' = 0. So the derivatives by it come with those by the state. */
export function holdingEquation(symbol: NameSymbol): Owned {
  const { name, range } = symbol;
  const head: Name = { kind: 'name', name, primes: 1, symbol, ...range };
  const right = { kind: 'number', value: 0, ...range } as const;
  return { relation: { kind: 'relation', left: head, right, ...range }, symbol, indices: [], head };
}

/** Once it is found, a control is this function of the time. */
export function scheduled(g: Algebra, schedule: Schedule, first = 0, last = schedule.levels.length - 1): Expr {
  const { times, levels } = schedule;
  if (first === last) return g.number(levels[first]);
  const middle = Math.ceil((first + last) / 2);
  const [before, after] = [scheduled(g, schedule, first, middle - 1), scheduled(g, schedule, middle, last)];
  return g.select(g.apply('lt', g.time, g.number(times[middle])), before, after);
}
