import FFT from 'fft.js';

/** A transform of complex numbers, stored as pairs of real and imaginary part. Fill `input`, run, read `output`. */
export interface Transform {
  readonly input: Float64Array;
  readonly output: Float64Array;
  run(): void;
}

export function isPowerOfTwo(n: number): boolean {
  return n >= 2 && (n & (n - 1)) === 0;
}

function powerOfTwoTransform(size: number): Transform {
  const fft = new FFT(size);
  const input = new Float64Array(2 * size);
  const output = new Float64Array(2 * size);
  return { input, output, run: () => fft.transform(output, input) };
}

/** out = a times b, element by element. A sign of -1 takes the conjugate of a. */
function multiply(a: Float64Array, sign: number, b: Float64Array, out: Float64Array): void {
  for (let at = 0; at < b.length; at += 2) {
    const real = a[at];
    const imaginary = sign * a[at + 1];
    out[at] = real * b[at] - imaginary * b[at + 1];
    out[at + 1] = real * b[at + 1] + imaginary * b[at];
  }
}

/** Bluestein's method: m n = (m^2 + n^2 - (m - n)^2) / 2 turns the transform into a convolution with a chirp. */
function chirpTransform(size: number, period: number): Transform {
  const padded = 2 ** Math.ceil(Math.log2(2 * size));
  const inner = powerOfTwoTransform(padded);
  const chirp = new Float64Array(2 * size);
  for (let n = 0; n < size; n++) {
    // Reducing n^2 as a whole number keeps the angle exact to rounding.
    const angle = (Math.PI * ((n * n) % (2 * period))) / period;
    chirp[2 * n] = Math.cos(angle);
    chirp[2 * n + 1] = -Math.sin(angle);
    for (const at of [2 * n, 2 * ((padded - n) % padded)]) {
      inner.input[at] = chirp[2 * n] / padded;
      inner.input[at + 1] = -chirp[2 * n + 1] / padded;
    }
  }
  inner.run();
  // The inverse transform is the forward one between two conjugations.
  const conjugateFilter = inner.output.map((part, at) => (at % 2 === 0 ? part : -part));
  const input = new Float64Array(2 * size);
  const output = new Float64Array(2 * size);
  const run = (): void => {
    multiply(input, 1, chirp, inner.input);
    inner.input.fill(0, 2 * size);
    inner.run();
    multiply(inner.output, -1, conjugateFilter, inner.input);
    inner.run();
    multiply(inner.output, -1, chirp, output);
  };
  return { input, output, run };
}

/** output[m] = sum over n < size of input[n] exp(-2 pi i m n / period), for m < size and any whole period. */
export function fourierTransform(size: number, period = size): Transform {
  return period === size && isPowerOfTwo(size) ? powerOfTwoTransform(size) : chirpTransform(size, period);
}
