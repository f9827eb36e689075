import { tabulate } from './vector';

/** Looks per cycle of the window. A peak is wider than this. */
const LOOKS_PER_CYCLE = 3;

/**
 * The frequency, in radians per sample, of the sinusoid about a constant that best fits all these series together.
 * Unlike the peak of a Fourier transform, it is exact for a pure oscillation however little of it is seen.
 */
export function bestFittingFrequency(series: readonly (readonly number[])[]): number {
  const count = series[0].length;
  // A taper keeps other frequencies from pulling at the peak.
  const weights = tabulate(count, (n) => (2 * Math.sin((Math.PI * (n + 0.5)) / count) ** 2) / count);
  const inner = (x: readonly number[], y: readonly number[]): number =>
    weights.reduce((sum, weight, n) => sum + weight * x[n] * y[n], 0);
  const centred = (x: readonly number[]): number[] => {
    const mean = weights.reduce((sum, weight, n) => sum + weight * x[n], 0);
    return x.map((value) => value - mean);
  };
  const deviations = series.map(centred);
  const explained = (frequency: number): number => {
    // About the middle, the cosine and the sine are orthogonal.
    const waves = [Math.cos, Math.sin].map((wave) =>
      centred(tabulate(count, (n) => wave(frequency * (n - (count - 1) / 2)))),
    );
    return waves.reduce(
      (total, wave) => total + deviations.reduce((sum, x) => sum + inner(x, wave) ** 2, 0) / inner(wave, wave),
      0,
    );
  };

  const spacing = (2 * Math.PI) / (count * LOOKS_PER_CYCLE);
  const looks = tabulate(Math.floor(Math.PI / spacing) - 1, (look) => explained((look + 1) * spacing));
  const best = looks.indexOf(Math.max(...looks));
  let [low, high] = [best * spacing, (best + 2) * spacing];
  while (high - low > 1e-7 * spacing && high > spacing / 16) {
    const [middle, nudge] = [(low + high) / 2, (high - low) / 16];
    if (explained(middle - nudge) < explained(middle + nudge)) low = middle - nudge;
    else high = middle + nudge;
  }
  return high > spacing / 16 ? (low + high) / 2 : 0;
}
