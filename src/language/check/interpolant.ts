import { leftEnds, piecewise } from '../../numerics/spline';
import { volumeOf } from '../../numerics/vector';
import type { Expr } from '../../program/expression';
import { handleFor } from '../../program/lookup';
import { brief } from '../../text/numbers';
import { type Range, span } from '../diagnostic';
import { refuse } from '../refusal';
import type { Application } from '../syntax/tree';
import { type Context, requireConstant, requireScalar } from './context';
import { elementwise } from './elementwise';
import { describe, fillOf, fromElements, type Value } from './value';

const MOST_COLUMNS = 100;

/** The numbers of a constant array. The parameters in it become structural. */
function numbersOf({ g, constants }: Context, value: Value, range: Range): Float64Array {
  requireConstant(value, 'A table', range);
  if (value.data) return value.data;
  const fill = fillOf(g, value);
  if (fill.writes.some((write) => write.value.loops.some((loop) => !fill.loops.includes(loop)))) {
    refuse('not-constant', range, 'A table cannot depend on an index.');
  }
  const table = g.table(volumeOf(value.shape), 'set', [fill]);
  if (table.parts) refuse('not-real', range, 'A table must be real.');
  return constants.numbers(table);
}

/** The abscissas, and then each column of values. */
function columnsOf(context: Context, name: string, given: readonly Value[], node: Application): Float64Array[] {
  const ranges = node.arguments.slice(1).map(({ value }) => value);
  const [{ shape }, second] = given;
  const [rows, width = 1] = shape;
  const fits = second
    ? shape.length === 1 && second.shape[0] === rows && second.shape.length <= 2
    : shape.length === 2 && width > 1;
  if (!fits || rows < 2 || (given.at(-1)!.shape[1] ?? 1) > MOST_COLUMNS) {
    const message = `${name} takes a table of at least two rows, with the times in its first column, or a vector of times and as many values. This is ${given.map((value) => describe(value.shape)).join(' and ')}.`;
    refuse('shape-mismatch', span(ranges[0], ranges.at(-1)!), message);
  }
  return given.flatMap((value, at) => {
    const [numbers, count] = [numbersOf(context, value, ranges[at]), value.shape[1] ?? 1];
    if (!numbers.every(Number.isFinite)) refuse('not-finite', ranges[at], 'An element of this is not a finite number.');
    return Array.from({ length: count }, (_, column) =>
      new Float64Array(rows).map((_, row) => numbers[row * count + column]),
    );
  });
}

/** `interp` and `spline`. With several columns of values, they give a vector. */
export function lowerInterpolant(
  context: Context,
  name: string,
  [argument, ...given]: readonly Value[],
  node: Application,
): Value {
  const { g } = context;
  const written = columnsOf(context, name, given, node);
  const [times, ...columns] = written[0][1] < written[0][0] ? written.map((column) => column.toReversed()) : written;
  const row = written[0].findIndex((time, at, all) => at > 0 && !((time - all[at - 1]) * (all[1] - all[0]) > 0));
  if (row > 0) {
    const message = `The times must be in order, each once, but row ${row + 1} has ${brief(written[0][row])} after ${brief(written[0][row - 1])}.`;
    refuse('bad-data', node.arguments[1].value, message);
  }
  const handle = (values: Float64Array): Expr => g.number(handleFor(g, values));
  const [knots, origins] = [handle(times), handle(leftEnds(times))];
  const curves = columns.map((values) => {
    const coefficients = piecewise(times, values, name === 'spline' ? 3 : 1).map(handle);
    return (x: Expr): Expr => {
      const cell = g.apply('interval', knots, x);
      const offset = g.sub(x, g.apply('entry', origins, cell));
      return coefficients
        .map((one) => g.apply('entry', one, cell))
        .reduceRight((sum, term) => g.add(term, g.mul(offset, sum)));
    };
  });
  if (curves.length === 1) return elementwise(context, [argument], node, ([x]) => curves[0](x));
  const x = requireScalar(argument, 'With several columns of values, this', node.arguments[0].value);
  return fromElements(
    g,
    [curves.length],
    curves.map((curve) => curve(x)),
  );
}
