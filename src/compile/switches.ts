import type { Algebra } from '../program/algebra';
import { type Expr, nodesOf, STATE, type Table, tablesOf, valuesOf } from '../program/expression';

/** A whole number that changes exactly where the node jumps or has a kink. Nothing if the node is smooth. */
function indicatorOf(g: Algebra, node: Expr): Expr | undefined {
  const [a, b] = node.operands;
  switch (node.op) {
    case 'lt':
    case 'le':
    case 'floor':
    case 'ceil':
    case 'round':
    case 'interval':
      return node;
    case 'eq':
    case 'ne':
    case 'min':
    case 'max':
      return g.apply('lt', a, b);
    case 'abs':
    case 'sign':
      return g.apply('lt', a, g.zero);
    case 'mod':
      return g.apply('floor', g.div(a, b));
    default:
      return undefined;
  }
}

/** The indicators of all switches in a right-hand side. */
export function indicatorsIn(g: Algebra, field: Table): { all: Expr[]; inTime: Expr[]; inState: boolean } {
  const values = tablesOf([field], ({ depends }) => depends !== 0).flatMap(valuesOf);
  const indicators = new Set(nodesOf(values).flatMap((node) => (node.depends ? (indicatorOf(g, node) ?? []) : [])));
  const inTime = [...indicators].filter(({ depends }) => !(depends & STATE));
  return { all: [...indicators], inTime, inState: inTime.length < indicators.size };
}
