import { remember } from '../../numerics/memo';

/** Step lengths in a fixed ratio. Keeping to them lets coefficients and factorisations be used again. */
export class Ladder {
  private readonly lengths = new Map<number, number>();

  /** Rung 0 is the longest, and the others have negative numbers. */
  constructor(
    private readonly longest: number,
    readonly rungsPerOctave: number,
  ) {}

  /** The highest rung that is not longer than this. */
  rungBelow(length: number): number {
    return Math.min(0, Math.floor(this.rungsPerOctave * Math.log2(length / this.longest)));
  }

  nominal(rung: number): number {
    return this.longest * 2 ** (rung / this.rungsPerOctave);
  }

  isKnown(rung: number): boolean {
    return this.lengths.has(rung);
  }

  /** On first use a rung is shortened to divide what remains, so that staying on it needs no odd last step. */
  lengthOf(rung: number, remaining: number): number {
    return remember(this.lengths, rung, () => {
      const nominal = this.nominal(rung);
      const fitted = remaining / Math.ceil(remaining / nominal - 1e-9);
      return fitted > 0.9 * nominal ? fitted : nominal;
    });
  }
}
