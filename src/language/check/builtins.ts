import { combineAll } from '../../program/algebra';
import type { ComplexAlgebra } from '../../program/complex';
import type { Expr } from '../../program/expression';
import { isOperation } from '../../program/operations';
import { counted } from '../../text/words';
import { rewriteAs } from '../edits';
import { refuse } from '../refusal';
import type { Application } from '../syntax/tree';
import { FUNCTIONS } from '../vocabulary';
import {
  type Context,
  enter,
  type Frame,
  guarded,
  hasComplexElements,
  lengthOf,
  lowerScalar,
  type OverRun,
  quote,
  requireConstant,
  requireReal,
  requireScalar,
} from './context';
import { collocationDerivative, gaussVector, spectralDerivative } from './derivatives';
import { elementwise, isOperator, isSquare } from './elementwise';
import { lowerInterpolant } from './interpolant';
import { lowerLoad } from './load';
import { type Band, banded, identity, inverse, MOST_BANDS, transpose } from './matrices';
import { cross, dot } from './products';
import {
  describe,
  elementsOf,
  fillOf,
  fromElements,
  reduce,
  reduceOver,
  type Reduction,
  scalar,
  SHORT,
  stored,
  tabulate,
  type Value,
} from './value';

const REDUCTIONS = new Map<string, Reduction>(
  Object.entries({ sum: 'add', prod: 'mul', min: 'min', max: 'max' } as const),
);
/** The argument that there is no derivative by. */
const CONSTANT_ARGUMENT = new Map(Object.entries({ besselj: 0, phi: 0, sn: 1, cn: 1, dn: 1 }));

/** Words that their settings read, and that mean nothing within a formula. */
const MISPLACED = new Map([
  [
    'mean',
    'mean(...) stands in plot:, or is all of minimize: or one side of a constraint:. Put any sum, factor or sign inside it.',
  ],
  ['ddt', "ddt(...) stands only at the start of a law:. The derivative of an unknown is written u'."],
]);

const DEGREE = Math.PI / 180;

/** The functions that are written in terms of others. */
const FORMULAS: Readonly<Record<string, (g: ComplexAlgebra, a: Expr, b: Expr) => Expr>> = {
  ln: (g, a) => g.apply('log', a),
  sec: (g, a) => g.div(g.one, g.apply('cos', a)),
  csc: (g, a) => g.div(g.one, g.apply('sin', a)),
  cot: (g, a) => g.div(g.apply('cos', a), g.apply('sin', a)),
  sech: (g, a) => g.div(g.one, g.apply('cosh', a)),
  coth: (g, a) => g.div(g.one, g.apply('tanh', a)),
  // Through asinh, which keeps the digits near the zero of each.
  acosh: (g, a) => g.scale(2, g.apply('asinh', g.apply('sqrt', g.scale(1 / 2, g.offset(a, -1))))),
  atanh: (g, a) => g.apply('asinh', g.div(a, g.apply('sqrt', g.mul(g.sub(g.one, a), g.offset(a, 1))))),
  deg2rad: (g, a) => g.scale(DEGREE, a),
  sind: (g, a) => g.apply('sin', g.scale(DEGREE, a)),
  cosd: (g, a) => g.apply('cos', g.scale(DEGREE, a)),
  tand: (g, a) => g.apply('tan', g.scale(DEGREE, a)),
  hypot: (g, a, b) => g.apply('sqrt', g.add(g.squared(a), g.squared(b))),
  re: (g, a) => g.parts(a)[0],
  im: (g, a) => g.parts(a)[1],
  conj: (g, a) => g.conjugate(a),
  arg: (g, a) => g.angle(a),
};

function requireArity(name: string, node: Application): void {
  const word = FUNCTIONS.find((candidate) => candidate.name === name);
  const { arity, signature } = word ?? { arity: [3, 3], signature: 'if(condition, a, b)' };
  if (node.clause && !REDUCTIONS.has(name)) {
    refuse('wrong-arguments', node.clause, 'Only sum, prod, min and max take a for.');
  }
  const count = node.arguments.length;
  if (count >= arity[0] && count <= arity[1]) return;
  refuse('wrong-arguments', node, `${name} is written ${signature}, but has ${counted(count, 'argument')} here.`);
}

function conditional(context: Context, node: Application, frame: Frame): Value {
  const { g } = context;
  const [test, first, second] = node.arguments.map(({ value }) => value);
  const condition = context.lower(test, frame);
  const holds = condition.shape.length === 0 ? condition.at([]) : undefined;
  const a = context.lower(first, holds ? guarded(context, frame, holds) : frame);
  const b = context.lower(second, holds ? guarded(context, frame, g.not(holds)) : frame);
  return elementwise(context, [condition, a, b], node, ([x, y, z]) => g.select(x, y, z));
}

