import { remember } from '../../numerics/memo';
import { AIM, type Controller, MOST_FACTOR, retreat } from './controller';

const LONGEST_WINDOW = 1024;

/**
 * For a stepper whose coefficients or factors depend on the step. Lengths are rungs in a fixed ratio, so that those are
 * used again. The step goes down a rung when it is rejected, and up when all steps of a window ask for that. The window
 * doubles with each rejection, so that trying too long a step costs an ever smaller part of the run.
 */
export class LadderController implements Controller {
  /** Rung 0 is the longest. */
  private rung: number;
  private readonly lengths = new Map<number, number>();
  private window = 1;
  private taken = 0;
  private worst = 0;
  private rejections = 0;

  constructor(
    first: number,
    private readonly order: number,
    private readonly longest: number,
    /** The cost of a new rung is in steps. */
    private readonly rungs: { readonly perOctave: number; readonly cost: number },
  ) {
    this.rung = this.rungBelow(first);
  }

  /** On first use a rung is shortened to divide what remains, so that staying on it needs no odd last step. */
  propose(remaining: number): number {
    return (
      this.lengths.get(this.rung) ??
      remember(this.lengths, this.rung, () => {
        const nominal = this.longest * 2 ** (-this.rung / this.rungs.perOctave);
        const fitted = remaining / Math.ceil(remaining / nominal - 1e-9);
        return fitted > nominal * 2 ** (-1 / (2 * this.rungs.perOctave)) ? fitted : nominal;
      })
    );
  }

  accept(length: number, ratio: number, remaining: number): void {
    this.rejections = 0;
    if (length < this.propose(remaining)) return;
    this.worst = Math.max(this.worst, ratio);
    if (++this.taken < this.window) return;
    const factor = Math.min(MOST_FACTOR, (AIM / this.worst) ** (1 / this.order));
    const rung = Math.max(0, this.rung - Math.floor(this.rungs.perOctave * Math.log2(factor)));
    const saved = (remaining / length) * (1 - 2 ** ((rung - this.rung) / this.rungs.perOctave));
    if (rung < this.rung && (this.lengths.has(rung) || saved > this.rungs.cost)) {
      this.rung = rung;
      this.window = Math.ceil(0.7 * this.window - 0.5);
    }
    this.taken = this.worst = 0;
  }

  reject(length: number, ratio: number): void {
    const shorter = length * retreat(ratio, this.order, ++this.rejections);
    this.rung = Math.max(this.rung + 1, Math.round(this.placeOf(shorter)));
    if (this.rejections === 1) this.window = Math.min(LONGEST_WINDOW, 2 * this.window + 1);
    this.taken = this.worst = 0;
  }

  limit(length: number): void {
    this.rung = Math.max(this.rung, this.rungBelow(length));
  }

  private placeOf(length: number): number {
    return this.rungs.perOctave * Math.log2(this.longest / length);
  }

  private rungBelow(length: number): number {
    return Math.max(0, Math.ceil(this.placeOf(length) - 1e-9));
  }
}
