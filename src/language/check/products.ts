import { isComplex } from '../../program/complex';
import { type Expr, isFixed, STATE } from '../../program/expression';
import { type Fix, type Range, span } from '../diagnostic';
import { replace, rewriteAs } from '../edits';
import { mayBeInverse, refuseReadings } from '../names/ambiguity';
import { asIndex } from '../names/resolver';
import { refuse } from '../refusal';
import type { Factor, Group, Power, Product } from '../syntax/tree';
import { type Context, type Frame, quote } from './context';
import { commonShape, elementwise, isOperator, isSquare, scaled } from './elementwise';
import { inverse, matrixPower, matrixProduct } from './matrices';
import { describe, fromElements, reduceOver, sameShape, scalar, type Value } from './value';

/** A value with the text that it came from. */
interface Operand extends Range {
  readonly value: Value;
  readonly operator?: Factor['operator'];
}

function elementwiseFix(a: Range, b: Range, operator: string): Fix {
  return {
    title: `Write ${operator} to work element by element`,
    edits: [replace({ start: a.end, end: b.start }, ` ${operator} `)],
  };
}

export function dot({ g }: Context, a: Value, b: Value, range: Range): Value {
  if (!sameShape(a.shape, b.shape)) {
    refuse('shape-mismatch', range, `This is the scalar product of ${describe(a.shape)} and ${describe(b.shape)}.`);
  }
  return scalar(reduceOver(g, 'add', a.shape, (cell) => g.mul(a.at(cell), b.at(cell))));
}

export function cross({ g }: Context, a: Value, b: Value, range: Range): Value {
  if (!sameShape(a.shape, b.shape) || a.shape.length !== 1 || (a.shape[0] !== 2 && a.shape[0] !== 3)) {
    refuse('shape-mismatch', range, 'A cross product needs two vectors of 3, or two vectors of 2.');
  }
  const term = (i: number, j: number): Expr => g.mul(a.at([g.number(i)]), b.at([g.number(j)]));
  const area = (i: number, j: number): Expr => g.sub(term(i, j), term(j, i));
  return a.shape[0] === 2 ? scalar(area(0, 1)) : fromElements(g, [3], [area(1, 2), area(2, 0), area(0, 1)]);
}

/** In MATLAB a row times a column is a number, and a column times a row a matrix. */
function warnOfRowAndColumn(context: Context, left: Operand, right: Operand): void {
  const range = span(left, right);
  const [a, b] = [left, right].map(({ start, end }) => context.text.slice(start, end));
  const isRowFirst = left.value.orientation === 'row';
  const [rows, columns] = [left, right].map(({ value }) => value.shape[0]);
  const meant = isRowFirst
    ? `dot(${a}, ${b})`
    : `[(${a})[row] (${b})[column] for row in 1..${rows}, column in 1..${columns}]`;
  const message = `This multiplies a ${left.value.orientation} by a ${right.value.orientation} element by element, not as MATLAB does. Their ${isRowFirst ? 'scalar product is dot(a, b)' : 'outer product needs indices'}.`;
  context.report.note('warning', 'doubtful-reading', range, message, [
    rewriteAs(range, meant),
    elementwiseFix(left, right, '.*'),
  ]);
}

