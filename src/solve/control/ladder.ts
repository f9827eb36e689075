/** Step lengths in a fixed ratio. Keeping to them lets coefficients and factorisations be used again. */
export class Ladder {
  private readonly lengths: (number | undefined)[] = [];

  /** Rung 0 is the longest, and the count goes up as they get shorter. */
  constructor(
    private readonly longest: number,
    readonly rungsPerOctave: number,
  ) {}

  /** Where a length lies among the rungs. It need not be on one. */
  placeOf(length: number): number {
    return this.rungsPerOctave * Math.log2(this.longest / length);
  }

  nominalLength(rung: number): number {
    return this.longest * 2 ** (-rung / this.rungsPerOctave);
  }

  isKnown(rung: number): boolean {
    return this.lengths[rung] !== undefined;
  }

  /** On first use a rung is shortened to divide what remains, so that staying on it needs no odd last step. */
  lengthOf(rung: number, remaining: number): number {
    const { lengths } = this;
    const known = lengths[rung];
    if (known !== undefined) return known;
    while (lengths.length < rung) lengths.push(undefined);
    const nominal = this.nominalLength(rung);
    const fitted = remaining / Math.ceil(remaining / nominal - 1e-9);
    return (lengths[rung] = fitted > nominal * (1 - 1 / this.rungsPerOctave) ? fitted : nominal);
  }
}
