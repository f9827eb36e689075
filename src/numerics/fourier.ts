import { plainFourier } from './fourier-plan';

/** A transform of complex numbers, stored as pairs of real and imaginary part. Fill `input`, run, read `output`. */
export interface Transform {
  readonly input: Float64Array;
  readonly output: Float64Array;
  run(): void;
}

/** output[m] = sum over n < size of input[n] exp(-2 pi i m n / period), for m < size and any whole period. */
export function fourierTransform(size: number, period = size): Transform {
  const transform = plainFourier({ kind: 'partial', size, period });
  const input = new Float64Array(2 * size);
  const output = new Float64Array(2 * size);
  return { input, output, run: () => transform(input, output) };
}
