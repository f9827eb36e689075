import { BandedLU } from './banded-lu';
import { dotProduct } from './vector';

/** Keeps the least-squares problem regular when corrections repeat themselves. */
const REGULARISATION = 1e-12;

/** Anderson's acceleration of x <- x + correction(x): it goes to the mix of the last iterates with the least correction. */
export class Anderson {
  /** The differences of successive corrections and of successive images, in a ring. */
  private readonly corrections: Float64Array[];
  private readonly images: Float64Array[];
  private readonly gram: Float64Array[];
  private readonly last: readonly [Float64Array, Float64Array];
  private count = 0;

  constructor(size: number, depth: number) {
    const vectors = (length: number): Float64Array[] => Array.from({ length: depth }, () => new Float64Array(length));
    [this.corrections, this.images, this.gram] = [size, size, depth].map(vectors);
    this.last = [new Float64Array(size), new Float64Array(size)];
  }

  restart(): void {
    this.count = 0;
  }

  /** Moves x to the next iterate. */
  advance(x: Float64Array, correction: Float64Array): void {
    const { corrections, images, gram } = this;
    const [lastCorrection, lastImage] = this.last;
    const used = Math.min(this.count, gram.length);
    const slot = Math.max(0, this.count++ - 1) % gram.length;
    const [difference, image] = [corrections[slot], images[slot]];
    for (let i = 0; i < x.length; i++) {
      x[i] += correction[i];
      difference[i] = correction[i] - lastCorrection[i];
      image[i] = x[i] - lastImage[i];
    }
    lastCorrection.set(correction);
    lastImage.set(x);

    const normal = new BandedLU(used, used);
    const mix = new Float64Array(used).map((_, k) => dotProduct(corrections[k], correction));
    for (let k = 0; k < used; k++) gram[k][slot] = gram[slot][k] = dotProduct(corrections[k], difference);
    for (let k = 0; k < used; k++) {
      for (let l = 0; l < used; l++) normal.add(k, l, gram[k][l] * (k === l ? 1 + REGULARISATION : 1));
    }
    normal.factor();
    normal.solve(mix);
    if (!mix.every(Number.isFinite)) return;
    for (let k = 0; k < used; k++) {
      const [share, step] = [mix[k], images[k]];
      for (let i = 0; i < x.length; i++) x[i] -= share * step[i];
    }
  }
}
