import { fourierTransform, type Transform } from './fourier';
import { volumeOf } from './vector';

/** The Fourier transform of real arrays of any shape. Spectra are pairs of real and imaginary part. */
export class GridTransform {
  readonly points: number;
  /** For each wave, the one with the opposite wave numbers, whose coefficient is the conjugate. */
  readonly mirror: Int32Array;
  private readonly axes: readonly { readonly length: number; readonly stride: number; readonly transform: Transform }[];
  private readonly work: Float64Array;

  constructor(shape: readonly number[], transformOf: (length: number) => Transform = fourierTransform) {
    this.points = volumeOf(shape);
    this.axes = shape.map((length, axis) => ({
      length,
      stride: volumeOf(shape.slice(axis + 1)),
      transform: transformOf(length),
    }));
    this.mirror = new Int32Array(this.points).map((_, point) => this.between(point, 0));
    this.work = new Float64Array(2 * this.points);
  }

  /** The point that lies as far from the first of the grid as `to` lies from `from`. */
  between(from: number, to: number): number {
    return this.axes.reduce((point, { length, stride }) => {
      const distance = (Math.floor(to / stride) - Math.floor(from / stride)) % length;
      return point + ((distance + length) % length) * stride;
    }, 0);
  }

  /** Two arrays at a time go through one complex transform. */
  forward(arrays: readonly Float64Array[], spectra: readonly Float64Array[]): void {
    const { points, mirror, work } = this;
    for (let pair = 0; pair < arrays.length; pair += 2) {
      const [a, b] = [arrays[pair], arrays.at(pair + 1)];
      const [ofA, ofB] = [spectra[pair], spectra[pair + 1]];
      for (let point = 0; point < points; point++) {
        work[2 * point] = a[point];
        work[2 * point + 1] = b ? b[point] : 0;
      }
      this.run();
      for (let at = 0; at < 2 * points; at += 2) {
        const opposite = 2 * mirror[at / 2];
        ofA[at] = (work[at] + work[opposite]) / 2;
        ofA[at + 1] = (work[at + 1] - work[opposite + 1]) / 2;
        if (!b) continue;
        ofB[at] = (work[at + 1] + work[opposite + 1]) / 2;
        ofB[at + 1] = (work[opposite] - work[at]) / 2;
      }
    }
  }

  inverse(spectra: readonly Float64Array[], arrays: readonly Float64Array[]): void {
    const { points, work } = this;
    for (let pair = 0; pair < arrays.length; pair += 2) {
      const [a, b] = [arrays[pair], arrays.at(pair + 1)];
      const [ofA, ofB] = [spectra[pair], spectra[pair + 1]];
      // The inverse transform is the forward one between two conjugations.
      for (let at = 0; at < 2 * points; at += 2) {
        work[at] = ofA[at] - (b ? ofB[at + 1] : 0);
        work[at + 1] = -ofA[at + 1] - (b ? ofB[at] : 0);
      }
      this.run();
      for (let point = 0; point < points; point++) {
        a[point] = work[2 * point] / points;
        if (b) b[point] = -work[2 * point + 1] / points;
      }
    }
  }

  private run(): void {
    const { points, work } = this;
    for (const { length, stride, transform } of this.axes) {
      const { input, output } = transform;
      for (let line = 0; line < points / length; line++) {
        const start = 2 * ((line - (line % stride)) * length + (line % stride));
        for (let k = 0, at = start; k < 2 * length; k += 2, at += 2 * stride) {
          input[k] = work[at];
          input[k + 1] = work[at + 1];
        }
        transform.run();
        for (let k = 0, at = start; k < 2 * length; k += 2, at += 2 * stride) {
          work[at] = output[k];
          work[at + 1] = output[k + 1];
        }
      }
    }
  }
}
