import type { Algebra } from '../program/algebra';
import { type Expr, nodesOf, spanOf, STATE, type Table } from '../program/expression';
import { rewriteNodes, stretch } from '../program/rewrite';

/** If every element of a table is the same function of its own x and v: the like table of any other size. */
export function pointwiseCopier(g: Algebra, { size, fills }: Table): ((size: number) => Table) | undefined {
  if (fills.length !== 1) return undefined;
  const [{ loops, condition, writes }] = fills;
  if (condition || writes.length !== 1 || loops.length !== 1 || spanOf(loops[0]) !== size) return undefined;
  const [{ index, value }] = writes;
  const nodes = nodesOf([value], ({ op }) => op !== 'load');
  const isOwnElement = ({ table, operands }: Expr): boolean => table?.input !== undefined && operands[0] === index;
  const isShared = ({ depends, loops: own }: Expr): boolean => own.length === 0 && !(depends & STATE);
  const leaves = nodes.filter(({ op }) => op === 'load' || op === 'loop');
  if (!leaves.every((leaf) => isOwnElement(leaf) || isShared(leaf))) return undefined;
  const valueAt = (at: Expr): Expr =>
    rewriteNodes(g, nodes, (node) => (isOwnElement(node) ? g.load(node.table as Table, at) : undefined))(value);
  return (count) => g.table(count, 'set', [stretch(g, 0, count, valueAt)]);
}
