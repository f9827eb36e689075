import type { Algebra } from '../program/algebra';
import { TimeDerivative } from '../program/derivative';
import { type Expr, nodesOf, STATE, type Table, tablesIn, tablesOf, TIME, valuesOf } from '../program/expression';
import type { Partitioned } from './freeze';

// A smooth formula can hide a pulse between the nodes of a step only where the argument of one of a few functions runs
// through that function's whole shape. Landmarks are levels of such an argument, and no step passes more than two.

function mirrored(levels: readonly number[]): Float64Array {
  return Float64Array.from([...levels.map((level) => -level), ...levels]).sort();
}

/** exp(-745) is the last that does not underflow. The gaps double, so each is about as wide as a Gaussian's flank. */
const EXPONENTS = [2, 6, 14, 30, 62, 126, 254, 510, 745];
const EXPONENTIAL = mirrored(EXPONENTS);
/** tanh(20) is 1 to rounding. */
const SIGMOID = mirrored([1, 3, 8, 20]);

const LEVELS: Readonly<Record<string, Float64Array>> = {
  exp: EXPONENTIAL,
  cosh: EXPONENTIAL,
  sinh: EXPONENTIAL,
  tanh: SIGMOID,
};

/** The methods integrate polynomials of about this degree exactly. */
const HIGHEST_PLAIN_POWER = 16;

function landmarksOf(g: Algebra, node: Expr): Partitioned | undefined {
  const [a, b] = node.operands;
  if (Object.hasOwn(LEVELS, node.op)) return { value: a, cells: LEVELS[node.op] };
  if (node.op !== 'pow') return undefined;
  if (b.depends) return { value: g.mul(b, g.apply('log', a)), cells: EXPONENTIAL };
  const power = Math.abs(b.value);
  if (b.op !== 'number' || power <= HIGHEST_PLAIN_POWER) return undefined;
  return { value: a, cells: mirrored([...EXPONENTIAL].map((exponent) => Math.exp(exponent / power))) };
}

function movingNodes(roots: readonly Expr[]): Expr[] {
  const isMoving = ({ depends }: Expr | Table): boolean => (depends & (TIME | STATE)) !== 0;
  const all = [...roots, ...tablesOf(tablesIn(roots), isMoving).flatMap(valuesOf)];
  return nodesOf(all, isMoving).filter(isMoving);
}

/** The arguments in some expressions, and in the tables behind them, that a step must resolve. */
export function landmarksIn(g: Algebra, roots: readonly Expr[]): Partitioned[] {
  return movingNodes(roots).flatMap((node) => landmarksOf(g, node) ?? []);
}

/** The slopes of the denominators that depend on the time alone. A quotient peaks where such a slope is 0. */
export function peaksIn(g: Algebra, roots: readonly Expr[]): Partitioned[] {
  const slopes = new TimeDerivative(g, () => g.zero);
  return movingNodes(roots)
    .filter(({ op, operands, depends }) => op === 'pow' && operands[1].value < 0 && !(depends & STATE))
    .map(({ operands }): Partitioned => ({ value: slopes.of(operands[0]), cells: 'sign' }))
    .filter(({ value }) => value.depends & TIME);
}
