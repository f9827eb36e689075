import { GOLDEN } from '../../numerics/vector';
import { type Listener, stepsUntil } from '../integrator/integrate';
import type { Integrator, Span } from '../integrator/integrator';
import type { Checkpoint } from '../run';

/** Early on, each checkpoint is this many times as far as the last, since chaos may end trust in a long run's first moments. */
const EARLY = { ratio: 1.5, ofSpacing: 1 / 64 };

/** Where the end is not known, the checkpoints that are kept reach back to e^-4 of the time so far. */
const REACH_BACK = 4;

/** Keeps the state at the ends of about `count` steps, which no period keeps step with, and of some more early ones. */
export class Checkpoints implements Listener {
  readonly kept: Checkpoint[] = [];
  /** As a part of the span. */
  private due: number;

  constructor(
    private readonly span: Span,
    private readonly count: number,
    private readonly mayStop = false,
  ) {
    this.due = mayStop ? 0 : EARLY.ofSpacing / count;
  }

  allow(integrator: Integrator, step: number): number {
    const { start, end } = this.span;
    return stepsUntil(integrator, step, start + (end - start) * this.due);
  }

  look(integrator: Integrator): void {
    const { count, kept, span } = this;
    const passed = integrator.elapsed / Math.abs(span.end - span.start);
    // At an event a second run may be just before the jump, or just after it.
    if (passed + 1e-12 < this.due || integrator.path?.endsAtEvent) return;
    this.keep(integrator);
    if (this.mayStop && kept.length > count) kept.shift();
    const slot = Math.floor(count * passed) + 1;
    const even = (slot + ((slot * slot * GOLDEN) % 1)) / count;
    this.due = this.mayStop ? passed * (1 + REACH_BACK / count) : Math.min(EARLY.ratio * passed, even);
  }

  finish(integrator: Integrator): void {
    if (!integrator.finished) return;
    if (this.kept.at(-1)?.elapsed === integrator.elapsed) this.kept.pop();
    this.keep(integrator);
  }

  private keep(integrator: Integrator): void {
    this.kept.push({ t: integrator.time, elapsed: integrator.elapsed, state: integrator.state() });
  }
}
