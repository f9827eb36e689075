import { AIM, LEAST_RETREAT, MOST_FACTOR } from '../steppers/adaptive/sizes';
import type { LegRecord } from '../steppers/adaptive/stepper';

/** Chooses the length of the next step from the errors of the last ones, each as a ratio to what was allowed. */
export interface Controller {
  /** The next length, where this much of the run remains. */
  propose(remaining: number): number;
  accept(length: number, ratio: number, remaining: number): void;
  /** The steps that a leg may take before the controller must hear of them. */
  readonly window: number;
  acceptLeg(record: LegRecord, remaining: number): void;
  /** The ratio is NaN if the attempt gave no estimate. */
  reject(length: number, ratio: number): void;
  /** Takes no longer step than this next. */
  limit(length: number): void;
}

/** How much a step shrinks after a rejection. A second one shows that the error does not follow its order. */
export function retreat(ratio: number, order: number, rejections: number): number {
  const usual = Number.isNaN(ratio)
    ? 1 / 2
    : Math.max(1 / MOST_FACTOR, Math.min(LEAST_RETREAT, (AIM / ratio) ** (1 / order)));
  return Math.min(usual, Math.max(1 / 16, 2 ** (1 - rejections)));
}

/**
 * For steps of any length: the lesser of the elementary proposal h (aim/err)^(1/k) and Gustafsson's predictive one,
 * which carries on the trend of the last two steps (Hairer and Wanner 1996, IV.8.25).
 */
export class PredictiveController implements Controller {
  readonly window = 256;
  /** What the last step asked for, and the rejections since. */
  private wanted = NaN;
  private rejections = 0;

  constructor(
    private length: number,
    private readonly order: number,
  ) {}

  propose(): number {
    return this.length;
  }

  accept(length: number, ratio: number): void {
    const factor = ratio > 0 ? Math.exp(Math.log(AIM / ratio) / this.order) : Infinity;
    // A step that was cut short says nothing of longer ones, unless its error is large already.
    if (length < this.length && factor >= 1) return;
    const wanted = length * Math.min(factor, MOST_FACTOR);
    const trend = wanted < this.wanted ? Math.max(1 / 2, wanted / this.wanted) : 1;
    this.length = Math.min(wanted * trend, this.rejections > 0 ? length : Infinity);
    this.wanted = factor < MOST_FACTOR ? wanted : NaN;
    this.rejections = 0;
  }

  /** An explicit leg has followed the same rule by itself. */
  acceptLeg({ length }: LegRecord): void {
    this.length = length;
    this.wanted = NaN;
  }

  reject(length: number, ratio: number): void {
    this.length = length * retreat(ratio, this.order, ++this.rejections);
  }

  limit(length: number): void {
    this.length = Math.min(this.length, length);
  }
}
