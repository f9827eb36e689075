import type { Extent } from '../../src/views/view-settings';

/** Closer than this part of their size, the ends of an axis could not be labelled apart. */
const FINEST = 1e-11;

/** A part of an extent, given in shares of it. Shares beyond 0 and 1 widen or move it. */
export function partOf({ min, max }: Extent, from: number, to: number): Extent {
  const [one, other] = [from, to].map((share) => min + share * (max - min));
  const part = { min: Math.min(one, other), max: Math.max(one, other) };
  const length = part.max - part.min;
  return length > FINEST * Math.max(-part.min, part.max) && Number.isFinite(length) ? part : { min, max };
}

/** Moves an extent inside the bounds. Nothing if it is as long as they are. */
export function keptWithin({ min, max }: Extent, bounds: Extent): Extent | undefined {
  const length = max - min;
  if (length >= (bounds.max - bounds.min) * (1 - 1e-9)) return undefined;
  if (min < bounds.min) return { min: bounds.min, max: bounds.min + length };
  return max > bounds.max ? { min: bounds.max - length, max: bounds.max } : { min, max };
}
