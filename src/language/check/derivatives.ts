import { gaussDerivative, spectralKernel } from '../../numerics/differentiation';
import { gaussRule } from '../../numerics/legendre';
import { volumeOf } from '../../numerics/vector';
import type { Algebra } from '../../program/algebra';
import type { ComplexAlgebra } from '../../program/complex';
import type { Expr, Table } from '../../program/expression';
import { requireElements } from '../../program/limits';
import { store } from '../../program/rewrite';
import { refuse } from '../refusal';
import type { Application } from '../syntax/tree';
import { type Context, lengthOf, requireConstant, requireScalar } from './context';
import { describe, fillOf, fromTable, tabulate, type Value } from './value';

// Derivatives in space, of arrays on a periodic grid.

/** An axis, or 'cells' for the two axes of Gauss collocation. */
type Direction = number | 'cells';

interface Derivative {
  readonly of: Value;
  readonly direction: Direction;
  readonly order: number;
  /** What takes the derivative from its unit of length to the file's. */
  readonly scale: Expr;
}

const MOST_GAUSS_POINTS = 15;

/** A derivative of a derivative is one product with the square of the matrix: half the work, and far less to chain. */
const derivatives = new WeakMap<Value, Derivative>();

/** A matrix times each line of a table along an axis. Its fill is the plain sum, which all of calculus applies to. */
function product(g: Algebra, source: Table, { of: { shape }, direction, order }: Derivative): Table {
  const length = direction === 'cells' ? volumeOf(shape) : shape[direction];
  const stride = direction === 'cells' ? 1 : volumeOf(shape.slice(direction + 1));
  const lengths = [source.size / (length * stride), length, stride];
  const loops = [...lengths, length].map((count) => g.counter(count));
  const [outer, row, inner, column] = loops;
  const [to, from] = [row, column].map((along) => g.flatIndex([outer, along, inner], lengths));
  g.budget.reserve(0, source.size * length);
  if (direction === 'cells') {
    requireElements(length ** 2);
    const matrix = g.data(gaussDerivative(shape[0], shape[1], order));
    const value = g.mul(g.load(matrix, g.flatIndex([row, column], [length, length])), g.load(source, from));
    return g.table(source.size, 'add', [{ loops, writes: [{ index: to, value }], pointsInCell: shape[1] }]);
  }
  const kernel = spectralKernel(length, order);
  const weight = g.load(g.data(Float64Array.of(...kernel, ...kernel)), g.offset(g.sub(row, column), length));
  const shortcut = { weight, from, to, axis: { outer: lengths[0], length, inner: stride }, order };
  const value = g.mul(weight, g.load(source, from));
  return g.table(source.size, 'add', [{ loops, writes: [{ index: to, value }], pointsInCell: 1, shortcut }]);
}

function differentiate(g: ComplexAlgebra, value: Value, direction: Direction, scale: Expr): Value {
  const inner = derivatives.get(value);
  const derivative: Derivative =
    inner?.direction === direction
      ? { ...inner, order: inner.order + 1, scale: g.mul(scale, inner.scale) }
      : { of: value, direction, order: 1, scale };
  const { shape, origin, wraps } = value;
  // An array that varies with an index of its statement is stored once for each value of that.
  const first = store(g, volumeOf(shape), 'set', fillOf(g, derivative.of))(g.zero);
  const [re, im] = g.parts(first).map((part) => {
    const table = part.table && product(g, part.table, derivative);
    return (flat: Expr): Expr => (table ? g.load(table, g.add(part.operands[0], flat)) : g.zero);
  });
  const element = (cell: readonly Expr[]): Expr => {
    const flat = g.flatIndex(cell, shape);
    return g.mul(derivative.scale, g.complex(re(flat), im(flat)));
  };
  const result = { ...tabulate(g, shape, element), origin, wraps };
  derivatives.set(result, derivative);
  return result;
}

function periodOf(values: readonly Value[], node: Application): Expr {
  const { value } = node.arguments[1];
  return requireConstant(requireScalar(values[1], 'The period', value), 'The period', value);
}

export function spectralDerivative(context: Context, values: readonly Value[], node: Application): Value {
  const { g } = context;
  const [{ shape }, , given] = values;
  if (shape.length === 0) {
    const message = 'diff takes a whole array, not a scalar. An element of the derivative is written diff(u, L)[i].';
    refuse('shape-mismatch', node.arguments[0].value, message);
  }
  if (shape.length > 1 && !given) {
    refuse(
      'wrong-arguments',
      node,
      `This is ${describe(shape)}, so say along which index: diff(u, L, 1) or diff(u, L, 2).`,
    );
  }
  const axis = given ? lengthOf(context, given, node.arguments[2].value) : 1;
  if (axis > shape.length)
    refuse('wrong-arguments', node.arguments[2].value, `There is no axis ${axis} in ${describe(shape)}.`);
  return differentiate(g, values[0], axis - 1, g.div(g.number(2 * Math.PI), periodOf(values, node)));
}

function requireFewPoints(points: number, node: Application): void {
  if (points > MOST_GAUSS_POINTS) refuse('limit', node, `A cell has at most ${MOST_GAUSS_POINTS} Gauss points.`);
}

export function collocationDerivative({ g }: Context, values: readonly Value[], node: Application): Value {
  const [{ shape }] = values;
  const { value: array } = node.arguments[0];
  if (shape.length !== 2) {
    refuse('shape-mismatch', array, `gaussdiff takes an array of cells by Gauss points, not ${describe(shape)}.`);
  }
  const [cells, points] = shape;
  requireFewPoints(points, node);
  if (cells % 2 === 0 || points % 2 === 0) {
    const message = `Gauss collocation on a ring is singular unless the numbers of cells and of points in a cell are both odd. Here they are ${cells} and ${points}.`;
    refuse('singular-derivative', node, message);
  }
  return differentiate(g, values[0], 'cells', g.div(g.number(cells), periodOf(values, node)));
}

export function gaussVector(context: Context, part: 'nodes' | 'weights', count: Value, node: Application): Value {
  const points = lengthOf(context, count, node.arguments[0].value);
  requireFewPoints(points, node);
  return fromTable(context.g, context.g.data(Float64Array.from(gaussRule(points)[part])), [points]);
}
