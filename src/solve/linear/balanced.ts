import { maxNorm } from '../../numerics/vector';
import type { ModeTransform } from './basis';

/** Vectors within this factor of each other can share a complex FFT as they are. */
const ALIKE = 16;

/** A transform that takes two vectors through one complex FFT, scaled so that neither is lost in the other's rounding. */
export function balanced({ toModes, fromModes }: ModeTransform): ModeTransform {
  const wrap = (apply: ModeTransform['toModes']) => (a: Float64Array, b?: Float64Array) => {
    const ratio = b ? maxNorm(a) / maxNorm(b) : 1;
    if (!b || (ratio <= ALIKE && ratio >= 1 / ALIKE)) return apply(a, b);
    if (!(ratio > 1e-300 && ratio < 1e300)) return [a, b].forEach((vector) => apply(vector));
    const factor = 2 ** Math.round(Math.log2(ratio));
    for (let i = 0; i < b.length; i++) b[i] *= factor;
    apply(a, b);
    for (let i = 0; i < b.length; i++) b[i] /= factor;
  };
  return { toModes: wrap(toModes), fromModes: wrap(fromModes) };
}
