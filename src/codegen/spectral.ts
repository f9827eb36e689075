import type { ArrayMap } from '../numerics/fourier-passes';
import { type FourierTask, plainFourier, wavesLength } from '../numerics/fourier-plan';
import { type Fill, spanOf, type Table } from '../program/expression';

/** A fill that adds the spectral derivative of a table, which two transforms do faster than its loops. */
export interface SpectralDerivative {
  readonly source: Table;
  readonly task: FourierTask & { kind: 'derivative' };
}

/** Nothing unless the fill still has the form that its shortcut holds for. */
export function derivativeIn({ shortcut, writes, loops, condition }: Fill): SpectralDerivative | undefined {
  const [{ index, value }] = writes;
  if (!shortcut || condition || writes.length > 1 || value.op !== 'mul') return undefined;
  const { weight, from, to, axis, order } = shortcut;
  const [factor, { table, operands }] = value.operands;
  const isTransposed = index === from && operands[0] === to;
  const isOverOwnLoops = loops.every(
    (loop) => from.loops.includes(loop) || to.loops.includes(loop) || spanOf(loop) === 1,
  );
  if (factor !== weight || !table || !isOverOwnLoops) return undefined;
  if (!isTransposed && !(index === to && operands[0] === from)) return undefined;
  // The first derivative is skew.
  return { source: table, task: { kind: 'derivative', axis, order, sign: isTransposed ? -1 : 1 } };
}

/** Adds the derivative of its input to its output. */
export function plainDerivative({ task }: SpectralDerivative): ArrayMap {
  const { axis } = task;
  const [analyse, synthesise] = [plainFourier({ kind: 'waves', axis }), plainFourier(task)];
  const waves = new Float64Array(wavesLength(axis));
  const slopes = new Float64Array(axis.outer * axis.length * axis.inner);
  return (source, out) => {
    analyse(source, waves);
    synthesise(waves, slopes);
    for (let i = 0; i < slopes.length; i++) out[i] += slopes[i];
  };
}
