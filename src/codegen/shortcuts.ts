import type { ArrayMap } from '../numerics/fourier-passes';
import { type FourierTask, plainFourier, wavesLength } from '../numerics/fourier-plan';
import { sparseSolver } from '../numerics/sparse-solver';
import { type Constants, type Fill, type Shortcut, spanOf, type Table } from '../program/expression';

/** A fill that adds a linear map of a table, for which there is a faster way than its loops. */
export type Shortened = { readonly source: Table } & (
  | { readonly task: FourierTask & { kind: 'derivative' } }
  | { readonly inverseOf: Extract<Shortcut, { inverseOf: unknown }>['inverseOf'] }
);

/** Nothing unless the fill still has the form that its shortcut holds for. */
export function byShortcut({ shortcut, writes, loops, condition }: Fill): Shortened | undefined {
  const [{ index, value }] = writes;
  if (!shortcut || condition || writes.length > 1 || value.op !== 'mul') return undefined;
  const { weight, from, to } = shortcut;
  const [factor, { table, operands }] = value.operands[1] === weight ? value.operands.toReversed() : value.operands;
  const isTransposed = index === from && operands[0] === to;
  const isOverOwnLoops = loops.every(
    (loop) => from.loops.includes(loop) || to.loops.includes(loop) || spanOf(loop) === 1,
  );
  if (factor !== weight || !table || !isOverOwnLoops) return undefined;
  if (!isTransposed && !(index === to && operands[0] === from)) return undefined;
  if ('inverseOf' in shortcut) return isTransposed ? undefined : { source: table, inverseOf: shortcut.inverseOf };
  const { axis, order } = shortcut;
  // The first derivative is skew.
  return { source: table, task: { kind: 'derivative', axis, order, sign: isTransposed ? -1 : 1 } };
}

/** The map in JavaScript. It adds to its output. */
export function plainShortcut(by: Shortened, constants: Constants): ArrayMap {
  let map: ArrayMap;
  if ('inverseOf' in by) map = sparseSolver(by.inverseOf(constants));
  else {
    const [analyse, synthesise] = [plainFourier({ kind: 'waves', axis: by.task.axis }), plainFourier(by.task)];
    const waves = new Float64Array(wavesLength(by.task.axis));
    map = (source, out) => (analyse(source, waves), synthesise(waves, out));
  }
  const image = new Float64Array(by.source.size);
  return (source, out) => {
    map(source, image);
    for (let i = 0; i < image.length; i++) out[i] += image[i];
  };
}
