import type { Trace } from '../../src/solve/run';
import { formatNumber } from '../format';

/** An error that grows in proportion to the time doubles in the second half, and a random walk grows by about 1.4. */
const LEVEL = 1.25;
const ROUNDING = 100 * Number.EPSILON;

/** Tells a bounded error from a drift, by its size in the two halves of the time. */
export function trendOf({ t, min, max }: Trace, start = 0): string | undefined {
  const largest = [0, 0];
  t.forEach((time, at) => {
    const half = Number((time - t[0]) / (t[t.length - 1] - t[0]) > 1 / 2);
    largest[half] = Math.max(largest[half], -min[at], max[at]);
  });
  const growth = largest[1] / largest[0];
  if (!Number.isFinite(growth)) return undefined;
  if (Math.max(...largest) < ROUNDING * Math.abs(start)) return 'rounding';
  return growth <= LEVEL ? 'level' : `growing ×${formatNumber(growth, 2)}`;
}

export function sizeOfChange(drift: number): string {
  if (!Number.isFinite(drift)) return 'not finite';
  return drift === 0 ? 'zero throughout' : `up to ${formatNumber(drift, 2)}`;
}
