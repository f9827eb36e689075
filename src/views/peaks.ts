import { vertexOf } from '../numerics/roots';
import { maxNorm } from '../numerics/vector';
import type { Spectrum } from './types';

const MOST_PEAKS = 5;
/** Of the highest peak. The window's side lobes are 40 times lower still. */
const FAINT = 1e-3;
/** The variance of a pure tone's lobe is found to this part. */
const WIDER = 0.02;

/** In bins of 2 pi over the time. */
const BINS = {
  /** The window's main lobe reaches this far, so a peak nearer to zero is bent by its own mirror image. */
  lobe: 4,
  /** What the parabola misses of a pure tone at any place between bins: see test/views/measures.test.ts. */
  bias: 1e-3,
  /** The standard deviation of a pure tone's lobe: 1 over 2 pi times that of the window in time. */
  width: 1.1491,
  /** A peak that moves further than this is part of a continuum. */
  wander: 1 / 10,
};

/** The top of the lobe that a point lies on. The window's lobe is nearly a Gaussian, whose logarithm is a parabola. */
function topNear(amplitudes: Float64Array, start: number): { x: number; y: number; bend: number } {
  let at = start;
  while (amplitudes[at + 1] > amplitudes[at]) at++;
  while (amplitudes[at - 1] > amplitudes[at]) at--;
  const [a, b, c] = [at - 1, at, at + 1].map((x) => ({ x, y: Math.log(amplitudes[x]) }));
  return { ...vertexOf(a, b, c), bend: 2 * b.y - a.y - c.y };
}

/** Of the points that a spectrum was made from. */
export interface Sampling {
  /** Nearly the longest time between two. */
  readonly spacing: number;
  readonly isEven: boolean;
}

/** `parts` are spectra of parts of the time. All have `padding` points in a bin, which are `unit` apart. */
export function peaksOf(
  whole: Float64Array,
  parts: readonly Float64Array[],
  { spacing, isEven, unit, padding }: Sampling & { readonly unit: number; readonly padding: number },
): Spectrum['peaks'][number] {
  // Cubic interpolation errs by 3/128 (omega h)^4 of an amplitude, and that shows as peaks of its own.
  const ghosts = isEven
    ? 0
    : maxNorm(whole.map((height, at) => height * Math.min(1, (3 / 128) * (unit * at * spacing) ** 4)));
  const highest = maxNorm(whole);
  const least = Math.max(FAINT * highest, ghosts);
  // With fewer than three points in a period, a peak may be the alias of a higher one.
  const end = Math.min(whole.length - 1, (2 * Math.PI) / 3 / spacing / unit);
  const tops: number[] = [];
  for (let at = BINS.lobe * padding; at < end; at++)
    if (whole[at] > least && whole[at] > whole[at - 1] && whole[at] >= whole[at + 1]) tops.push(at);
  return tops
    .sort((a, b) => whole[b] - whole[a])
    .slice(0, MOST_PEAKS)
    .flatMap((at) => {
      const { x, y, bend } = topNear(whole, at);
      const wander = Math.max(...parts.map((part) => Math.abs(topNear(part, at).x - x)));
      // The variances of a lobe and of the lines under it add up, so a wider lobe hides several lines, or a damped one.
      const excess = Math.abs(1 / (bend * padding ** 2) - BINS.width ** 2);
      const spread = excess > WIDER * BINS.width ** 2 ? padding * Math.sqrt(excess) : 0;
      // The side lobes of a stronger peak push a weak one aside.
      const error = unit * (wander + spread + padding * BINS.bias * Math.sqrt(highest / whole[at]));
      return wander < BINS.wander * padding ? { value: unit * x, error, amplitude: Math.exp(y) } : [];
    });
}
