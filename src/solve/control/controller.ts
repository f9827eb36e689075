import type { Ladder } from './ladder';

/** How much of a wish for a shorter step is expected again, and how much of it is granted after a rejection. */
const TREND = 0.7;
const RETREAT = 0.7;

/** In octaves: the most that a step grows at once, and shrinks after a rejection. */
const MOST_GROWTH = 1.6;
const MOST_RETREAT = 2;

/** In octaves a window: how fast a ceiling on the step rises at first, and the factor by which that quickens. */
const EASING = { first: 1 / 32, growth: 1.4 };

const LONGEST_WINDOW = 64;

/**
 * Chooses the rung of the coming steps, and how many to take before choosing again: the window, which grows while
 * all is calm. It reckons in rungs, which are logarithms of the step.
 */
export class Controller {
  rung: number;
  window = 1;
  /** The place on the ladder that the last window's error asked for. */
  private wished = NaN;
  wasRejected = false;
  /** After a step that did not converge, the rung that the steps stay under. It gives way slowly. */
  private ceiling = 0;
  private easing = 0;

  constructor(
    private readonly ladder: Ladder,
    firstStep: number,
    private readonly estimate: { readonly errorOrder: number; readonly aim: number },
    /** In steps: what new coefficients or a new factorisation cost, if a change of step needs them. */
    private readonly costOfARung: number,
  ) {
    this.rung = Math.max(0, Math.ceil(ladder.placeOf(firstStep)));
  }

  /** After a whole window whose largest error was this part of the bound. */
  accept(usedShare: number, isStrained: boolean, stepsLeft: number): void {
    const { rung, ladder } = this;
    const octave = ladder.rungsPerOctave;
    const wished = Math.max(rung - MOST_GROWTH * octave, rung + this.rungsFor(usedShare));
    // A wish that has been shrinking, as on the way into a close encounter, will go on doing so.
    const trend =
      this.costOfARung === 0 && this.window <= 2 && wished > this.wished ? Math.min(octave, wished - this.wished) : 0;
    this.ceiling = Math.max(0, this.ceiling - octave * this.easing);
    this.easing = Math.min(MOST_GROWTH, EASING.growth * this.easing);
    let next = Math.ceil(Math.max(this.ceiling, wished + TREND * trend));
    if (isStrained) next = Math.max(next, rung + Math.ceil(octave / 8));
    const saves = (stepsLeft * (rung - next) * Math.LN2) / octave;
    if (next < rung && !ladder.isKnown(next) && saves < this.costOfARung) next = rung;
    this.window = Math.abs(next - rung) <= 1 ? Math.min(LONGEST_WINDOW, 2 * this.window) : 1;
    this.rung = next;
    this.wished = wished;
    this.wasRejected = false;
  }

  /** After a step of this length failed, with this multiple of the bound as its error, if it came that far. */
  reject(length: number, wasFirstOfWindow: boolean, usedShare?: number): void {
    const octave = this.ladder.rungsPerOctave;
    let retreat =
      usedShare === undefined ? octave : Math.min(MOST_RETREAT * octave, RETREAT * this.rungsFor(usedShare));
    // A second rejection on the spot means that the error does not follow its order, as across a jump.
    if (wasFirstOfWindow && this.wasRejected) retreat = Math.max(retreat, octave);
    this.wished = this.ladder.placeOf(length) + retreat;
    this.rung = Math.max(this.rung + 1, Math.round(this.wished));
    this.window = wasFirstOfWindow ? 1 : Math.ceil(this.window / 2);
    this.wasRejected = true;
    if (usedShare === undefined) [this.ceiling, this.easing] = [this.rung, EASING.first];
  }

  private rungsFor(usedShare: number): number {
    const { errorOrder, aim } = this.estimate;
    return (this.ladder.rungsPerOctave * Math.log2(usedShare / aim)) / errorOrder;
  }
}