function overClause(context: Context, op: Reduction, node: Application, outer: Frame): Value {
  const domain = enter(context, node.clause, outer);
  const term = context.lower(node.arguments[0].value, domain.frame);
  return elementwise(context, [term], node, ([element]) => reduce(context.g, op, domain, element));
}

/** The outermost max, min or last in the plot of a sweep. The first two take in all elements as well as all times. */
function overRun(context: Context, kind: OverRun, node: Application, { overRun: reduced, ...frame }: Frame): Value {
  if (!reduced) refuse('bad-setting', node.callee, `${kind}(...) stands only in plot:, and not within another such.`);
  const { g } = context;
  const isExtreme = kind === 'max' || kind === 'min';
  const inner =
    isExtreme && node.clause ? overClause(context, kind, node, frame) : context.lower(node.arguments[0].value, frame);
  const value = isExtreme ? scalar(reduceOver(g, kind, inner.shape, inner.at)) : inner;
  const elements = elementsOf(g, value);
  if (elements.length > SHORT || elements.some(({ loops }) => loops.length > 0)) {
    refuse(
      'bad-setting',
      node,
      `${kind}(...) over a run takes a few fixed quantities. Put any index or sum inside it.`,
    );
  }
  return fromElements(
    g,
    value.shape,
    elements.map((element) =>
      element.depends || kind === 'rms' ? reduced(kind, requireReal(element, 'What a sweep keeps', node)) : element,
    ),
  );
}

function circulant({ g, constants }: Context, row: Value): Value {
  const [size] = row.shape;
  const read = stored(g, row);
  const { loops, writes } = fillOf(g, row);
  const nonZero: number[] = [];
  if (size > SHORT && !row.depends && writes[0].value.loops.every((loop) => loop === loops[0])) {
    const isPresent = (column: number): boolean => read.at([g.number(column)]) !== g.zero;
    const isList = writes[0].value.table?.elements !== undefined;
    if (!isList) constants.enumerate(loops, g.apply('ne', writes[0].value, g.zero), ([column]) => nonZero.push(column));
    else for (let column = 0; column < size; column++) if (isPresent(column)) nonZero.push(column);
  }
  if (nonZero.length === 0 || nonZero.length > MOST_BANDS) {
    return tabulate(g, [size, size], ([i, j]) => read.at([g.apply('mod', g.sub(j, i), g.number(size))]));
  }
  const bands = nonZero.map((column): Band => [column, () => row.at([g.number(column)])]);
  return banded(g, size, bands);
}

/** |r| is a length in the plane or in space, and |psi| the magnitude of a complex field at each point. */
function magnitude(context: Context, value: Value, node: Application): Value {
  const isShort = value.shape.length === 1 && value.shape[0] <= 3;
  if (value.shape.length === 0) return ofElements(context, 'abs', [value], node);
  if (isShort !== hasComplexElements(context, value)) {
    return isShort ? ofArrays(context, 'norm', [value], node)! : ofElements(context, 'abs', [value], node);
  }
  const inside = node.arguments[0].value;
  const fixes = ['norm', 'abs'].map((word) =>
    rewriteAs(node, `${word}(${context.text.slice(inside.start, inside.end)})`),
  );
  refuse(
    'matrix-operation',
    node,
    `This can be the length of ${quote(context, inside)}, or the magnitude of each element.`,
    fixes,
  );
}