function multiply(context: Context, left: Operand, right: Operand): Value {
  const { g } = context;
  const [a, b] = [left.value, right.value];
  const range = span(left, right);
  if (a.shape.length === 2) b.becomesVector?.(a.shape[1]);
  if (b.shape.length === 0) return scaled(context, a, range, (element) => g.mul(element, b.at([])));
  if (a.shape.length === 0) return scaled(context, b, range, (element) => g.mul(a.at([]), element));
  if (a.shape.length === 1 && b.shape.length === 1) {
    if (a.orientation && b.orientation && a.orientation !== b.orientation) warnOfRowAndColumn(context, left, right);
    return elementwise(context, [a, b], range, ([x, y]) => g.mul(x, y));
  }

  const [first, second] = [quote(context, left), quote(context, right)];
  if (a.shape.length === 1) {
    const scaledRows = `[${first}[i] ${second}[i] for i in 1..${a.shape[0]}]`;
    const forms = [scaledRows, `transpose(${second}) ${first}`];
    const message = `A vector cannot multiply a matrix. Write ${forms[0]} to scale the rows, or ${forms[1]}.`;
    const arePlain = /^[\p{L}\w']+$/u.test(first + second) && first !== 'i' && second !== 'i';
    refuse('matrix-operation', range, message, arePlain ? forms.map((form) => rewriteAs(range, form)) : []);
  }
  const isField = (a.depends | b.depends) & STATE && sameShape(a.shape, b.shape) && (context.hasGrids || !isSquare(a));
  if (isField || a.shape.length > 2 || b.shape.length > 2) {
    const message = 'Write .* for the elementwise product, or a sum over an index for the matrix product.';
    refuse('matrix-operation', range, message, [elementwiseFix(left, right, '.*')]);
  }
  if (a.shape[1] !== b.shape[0]) {
    const fixes = sameShape(a.shape, b.shape) ? [elementwiseFix(left, right, '.*')] : [];
    refuse('shape-mismatch', range, `This multiplies ${describe(a.shape)} by ${describe(b.shape)}.`, fixes);
  }
  return matrixProduct(g, a, b);
}

function combine(context: Context, left: Operand, right: Operand): Value {
  const { g } = context;
  const [a, b] = [left.value, right.value];
  const range = span(left, right);
  const operator = right.operator?.text;
  const areVectors = a.shape.length === 1 && b.shape.length === 1;
  if (areVectors && operator === '·') return dot(context, a, b, range);
  if (areVectors && operator === '×') return cross(context, a, b, range);
  if (operator === '.*') return elementwise(context, [a, b], range, ([x, y]) => g.mul(x, y));
  if (operator !== '/' && operator !== './') return multiply(context, left, right);
  if (b.shape.length === 0) return scaled(context, a, range, (element) => g.div(element, b.at([])));
  if (operator === '/' && (isOperator(b) || (a.shape.length > 1 && b.shape.length > 1))) {
    const message = 'Division by a matrix is not defined. Multiply by A^-1, or write ./ to divide element by element.';
    refuse('matrix-operation', range, message, [elementwiseFix(left, right, './')]);
  }
  return elementwise(context, [a, b], range, ([x, y]) => g.div(x, y));
}

function chain(context: Context, operands: readonly Operand[]): Operand {
  return operands.reduce((left, right) => ({ ...left, end: right.end, value: combine(context, left, right) }));
}

/** Parentheses that touch a name are a factor, unless they look like an index or an argument. */
function requireFactor(context: Context, before: Value, group: Group, inside: Value): void {
  const { follows, inner } = group;
  if (!follows) return;
  const whole = span(follows, group);
  const name = quote(context, follows);
  const product = rewriteAs(
    whole,
    `${context.text.slice(follows.start, follows.end)}*${context.text.slice(group.start, group.end)}`,
  );
  if (before.shape.length > 0 && inside.shape.length === 0 && !inside.depends) {
    const message = `An element is written with square brackets, and a product here needs a *.`;
    refuse('parentheses-as-index', whole, message, [asIndex(context.text, whole, group), product]);
  }
  const isFormula = before.depends !== 0 && follows.kind === 'name' && follows.symbol?.kind === 'definition';
  const isArgument = inner.kind === 'name' && inner.symbol?.kind !== 'index' && before.shape.length === 0;
  const isDelay = (isFormula || before.derivative !== undefined) && !(inside.depends & STATE);
  if (isDelay || (isArgument && (isFormula || inner.name === 't'))) {
    const message = `${name} is not a function. Write ${name} alone for its value, or a * for a product.`;
    refuse('not-a-function', whole, message, [rewriteAs(whole, name), product]);
  }
}

/** With three vectors, or a matrix before two, the result depends on which are taken together. */
function requireOneGrouping(operands: readonly Operand[], range: Range): void {
  const isVector = ({ value }: Operand): boolean => value.shape.length === 1;
  const isDot = ({ operator }: Operand): boolean => operator?.text === '·' || operator?.text === '×';
  const vectors = operands.flatMap((operand, at) => (isVector(operand) ? at : []));
  const hasDot = operands.slice(vectors[0] + 1, vectors.at(-1)! + 1).some(isDot);
  const matrix = operands.findIndex(({ value }) => value.shape.length === 2);
  if (hasDot ? vectors.length > 2 : matrix >= 0 && vectors.length > 1 && matrix < vectors[0]) {
    refuse('ambiguous-product', range, 'The result depends on which factors go together. Say which with parentheses.');
  }
}

export function lowerProduct(context: Context, node: Product, frame: Frame): Value {
  const operands = node.factors.map(({ operator, node: factor }): Operand => {
    return { operator, value: context.lower(factor, frame), start: factor.start, end: factor.end };
  });
  node.factors.forEach(({ node: factor, operator }, at) => {
    const power = at > 0 && !operator && mayBeInverse(node.factors[at - 1].node, factor);
    if (power && !isSquare(operands[at - 1].value)) {
      refuseReadings(context.text, span(power, factor), power.exponent, span(power.exponent, factor));
    }
    const group = factor.kind === 'power' ? factor.base : factor;
    if (group.kind === 'group' && at > 0) requireFactor(context, operands[at - 1].value, group, operands[at].value);
  });
  requireOneGrouping(operands, node);
  // A dot or a cross binds less tightly than the other products, so that `v · M v` is a quadratic form.
  const runs: Operand[][] = [];
  for (const operand of operands) {
    if (runs.length === 0 || operand.operator?.text === '·' || operand.operator?.text === '×') runs.push([]);
    runs.at(-1)!.push(operand);
  }
  const parts = runs.map((run) => chain(context, run));
  return chain(context, parts).value;
}

export function lowerPower(context: Context, node: Power, frame: Frame): Value {
  const { g, constants } = context;
  const [base, exponent] = [context.lower(node.base, frame), context.lower(node.exponent, frame)];
  const isMatrixPower =
    isOperator(base) &&
    !base.depends &&
    exponent.shape.length === 0 &&
    isFixed(exponent.at([])) &&
    !isComplex(exponent.at([]));
  if (node.operator !== '.^' && (base.shape.length > 1 || isOperator(exponent))) {
    const times = isMatrixPower ? constants.freeze(exponent.at([])).value : NaN;
    const matrix = Number.isSafeInteger(times) ? (times < 0 ? inverse(g, base) : base) : undefined;
    if (matrix && quote(context, node.exponent).replace(/[{}]/g, '') === 'T') {
      const name = context.text.slice(node.base.start, node.base.end);
      const fixes = [`transpose(${name})`, `${name}^(T)`].map((reading) => rewriteAs(node, reading));
      const message = 'T is defined in this file, so this is a power of the matrix, not its transpose.';
      context.report.note('warning', 'doubtful-reading', node, message, fixes);
    }
    if (matrix) return matrixPower(g, matrix, Math.abs(times));
    const power = node.operator === 'superscript' ? `${node.exponent.kind === 'number' && node.exponent.value}` : '';
    const edit = replace({ start: node.base.end, end: power ? node.end : node.exponent.start }, `.^${power}`);
    const reason =
      isSquare(base) && !base.depends ? 'A matrix has only whole powers.' : 'Only a constant square matrix has powers.';
    refuse('matrix-operation', node, `${reason} Write .^ to work element by element.`, [
      { title: 'Write .^', edits: [edit] },
    ]);
  }
  commonShape([base, exponent], node);
  return elementwise(context, [base, exponent], node, ([x, y]) => {
    if (x === g.number(Math.E)) return g.apply('exp', y);
    // A known exponent gives multiplications in place of a call.
    return g.pow(x, (x.depends || isComplex(x)) && isFixed(y) && !isComplex(y) ? constants.freeze(y) : y);
  });
}
