import { remember } from '../numerics/memo';
import type { Algebra } from '../program/algebra';
import { type Expr, type Fill, nodesOf, rootsOf, spanOf, type Table, tablesIn, tablesOf } from '../program/expression';
import { costOf, isOperation } from '../program/operations';
import { mapValues, rewriteNodes, stretch } from '../program/rewrite';
import { polish } from './polish';
import { byShortcut, type Shortened } from './shortcuts';
import { hoistConstants, peel } from './tighten';
import type { Nest } from './wasm/nest-code';

/** One thing that a program does. */
export type Task =
  | { readonly kind: 'clear' | 'eliminate'; readonly table: Table }
  /** It is the table's only fill if `sets`, and otherwise adds to it. */
  | { readonly kind: 'shortcut'; readonly table: Table; readonly by: Shortened; readonly sets: boolean }
  | ({ readonly kind: 'nest' } & Nest);

/** Of a dear function of one array's elements in a row, what it computes and where it begins. */
function stretchOf(node: Expr): { key: string; loop: Expr; first: number } | undefined {
  const [argument] = node.operands;
  const [loop] = node.loops;
  if (node.operands.length !== 1 || node.loops.length !== 1 || !isOperation(node.op) || costOf(node.op) < 20)
    return undefined;
  if (!argument.table?.input || loop.bounds!.some(({ op }) => op !== 'number')) return undefined;
  const [index] = argument.operands;
  const isShift =
    index === loop || (index.op === 'add' && index.operands.every((one) => one === loop || one.op === 'number'));
  const isInside = index.min >= 0 && index.max < argument.table.size;
  return isShift && isInside
    ? { key: `${node.op} ${argument.table.id} ${index.min} ${index.max}`, loop, first: index.min }
    : undefined;
}

/** Gives a fill in which such a function is read from a table, if other fills need it too: sin(p) in a sum and a force. */
function sharing(g: Algebra, fills: readonly Fill[]): (fill: Fill) => Fill {
  const counts = new Map<string, number>();
  for (const node of fills.flatMap((fill) => nodesOf(rootsOf(fill)))) {
    const key = stretchOf(node)?.key;
    if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const tables = new Map<string, Table>();
  const rule = (node: Expr): Expr | undefined => {
    const found = stretchOf(node);
    if (!found || counts.get(found.key) === 1 || !isOperation(node.op)) return undefined;
    const { op } = node;
    const { key, loop, first } = found;
    const element = (at: Expr): Expr => g.raw(op, g.load(node.operands[0].table!, g.offset(at, first)));
    const table = remember(tables, key, () => g.table(spanOf(loop), 'set', [stretch(g, 0, spanOf(loop), element)]));
    return g.load(table, g.offset(loop, -loop.min));
  };
  if ([...counts.values()].every((count) => count === 1)) return (fill) => fill;
  return (fill) => mapValues([fill], (value) => rewriteNodes(g, nodesOf([value]), rule)(value))[0];
}

/** Sums over the same loops share their terms, as the components of a force share a distance. */
function fused(nests: Nest[], { loops, condition, stores }: Nest): void {
  const last = nests.at(-1);
  const isAlike = last?.condition === condition && last?.loops.length === loops.length && loops.length > 0;
  const reads = tablesIn(stores.map(({ value }) => value));
  if (
    last &&
    isAlike &&
    last.loops.every((loop, at) => loop === loops[at]) &&
    !last.stores.some(({ table }) => reads.includes(table))
  ) {
    nests[nests.length - 1] = { ...last, stores: [...last.stores, ...stores] };
  } else nests.push({ loops, condition, stores });
}

/** What fills a table, in order. */
export function scheduleOf(g: Algebra, root: Table): Task[] {
  const isComputed = (table: Table): boolean => table === root || (table.depends !== 0 && !table.input);
  const tables = tablesOf([root], isComputed);
  const share = sharing(
    g,
    tables.flatMap(({ fills }) => fills).filter(({ shortcut }) => !shortcut),
  );
  const done = new Set<Table>(tables);
  const [clearing, tasks, nests]: [Task[], Task[], Nest[]] = [[], [], []];
  const flush = (): void => {
    for (const nest of nests.splice(0)) {
      const { loops, condition, stores } = nest;
      for (const part of peel(g, { loops, condition, writes: stores }, 'all')) {
        const values = polish(
          g,
          part.writes.map(({ value }) => value),
        );
        const polished = part.writes.map(({ index }, at) => ({ table: stores[at].table, index, value: values[at] }));
        tasks.push({ kind: 'nest', loops: part.loops, condition: part.condition, stores: polished });
      }
    }
  };
  const add = (table: Table, { loops, condition, writes }: Fill): void => {
    for (const shared of tablesIn(writes.map(({ value }) => value)).filter(
      (one) => isComputed(one) && !done.has(one),
    )) {
      done.add(shared);
      add(shared, shared.fills[0]);
    }
    fused(nests, { loops, condition, stores: writes.map((write) => ({ ...write, table })) });
  };
  for (const table of tables) {
    const shortcuts = table.fills.map((fill) => (table.combine === 'add' ? byShortcut(fill) : undefined));
    const sets = shortcuts.length === 1 && shortcuts[0] !== undefined;
    if (table.combine !== 'set' && !sets) clearing.push({ kind: 'clear', table });
    if (table.solve || shortcuts.some(Boolean)) flush();
    if (table.solve) tasks.push({ kind: 'eliminate', table });
    table.fills.forEach((fill, at) => {
      const by = shortcuts[at];
      if (by) tasks.push({ kind: 'shortcut', table, by, sets });
      else add(table, hoistConstants(g, share(fill)));
    });
  }
  flush();
  return [...clearing, ...tasks];
}
