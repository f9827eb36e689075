import { type Expr, STATE } from '../../program/expression';
import type { Range } from '../diagnostic';
import { refuse } from '../refusal';
import type { Context } from './context';
import { banded, bandsOf, matrixProduct, transpose } from './matrices';
import { describe, sameShape, spread, tabulate, type Value } from './value';

export function isSquare({ shape }: Value): boolean {
  return shape.length === 2 && shape[0] === shape[1];
}

/** A square matrix that is not a field of unknowns. Its powers and functions have a meaning as a matrix too. */
export function isOperator(value: Value): boolean {
  return isSquare(value) && !(value.depends & STATE) && value.shape[0] > 1;
}

export function commonShape(values: readonly Value[], range: Range): readonly number[] {
  const shape = values.find((value) => value.shape.length > 0)?.shape ?? [];
  const other = values.find((value) => value.shape.length > 0 && !sameShape(value.shape, shape));
  if (other) refuse('shape-mismatch', range, `This combines ${describe(shape)} with ${describe(other.shape)}.`);
  return shape;
}

/** Combines arrays element by element. Scalars spread. */
export function elementwise(
  { g }: Context,
  values: readonly Value[],
  range: Range,
  combine: (elements: Expr[]) => Expr,
): Value {
  const shape = commonShape(values, range);
  const arrays = shape.length === 0 ? values : values.map((value) => spread(value, shape));
  const orientation = values.find((value) => value.orientation)?.orientation;
  const result = { ...tabulate(g, shape, (cell) => combine(arrays.map((array) => array.at(cell)))), orientation };
  const origins = values.flatMap(({ origin }) => (origin ? [origin] : []));
  if (origins.length === 0) return result;
  const agreed = origins[0].map((first, axis) => (origins.every((other) => other[axis] === first) ? first : NaN));
  return { ...result, origin: agreed };
}

/** Multiplies by a scalar, through a linear function, and so keeps a matrix sparse. */
export function scaled(context: Context, value: Value, range: Range, map: (element: Expr) => Expr): Value {
  if (value.bands) return banded(context.g, value.shape[0], bandsOf(value, map));
  const { shape, times, transposed } = value;
  if (times) {
    return {
      shape,
      depends: value.depends | map(context.g.one).depends,
      at: (cell) => map(value.at(cell)),
      times: (vector) => scaled(context, times(vector), range, map),
      transposed: () => scaled(context, transposed!(), range, map),
    };
  }
  return elementwise(context, [value], range, ([element]) => map(element));
}

export function negated(context: Context, value: Value, range: Range): Value {
  return scaled(context, value, range, (element) => context.g.neg(element));
}

export function added(context: Context, terms: readonly Value[], range: Range): Value {
  const { g, report } = context;
  if (terms.length === 1) return terms[0];
  if (terms.every(({ bands }) => bands)) {
    const bands = terms.flatMap((term) => bandsOf(term));
    return banded(g, commonShape(terms, range)[0], bands);
  }
  if (terms.some(({ times }) => times) && terms.every(isSquare)) {
    const each = (part: (term: Value) => Value): Value => added(context, terms.map(part), range);
    return {
      shape: commonShape(terms, range),
      depends: terms.reduce((bits, { depends }) => bits | depends, 0),
      at: (cell) => g.sum(terms.map((term) => term.at(cell))),
      times: (vector) => each((term) => matrixProduct(g, term, vector)),
      transposed: () => each((term) => transpose(g, term)),
    };
  }
  const sum = elementwise(context, terms, range, (elements) => g.sum(elements));
  if (isOperator(sum) && terms.some(({ shape }) => shape.length === 0)) {
    const message = `The scalar is added to every element. For the diagonal only, multiply it by eye(${sum.shape[0]}).`;
    report.note('warning', 'scalar-plus-matrix', range, message);
  }
  return sum;
}
