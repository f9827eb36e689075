import type { Method } from '../../methods/method';
import { tabulate } from '../../numerics/vector';
import { type Integrator, type Span, timeResolution } from '../integrator/integrator';
import type { Snapshot } from '../run';
import type { Listener } from '../integrator/integrate';

/** The state at a time within one step after a known state. What that takes is added to `spent`. */
export type ShortStep = (
  of: { readonly method: Method },
  from: Float64Array,
  time: number,
  step: number,
  spent?: { evaluations: number; iterations: number },
) => Float64Array;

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

/** After the start and up to the end. No two gaps are equal, so no period keeps step with them, and they crowd where errors mostly peak. */
export function unevenTimes({ start, end }: Span, count: number): number[] {
  const inner = tabulate(count - 1, (look) => start + (end - start) * Math.sin((Math.PI * (look + 1)) / (2 * count)));
  return [...inner, end];
}

/** Dense output. A time inside a step is reached by a shorter step from the same start, which leaves the run as it is. */
export class Sampler implements Listener {
  private next = 0;
  private stepStart?: Snapshot;
  private readonly slack: number;

  constructor(
    private readonly span: Span,
    private readonly times: Times,
    private readonly shortStep: ShortStep,
    private readonly receive: (sample: Snapshot) => void,
  ) {
    this.slack = 4 * Number.EPSILON * Math.abs(span.end - span.start);
  }

  allow(integrator: Integrator, step: number): number {
    this.deliver(integrator, this.slack);
    if (this.next === this.times.count) return Infinity;
    const ahead = (this.elapsedAt(this.next) - integrator.elapsed) / Math.abs(step);
    this.stepStart = ahead < 1 && !integrator.path ? { t: integrator.time, state: integrator.state() } : undefined;
    // Stopping a step early guards against passing the time by rounding.
    return Math.max(1, Math.floor(ahead + 1e-9) - 1);
  }

  /** At the time of an event the state is the one after it. */
  look(integrator: Integrator): void {
    this.deliver(integrator, integrator.path?.endsAtEvent ? -this.slack : this.slack);
  }

  /** The time of a stop is rounded, and may lie just beyond it. */
  finish(integrator: Integrator): void {
    this.deliver(integrator, 4 * timeResolution(this.span));
  }

  private elapsedAt(index: number): number {
    const { start, end } = this.span;
    return Math.sign(end - start) * (this.times.at(index) - start);
  }

  private deliver(integrator: Integrator, slack: number): void {
    for (const { times, stepStart } = this; this.next < times.count; this.next++) {
      const [t, elapsed] = [times.at(this.next), this.elapsedAt(this.next)];
      const passedBy = integrator.elapsed - elapsed;
      if (passedBy < -slack) return;
      const isInside = passedBy > slack && integrator.elapsed > 0;
      const inside =
        isInside &&
        (integrator.stateWithin?.(elapsed) ??
          (stepStart && this.shortStep(integrator, stepStart.state, stepStart.t, t - stepStart.t)));
      this.receive({ t, state: inside || integrator.state() });
    }
  }
}
