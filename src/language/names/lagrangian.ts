import { span } from '../diagnostic';
import type { Name, NameSymbol, Node, Relation, Setting } from '../syntax/tree';
import { formulaOf } from '../syntax/walk';
import type { Declaration } from './outline';

/** No file can write this name. */
export const LAGRANGIAN = 'the Lagrangian';

/** d/dt ∂L/∂q' - ∂L/∂q = 0 for each coordinate, over the elements that its initial values are given for. */
export function eulerLagrange(
  settings: readonly Setting[],
  declarations: Map<NameSymbol, Declaration>,
): { lagrangian?: Name; derived: Relation[] } {
  const setting = settings.find(({ name }) => name === 'lagrangian');
  if (!setting) return { derived: [] };
  const range = span(setting.valueRange, setting.valueRange);
  const symbol: NameSymbol = { name: LAGRANGIAN, kind: 'definition', range, references: [], isImplied: true };
  const nameOf = (own: NameSymbol, primes = 0): Name => ({
    kind: 'name',
    name: own.name,
    primes,
    symbol: own,
    ...range,
  });
  const lagrangian = nameOf(symbol);
  const definition = {
    target: lagrangian,
    targetRange: range,
    primes: 0,
    indices: [],
    value: formulaOf(setting).node,
    ...range,
  };
  declarations.set(symbol, { symbol, definitions: [definition], initials: [], order: 0 });

  const derived = [...declarations.values()].flatMap(({ symbol: own, initials, isCoordinate }) => {
    const indexed = initials.filter(({ primes, indices }) => primes === 0 && indices.length > 0);
    const parts = indexed.length > 0 ? indexed : [{ indices: [], clause: undefined }];
    return (isCoordinate ? parts : []).map(({ indices, clause }): Relation => {
      const element = (primes: number): Node =>
        indices.length > 0 ? { kind: 'index', array: nameOf(own, primes), indices, ...range } : nameOf(own, primes);
      const by = (primes: number): Node => ({
        kind: 'derivative',
        operand: lagrangian,
        variable: element(primes),
        order: 1,
        isPartial: true,
        ...range,
      });
      const inertia: Node = { kind: 'prime', operand: by(1), count: 1, isSpelledOut: true, ...range };
      const terms = [inertia, by(0)].map((node) => ({ negative: node !== inertia, node }));
      const right: Node = { kind: 'number', value: 0, ...range };
      return { kind: 'relation', left: { kind: 'sum', terms, ...range }, right, clause, subject: element(2), ...range };
    });
  });
  return { lagrangian, derived };
}
