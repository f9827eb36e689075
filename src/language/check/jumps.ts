// The derivative of a formula that jumps holds an impulse, which differentiating its pieces leaves out.

import { type Expr, isFixed, nodesOf, tablesIn, tablesOf, valuesOf } from '../../program/expression';
import { arrayOf } from '../../program/lookup';
import { COMPARISONS, isOperation, meaningOf } from '../../program/operations';
import type { Range } from '../diagnostic';
import type { Context } from './context';

/** A place where a formula may jump: where `gap` is 0. */
interface Switch {
  readonly operands: readonly Expr[];
  readonly gap: (values: number[]) => number;
  /** Of a table's knot: whether it counts, if it is met at this time. */
  readonly isKnot?: boolean;
}

/** Values for the time and the unknowns. */
type Point = (leaf: Expr) => number;

/** Two points that are like no other, on either side of 0. */
const POINTS: readonly Point[] = [0.61, -1.37].map((middle) => (leaf) => middle + Math.sin(leaf.id) / 4);
/** The nodes that may be evaluated for one formula, over the evaluations that a switch takes. */
const MOST_WORK = 20_000;
const MOST_KNOTS = 50;
const SECANT_STEPS = 40;
/** The two relative distances from a switch. Over the nearer, a continuous formula changes far less. */
const [NEAR, FAR] = [1e-10, 1e-6];

function switchesOf({ op, operands }: Expr): Switch[] {
  if (COMPARISONS.has(op)) return [{ operands, gap: ([a, b]) => a - b }];
  if (op === 'sign') return [{ operands, gap: ([a]) => a }];
  if (op === 'floor' || op === 'ceil') return [{ operands, gap: ([a]) => a - 1 }];
  if (op === 'round') return [{ operands, gap: ([a]) => a - 1 / 2 }];
  if (op === 'mod') return [{ operands, gap: ([a, b]) => a - b }];
  if (op !== 'interval') return [];
  const knots = arrayOf(operands[0].value);
  const stride = Math.ceil(knots.length / MOST_KNOTS);
  return [...knots.filter((_, at) => at % stride === 0 || at === knots.length - 1)].map((knot) => ({
    operands,
    gap: ([, x]) => x - knot,
    isKnot: true,
  }));
}

function evaluator({ constants }: Context, roots: readonly Expr[]): (point: Point) => number[] {
  const nodes = nodesOf(roots, (node) => !isFixed(node) && !node.table);
  const fixed = nodes.filter(isFixed).map((node) => [node, constants.memory.number(node)] as const);
  const varying = nodes.filter((node) => !isFixed(node));
  return (point) => {
    const values = new Map<Expr, number>(fixed);
    for (const node of varying) {
      const { op, operands, min } = node;
      const leaf = (): number => (op === 'loop' ? min : point(node));
      values.set(node, isOperation(op) ? meaningOf(op)(...operands.map((one) => values.get(one)!)) : leaf());
    }
    return roots.map((root) => values.get(root)!);
  };
}

function secantRoot(f: (x: number) => number, start: number): number | undefined {
  let [a, b] = [start, start + 0.1];
  let [fa, fb] = [f(a), f(b)];
  for (let step = 0; step < SECANT_STEPS && fb !== 0 && fa !== fb; step++) {
    [a, fa, b] = [b, fb, b - (fb * (b - a)) / (fb - fa)];
    fb = f(b);
  }
  return fb === 0 || Math.abs(b - a) <= (NEAR / 100) * Math.abs(b) ? b : undefined;
}

/** Looks at both sides of each switch, as one of the leaves that move takes the formula over it. */
function jumps(context: Context, root: Expr, moves: (leaf: Expr) => boolean): boolean {
  const leavesOf = (roots: readonly Expr[]): Expr[] =>
    nodesOf(roots, (node) => !node.table).filter((node) => (node.table || node.op === 'time') && moves(node));
  const nodes = nodesOf([root], (node) => !node.table).filter(({ depends }) => depends);
  if (nodes.some(({ op, operands }) => op === 'dirac' && leavesOf(operands).length > 0)) return true;
  const switches = nodes.flatMap(switchesOf).slice(0, Math.ceil(MOST_WORK / nodes.length));
  if (switches.length === 0) return false;
  const valueAt = evaluator(context, [root]);

  return switches.some(({ operands, gap, isKnot }) => {
    const operandsAt = evaluator(context, operands);
    const crosses = (leaf: Expr, point: Point): boolean => {
      const moved =
        (x: number): Point =>
        (other) =>
          other === leaf ? x : point(other);
      const place = secantRoot((x) => gap(operandsAt(moved(x))), point(leaf));
      // A table most often ends where the run does.
      if (place === undefined || (isKnot && leaf.op === 'time' && !context.isWithinRun(place))) return false;
      const [[a, b], [c, d]] = [NEAR, FAR].map((distance) =>
        [-distance, distance].map((side) => valueAt(moved(place + side * (Math.abs(place) || FAR)))[0]),
      );
      return Math.abs(b - a) > Math.max(Math.abs(d - c) / 2, NEAR * Math.abs(a));
    };
    return leavesOf(operands)
      .slice(0, 2)
      .some((leaf) => POINTS.some((point) => crosses(leaf, point)));
  });
}

/** Of a formula that is about to be differentiated by what has one of the `depends` bits, or by one such element. */
export function warnOfJump(context: Context, formula: Expr, depends: number, range: Range, element?: Expr): void {
  const isOther = (leaf: Expr): boolean =>
    element !== undefined &&
    leaf !== element &&
    leaf.table?.input !== undefined &&
    leaf.loops.length + element.loops.length === 0;
  const moves = (leaf: Expr): boolean => (leaf.depends & depends) !== 0 && !isOther(leaf);
  const tables = tablesOf(tablesIn([formula]), (table) => (table.depends & depends) !== 0);
  if (![...context.g.parts(formula), ...tables.flatMap(valuesOf)].some((root) => jumps(context, root, moves))) return;
  const message =
    'What is differentiated here jumps, and the impulse in its derivative is left out. State that with dirac or when:, or smooth the jump.';
  context.report.note('warning', 'lost-impulse', range, message);
}
