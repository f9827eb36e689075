import { fourierTransform, isPowerOfTwo } from './fourier';

/** Adds a matrix times every line of an array along one axis to `out`; or its transpose. */
export type AlongAxis = (source: Float64Array, out: Float64Array, isTransposed: boolean) => void;

/** Up to this length the plain sums are faster than two padded transforms. */
const LONGEST_DIRECT = 20;

/** The circulant matrix with this first column, on an array of `size` numbers whose axis has this stride. */
export function convolution(kernel: Float64Array, size: number, stride: number): AlongAxis {
  const { length } = kernel;
  const starts = new Int32Array(size / length).map((_, line) => (line - (line % stride)) * length + (line % stride));
  if (length <= LONGEST_DIRECT) {
    const twice = Float64Array.of(...kernel, ...kernel);
    return (source, out, isTransposed) => {
      const sign = isTransposed ? -1 : 1;
      for (const start of starts) {
        for (let j = 0; j < length; j++) {
          let sum = 0;
          for (let k = 0; k < length; k++) sum += twice[length + sign * (j - k)] * source[start + k * stride];
          out[start + j * stride] += sum;
        }
      }
    };
  }

  // With zeros after a line, a longer ring holds the kernel for every distance, forwards and backwards.
  const padded = isPowerOfTwo(length) ? length : 2 ** Math.ceil(Math.log2(2 * length - 1));
  const { input, output, run } = fourierTransform(padded);
  for (let d = 1 - length; d < length; d++) input[2 * ((d + padded) % padded)] = kernel[(d + length) % length] / padded;
  run();
  const spectrum = output.slice();
  return (source, out, isTransposed) => {
    const sign = isTransposed ? -1 : 1;
    // The kernel is real, so two lines go through together as the parts of a complex one.
    for (let line = 0; line < starts.length; line += 2) {
      const lanes = Math.min(2, starts.length - line);
      input.fill(0);
      for (let lane = 0; lane < lanes; lane++) {
        for (let k = 0, at = starts[line + lane]; k < length; k++, at += stride) input[2 * k + lane] = source[at];
      }
      run();
      // The inverse transform is the forward one between two conjugations.
      for (let at = 0; at < 2 * padded; at += 2) {
        const real = spectrum[at];
        const imaginary = sign * spectrum[at + 1];
        input[at] = real * output[at] - imaginary * output[at + 1];
        input[at + 1] = -(real * output[at + 1] + imaginary * output[at]);
      }
      run();
      for (let lane = 0; lane < lanes; lane++) {
        const conjugation = 1 - 2 * lane;
        for (let k = 0, at = starts[line + lane]; k < length; k++, at += stride) {
          out[at] += conjugation * output[2 * k + lane];
        }
      }
    }
  };
}
