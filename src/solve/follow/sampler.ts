import { type March, type Span, timeResolution } from '../control/march';
import type { Snapshot } from '../run';
import { type Listener, stepsUntil } from './follow';

/** The state at a time within one step after a known state. */
export type ShortStep = (march: March, from: Snapshot, time: number) => Float64Array;

export interface Times {
  readonly count: number;
  at(index: number): number;
}

export function listedTimes(times: readonly number[]): Times {
  return { count: times.length, at: (index) => times[index] };
}

export function evenTimes({ start, end }: Span, count: number): Times {
  return { count, at: (index) => (index === count - 1 ? end : start + ((end - start) * index) / (count - 1)) };
}

/** Dense output. A time inside a step is reached by a shorter step from the same start, which leaves the run as it is. */
export class Sampler implements Listener {
  private next = 0;
  private stepStart?: Snapshot;
  private readonly slack: number;
  private readonly direction: number;

  constructor(
    span: Span,
    private readonly times: Times,
    private readonly shortStep: ShortStep,
    private readonly receive: (sample: Snapshot) => void,
  ) {
    this.slack = 4 * timeResolution(span);
    this.direction = Math.sign(span.end - span.start);
  }

  allow(march: March, step: number): number {
    this.deliver(march);
    if (this.next === this.times.count) return Infinity;
    const time = this.times.at(this.next);
    const isInside = this.direction * (march.time + step - time) > 0;
    this.stepStart = isInside ? { t: march.time, state: march.state() } : undefined;
    // Stopping a step early guards against passing the time by rounding.
    return Math.max(1, stepsUntil(march, step, time) - 1);
  }

  look(march: March): void {
    this.deliver(march);
  }

  private deliver(march: March): void {
    for (const { times, stepStart } = this; this.next < times.count; this.next++) {
      const t = times.at(this.next);
      const passedBy = this.direction * (march.time - t);
      if (passedBy < -this.slack) return;
      this.receive({
        t,
        state:
          stepStart && passedBy > this.slack
            ? (march.stateWithin?.(t) ?? this.shortStep(march, stepStart, t))
            : march.state(),
      });
    }
  }
}
