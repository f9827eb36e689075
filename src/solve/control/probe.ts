import type { VectorFunction } from '../../compile/system';
import { maxDistance, maxNorm, scattered } from '../../numerics/vector';

/** What a few evaluations tell of a field near one state. */
export interface Probe {
  /** Roughly the fastest rate of change that the field itself causes: one over a time. */
  readonly rate: number;
  /** How far the rounding of its arguments moves the field. */
  readonly noise: number;
  readonly evaluations: number;
}

const NUDGE = 1e-7;

/** A late time may be many periods of a forcing, so it is moved by only a few roundings. */
const TIME_NUDGE = 64 * Number.EPSILON;

/** `v` is empty for a field in first-order form. */
export function probeField(field: VectorFunction, time: number, x: Float64Array, v: Float64Array): Probe {
  const [here, there] = [new Float64Array(x.length), new Float64Array(x.length)];
  field.evaluate(time, x, v, here);
  let evaluations = 1;
  // The lesser change of the two directions, so that a jump close by is not taken for a slope.
  const slope = (evaluateAt: (nudge: number) => void, size = NUDGE): number => {
    const changes = [size, -size].map((nudge) => {
      evaluateAt(nudge);
      evaluations++;
      return maxDistance(here, there) / size;
    });
    const least = Math.min(...changes.filter(Number.isFinite));
    return Number.isFinite(least) ? least : 0;
  };
  const nudged = (vector: Float64Array, nudge: number): Float64Array => {
    const moved = vector.slice();
    for (let i = 0; i < moved.length; i++) moved[i] *= 1 + nudge * (0.5 + scattered(i)) * (i % 2 === 0 ? 1 : -1);
    return moved;
  };
  const inPosition = slope((nudge) => field.evaluate(time, nudged(x, nudge), v, there));
  const inVelocity = field.usesVelocity ? slope((nudge) => field.evaluate(time, x, nudged(v, nudge), there)) : 0;
  const inTime = field.usesTime ? slope((nudge) => field.evaluate(time * (1 + nudge), x, v, there), TIME_NUDGE) : 0;
  const lipschitz = inPosition / maxNorm(x) || 0;
  return {
    rate: v.length > 0 ? Math.sqrt(lipschitz) + (inVelocity / maxNorm(v) || 0) : lipschitz,
    noise: Number.EPSILON * (inPosition + inVelocity + inTime),
    evaluations,
  };
}
