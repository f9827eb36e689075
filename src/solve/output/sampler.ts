import { type Integrator, type Span, timeResolution } from '../integrator/integrator';
import type { Snapshot } from '../run';
import { type Listener, stepsUntil } from '../integrator/integrate';

/** The state at a time within one step after a known state. */
export type ShortStep = (integrator: Integrator, from: Snapshot, time: number) => Float64Array;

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

  allow(integrator: Integrator, step: number): number {
    this.deliver(integrator);
    if (this.next === this.times.count) return Infinity;
    const time = this.times.at(this.next);
    const isInside = this.direction * (integrator.time + step - time) > 0;
    this.stepStart = isInside ? { t: integrator.time, state: integrator.state() } : undefined;
    // Stopping a step early guards against passing the time by rounding.
    return Math.max(1, stepsUntil(integrator, step, time) - 1);
  }

  look(integrator: Integrator): void {
    this.deliver(integrator);
  }

  private deliver(integrator: Integrator): void {
    for (const { times, stepStart } = this; this.next < times.count; this.next++) {
      const t = times.at(this.next);
      const passedBy = this.direction * (integrator.time - t);
      if (passedBy < -this.slack) return;
      this.receive({
        t,
        state:
          stepStart && passedBy > this.slack
            ? (integrator.stateWithin?.(t) ?? this.shortStep(integrator, stepStart, t))
            : integrator.state(),
      });
    }
  }
}
