import type { Algebra } from './algebra';
import { type Expr, type Fill, nodesOf, rootsOf, type Table, tablesOf } from './expression';
import { rewriteNodes } from './rewrite';

/** Constant tables with more work than this stay in memory. Unrolling the others finds their zeros and ones. */
const SMALL_CONSTANT = 2000;

function isUnrolled(table: Table): boolean {
  if (table.input || table.data) return false;
  return table.depends !== 0 || (!table.solve && table.work + table.size <= SMALL_CONSTANT);
}

/** The work that unrolling a program takes, which is infinite if it cannot be done. */
export function unrollingWork(root: Table): number {
  const tables = tablesOf([root], (table) => table === root || table.depends !== 0);
  return tables.reduce(
    (sum, { work, size, solve, fills }) =>
      sum + (solve || fills.some(({ shortcut }) => shortcut && 'inverseOf' in shortcut) ? Infinity : work + size),
    0,
  );
}

/** The elements of a table as expressions with no loops, which read only inputs and constants. */
export function unroll(g: Algebra, root: Table): Expr[] {
  const unrolled = new Map<Table, Expr[]>();
  const loopValues = new Map<Expr, Expr>();

  const evaluate = (nodes: readonly Expr[]): ((node: Expr) => Expr) =>
    rewriteNodes(g, nodes, (node, [index]) => {
      const elements = node.table && unrolled.get(node.table);
      return elements ? (elements[index.value] ?? g.number(NaN)) : loopValues.get(node);
    });

  const run = (fill: Fill, table: Table, elements: Expr[]): void => {
    const body = nodesOf(rootsOf(fill));
    const descend = (depth: number): void => {
      if (depth < fill.loops.length) {
        const bounds = fill.loops[depth].bounds!;
        const [first, last] = bounds.map(evaluate(nodesOf(bounds)));
        for (let value = first.value; value <= last.value; value++) {
          loopValues.set(fill.loops[depth], g.number(value));
          descend(depth + 1);
        }
        return;
      }
      const valueOf = evaluate(body);
      if (fill.condition && valueOf(fill.condition) === g.zero) return;
      for (const write of fill.writes) {
        const [at, value] = [valueOf(write.index).value, valueOf(write.value)];
        if (!elements[at]) continue;
        const isFirst = table.combine === 'set' || elements[at] === g.zero;
        elements[at] = isFirst ? value : g.apply(table.combine, elements[at], value);
      }
    };
    descend(0);
  };

  for (const table of tablesOf([root], (t) => isUnrolled(t) || (t === root && t.fills.length > 0))) {
    const elements = new Array<Expr>(table.size).fill(g.zero);
    for (const fill of table.fills) run(fill, table, elements);
    unrolled.set(table, elements);
  }
  return unrolled.get(root) ?? Array.from({ length: root.size }, (_, index) => g.load(root, g.number(index)));
}
