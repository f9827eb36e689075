/**
 * At most about `count` round values within a range, at any scale. Chart.js gives up below a spacing of 1e-14, which
 * a problem in SI units soon reaches.
 */
export function roundTicks(min: number, max: number, count: number, step?: number): number[] {
  const least = max / count - min / count;
  const decade = 10 ** Math.floor(Math.log10(least));
  const spacing = step ?? decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  // The slack keeps a tick that rounding would push just outside.
  const [first, last] = [Math.ceil(min / spacing - 1e-9), Math.floor(max / spacing + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_tick, index) => (first + index) * spacing);
}
