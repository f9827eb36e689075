import type { ModeTransform } from './basis';

/** Vectors within this factor of each other can share a complex FFT as they are. */
const ALIKE = 16;

/** Of their max norms, or NaN if an element is. With `Math.max` this would take as long as the FFT. */
function ratioOfSizes(a: Float64Array, b: Float64Array): number {
  let first = 0;
  let second = 0;
  for (let i = 0; i < a.length; i++) {
    const x = Math.abs(a[i]);
    const y = Math.abs(b[i]);
    if (x <= first && y <= second) continue;
    first = Math.max(first, x);
    second = Math.max(second, y);
  }
  return first / second;
}

/** A transform that takes two vectors through one complex FFT, scaled so that neither is lost in the other's rounding. */
export function balanced({ toModes, fromModes }: ModeTransform): ModeTransform {
  const wrap = (apply: ModeTransform['toModes']) => (a: Float64Array, b?: Float64Array) => {
    const ratio = b ? ratioOfSizes(a, b) : 1;
    if (!b || (ratio <= ALIKE && ratio >= 1 / ALIKE)) return apply(a, b);
    if (!(ratio > 1e-300 && ratio < 1e300)) return [a, b].forEach((vector) => apply(vector));
    const factor = 2 ** Math.round(Math.log2(ratio));
    for (let i = 0; i < b.length; i++) b[i] *= factor;
    apply(a, b);
    const back = 1 / factor;
    for (let i = 0; i < b.length; i++) b[i] *= back;
  };
  return { toModes: wrap(toModes), fromModes: wrap(fromModes) };
}