/** The functions that take or give arrays as wholes. */
function ofArrays(context: Context, name: string, values: readonly Value[], node: Application): Value | undefined {
  const { g } = context;
  const [a, b] = values;
  const scalarAt = (at: number): Expr => requireScalar(values[at], `An entry of ${name}`, node.arguments[at].value);
  const lengthAt = (at: number): number => lengthOf(context, values[at], node.arguments[at].value);
  const vector = (): Value =>
    values.length === 1 && a.shape.length === 1
      ? a
      : fromElements(
          g,
          [values.length],
          values.map((_, at) => scalarAt(at)),
        );
  switch (name) {
    case 'dot':
      return dot(context, a, b, node);
    case 'cross':
      return cross(context, a, b, node);
    case '|':
      return magnitude(context, a, node);
    case 'inv':
      return (
        (isSquare(a) && !a.depends ? inverse(g, a) : undefined) ??
        refuse('matrix-operation', node, 'Only a constant square matrix has an inverse.')
      );
    case 'interp':
    case 'spline':
      return lowerInterpolant(context, name, values, node);
    case 'norm':
      if (a.shape.length > 1) {
        refuse(
          'matrix-operation',
          node,
          'A matrix has several norms. For that of its elements, write sqrt(dot(A, A)).',
        );
      }
      return scalar(
        a.shape.length === 0
          ? g.apply('abs', a.at([]))
          : g.apply(
              'sqrt',
              reduceOver(g, 'add', a.shape, (cell) => g.squared(a.at(cell))),
            ),
      );
    case 'transpose':
      if (a.shape.length === 2) return transpose(g, a);
      return refuse(
        'matrix-operation',
        node,
        `Only a matrix has a transpose, not ${describe(a.shape)}. For a scalar product, write dot(a, b).`,
      );
    case 'diag': {
      const entries = vector();
      return banded(g, entries.shape[0], [[0, (row) => entries.at([row])]]);
    }
    case 'eye':
      return identity(g, lengthAt(0));
    case 'zeros':
    case 'ones': {
      const shape = b && lengthAt(1) > 1 ? [lengthAt(0), lengthAt(1)] : [lengthAt(0)];
      return tabulate(g, shape, () => (name === 'ones' ? g.one : g.zero));
    }
    case 'linspace': {
      const [first, last, count] = [scalarAt(0), scalarAt(1), lengthAt(2)];
      const step = g.div(g.sub(last, first), g.number(Math.max(1, count - 1)));
      return tabulate(g, [count], ([k]) => g.add(first, g.mul(k, step)));
    }
    case 'tridiag': {
      const size = lengthAt(0);
      const band = (k: number): Band => [
        k,
        (row) => g.select(g.within(row, -k, size - 1 - k), scalarAt(k + 2), g.zero),
      ];
      return banded(g, size, [-1, 0, 1].map(band));
    }
    case 'diff':
      return spectralDerivative(context, values, node);
    case 'gaussdiff':
      return collocationDerivative(context, values, node);
    case 'gaussnodes':
    case 'gaussweights':
      return gaussVector(context, name === 'gaussnodes' ? 'nodes' : 'weights', a, node);
    case 'circulant':
      return circulant(context, vector());
    default:
      return undefined;
  }
}

function ofElements(context: Context, name: string, values: readonly Value[], node: Application): Value {
  const { g, text } = context;
  const matrix = !['re', 'im', 'conj', 'pow'].includes(name) && values.find(isOperator);
  if (matrix) {
    const argument = text.slice(node.parentheses.start + 1, node.parentheses.end - 1);
    const [size] = matrix.shape;
    const indexed = `[${name}(${argument}[i, j]) for i in 1..${size}, j in 1..${size}]`;
    const fixes =
      node.arguments.length === 1 && node.arguments[0].value.kind === 'name' ? [rewriteAs(node, indexed)] : [];
    const message = `${name} of a matrix can mean the matrix function. To act on each element, use indices.`;
    refuse('matrix-operation', node, message, fixes);
  }
  const constant = CONSTANT_ARGUMENT.get(name);
  if (constant !== undefined) {
    requireConstant(values[constant], `This argument of ${name}`, node.arguments[constant].value);
  }
  return elementwise(context, values, node, (elements) => {
    if (name === 'min' || name === 'max') return combineAll(elements, (a, b) => g.apply(name, a, b));
    if (name === 'heaviside') return g.apply('le', g.zero, elements[0]);
    if (name === 'dirac') return context.impulses.at(elements[0], node);
    return isOperation(name) ? g.apply(name, ...elements) : FORMULAS[name](g, elements[0], elements[1]);
  });
}

export function lowerBuiltIn(
  context: Context,
  name: string,
  node: Application,
  frame: Frame,
  gradientOf: (potential: Expr) => Value,
): Value {
  if (MISPLACED.has(name) && !(name === 'mean' && frame.overRun))
    refuse('bad-setting', node.callee, MISPLACED.get(name)!);
  if (name !== '|') requireArity(name, node);
  if (name === 'load') return lowerLoad(context, node.arguments[0].value);
  if (name === 'if') return conditional(context, node, frame);
  if (name === 'grad') return gradientOf(lowerScalar(context, node.arguments[0].value, frame, 'A potential'));
  const isOfScalar = (): boolean =>
    !node.clause && context.lower(node.arguments[0].value, { ...frame, overRun: undefined }).shape.length === 0;
  const isExtreme = frame.overRun && (name === 'max' || name === 'min') && node.arguments.length === 1;
  if (name === 'last' || name === 'mean' || name === 'rms' || (isExtreme && (!frame.isOneRun || isOfScalar()))) {
    return overRun(context, name, node, frame);
  }
  const reduction = REDUCTIONS.get(name);
  if (reduction && node.clause) return overClause(context, reduction, node, frame);
  const values = node.arguments.map(({ value }) => context.lower(value, frame));
  if (reduction && values.length === 1) return scalar(reduceOver(context.g, reduction, values[0].shape, values[0].at));
  return ofArrays(context, name, values, node) ?? ofElements(context, name, values, node);
}
