import { fourierTransform } from './fourier';
import { tabulate } from './vector';

/** Row l of this matrix integrates the trigonometric interpolant of an even count of samples from 0 to node l. */
export function fourierIntegration(count: number, period: number): Float64Array[] {
  const sines = tabulate(count, (m) => Math.sin((2 * Math.PI * m) / count));
  const g = tabulate(count, (m) => {
    let sum = 0;
    for (let k = count / 2 - 1; k >= 1; k--) sum += sines[(k * m) % count] / k;
    return (period * sum) / (Math.PI * count);
  });
  return tabulate(count, (l) =>
    new Float64Array(count).map((_, j) =>
      l === 0 ? 0 : (period * l) / count ** 2 + g[(l - j + count) % count] + g[j],
    ),
  );
}

/** The interpolant of periodic samples: the sum of cosines[k] cos(k x) + sines[k] sin(k x) over a period of 2 pi. */
export interface FourierSeries {
  readonly cosines: readonly number[];
  readonly sines: readonly number[];
}

export function fourierSeries(samples: readonly number[]): FourierSeries {
  const count = samples.length;
  const { input, output, run } = fourierTransform(count);
  samples.forEach((sample, j) => (input[2 * j] = sample));
  run();
  const factor = (k: number): number => (k === 0 || 2 * k === count ? 1 : 2) / count;
  return {
    cosines: tabulate(count / 2 + 1, (k) => factor(k) * output[2 * k]),
    sines: tabulate(count / 2 + 1, (k) => -factor(k) * output[2 * k + 1]),
  };
}

export function seriesAt({ cosines, sines }: FourierSeries, x: number): number {
  return cosines.reduce((sum, cosine, k) => sum + cosine * Math.cos(k * x) + sines[k] * Math.sin(k * x), 0);
}

export function amplitudesOf({ cosines, sines }: FourierSeries): number[] {
  return cosines.map((cosine, k) => Math.hypot(cosine, sines[k]));
}
