import { volumeOf } from '../numerics/vector';
import type { Algebra } from '../program/algebra';
import { type Expr, type Fill, isWhole, loopsOf, nodesOf, rootsOf, spanOf } from '../program/expression';
import { COMPARISONS, costOf, isOperation } from '../program/operations';
import { numbered, rewriteNodes, type Rule, store } from '../program/rewrite';

/** The farthest that the ends of a loop are split off. */
const WIDEST_EDGE = 8;
/** Each loop that is peeled triples the code. */
const MOST_PEELED = 3;
const LARGEST_HOISTED = 2e6;

function rewriteFill(g: Algebra, fill: Fill, rule: Rule): Fill {
  const resultOf = rewriteNodes(g, nodesOf(rootsOf(fill)), rule);
  return {
    loops: fill.loops.map(resultOf).filter(({ op }) => op === 'loop'),
    condition: fill.condition && resultOf(fill.condition),
    writes: fill.writes.map(({ index, value }) => ({ index: resultOf(index), value: resultOf(value) })),
  };
}

/** Splits the ends off the innermost loop or off all, so that the interior has no wrapped index and no test for a boundary. */
export function peel(g: Algebra, fill: Fill, which: 'innermost' | 'all' = 'innermost'): Fill[] {
  const levels = which === 'all' && fill.loops.length <= MOST_PEELED ? fill.loops : fill.loops.slice(-1);
  // The bounds of an inner loop may depend on an outer one, and would then have to be made anew.
  const isRectangle = fill.loops.every(({ bounds }) => bounds!.every(({ op }) => op === 'number'));
  return (isRectangle ? levels : levels.slice(-1)).reduce(
    (parts, loop) => parts.flatMap((part) => peelLoop(g, part, loop)),
    [fill],
  );
}

function peelLoop(g: Algebra, fill: Fill, loop: Expr): Fill[] {
  if (loop.bounds!.some(({ op }) => op !== 'number') || spanOf(loop) <= 2 * WIDEST_EDGE) return [fill];
  const isTest = (node: Expr): boolean =>
    (node.op === 'mod' || COMPARISONS.has(node.op)) && isWhole(node) && node.loops.includes(loop) && !node.depends;
  const over = (first: number, last: number): Expr =>
    first === last ? g.number(first) : g.loop(g.number(first), g.number(last));

  const tests = nodesOf(nodesOf(rootsOf(fill)).filter(isTest));
  const testsLeft = (edge: number): number => {
    const interior = over(loop.min + edge, loop.max - edge);
    const resultOf = rewriteNodes(g, tests, (node) => (node === loop ? interior : undefined));
    return tests.filter((node) => isTest(node) && resultOf(node).op === node.op).length;
  };
  const fewest = testsLeft(WIDEST_EDGE);
  let edge = 0;
  while (testsLeft(edge) > fewest) edge++;
  if (edge === 0) return [fill];
  const parts = [
    over(loop.min, loop.min + edge - 1),
    over(loop.min + edge, loop.max - edge),
    over(loop.max - edge + 1, loop.max),
  ];
  return g.effective(parts.map((part) => rewriteFill(g, fill, (node) => (node === loop ? part : undefined))));
}

/** Moves costly constants that vary with the loops, such as sin(i dx) or 1/m[i], into tables that are filled once. */
export function hoistConstants(g: Algebra, fill: Fill): Fill {
  if (fill.loops.length === 0) return fill;
  const costly = new Set<Expr>();
  const hoisted = new Set<Expr>();
  for (const node of nodesOf(rootsOf(fill))) {
    const parts = node.operands.filter((operand) => costly.has(operand));
    if (node.depends && !node.table) for (const part of parts) hoisted.add(part);
    if (node.depends || node.loops.length === 0 || isWhole(node)) continue;
    if (parts.length > 0 || (isOperation(node.op) && costOf(node.op) > 1)) costly.add(node);
  }
  if (hoisted.size === 0) return fill;
  return rewriteFill(g, fill, (node) => {
    if (!hoisted.has(node) || volumeOf(loopsOf([node]).map(spanOf)) > LARGEST_HOISTED) return undefined;
    return store(g, 1, 'set', { loops: [], writes: numbered(g, [node]) })(g.zero);
  });
}
