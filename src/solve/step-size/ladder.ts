import { remember } from '../../numerics/memo';
import { AIM } from '../steppers/adaptive/sizes';
import type { LegRecord } from '../steppers/adaptive/stepper';
import { type Controller, retreat } from './controller';

const LONGEST_WINDOW = { calm: 64, afterRejections: 1024 };

/** Each rung on the way up is dear, so a step that uses none of its allowance grows by up to this factor. */
const MOST_FACTOR = 16;

/**
 * For a stepper whose coefficients or factors depend on the step. Lengths are rungs in a fixed ratio, so that those are
 * used again. The step goes down a rung when it is rejected, and up when all steps of a window ask for that. The window
 * doubles with each rejection, so that trying too long a step costs an ever smaller part of the run.
 */
export class LadderController implements Controller {
  /** Rung 0 is the longest. */
  private rung: number;
  private readonly lengths = new Map<number, number>();
  private span = 1;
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
    if (length >= this.propose(remaining)) this.count(1, length, ratio, remaining);
  }

  get window(): number {
    return this.span - this.taken;
  }

  acceptLeg({ taken, length, worst }: LegRecord, remaining: number): void {
    if (taken > 0) this.count(taken, length, worst, remaining);
  }

  private count(steps: number, length: number, ratio: number, remaining: number): void {
    this.worst = Math.max(this.worst, ratio);
    if ((this.taken += steps) < this.span) return;
    const factor = Math.min(MOST_FACTOR, (AIM / this.worst) ** (1 / this.order));
    const rung = Math.max(0, this.rung - Math.floor(this.rungs.perOctave * Math.log2(factor)));
    const saved = (remaining / length) * (1 - 2 ** ((rung - this.rung) / this.rungs.perOctave));
    if (rung < this.rung && (this.lengths.has(rung) || saved > this.rungs.cost)) {
      this.rung = rung;
      this.span = Math.ceil(0.7 * this.span - 0.5);
    } else this.span = Math.max(this.span, Math.min(LONGEST_WINDOW.calm, 2 * this.span));
    this.taken = this.worst = 0;
  }

  reject(length: number, ratio: number): void {
    const shorter = length * retreat(ratio, this.order, ++this.rejections);
    this.rung = Math.max(this.rung + 1, Math.round(this.placeOf(shorter)));
    if (this.rejections === 1) this.span = Math.min(LONGEST_WINDOW.afterRejections, 2 * this.span + 1);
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
