import type { Integrator, Span } from '../integrator/integrator';
import type { Snapshot } from '../run';
import { type Listener, stepsUntil } from '../integrator/integrate';

/** Early on, each checkpoint is this many times as far as the last, since chaos may end trust in a long run's first moments. */
const EARLY = { ratio: 1.5, ofSpacing: 1 / 64 };

/** Keeps the state at the ends of about `count` evenly spread steps, of some more early ones, and of the last. */
export class Checkpoints implements Listener {
  readonly kept: Snapshot[] = [];
  /** As a part of the span. */
  private due: number;

  constructor(
    private readonly span: Span,
    private readonly count: number,
  ) {
    this.due = EARLY.ofSpacing / count;
  }

  allow(integrator: Integrator, step: number): number {
    const { start, end } = this.span;
    return stepsUntil(integrator, step, start + (end - start) * this.due);
  }

  look(integrator: Integrator): void {
    const { start, end } = this.span;
    const passed = (integrator.time - start) / (end - start) + 1e-12;
    if (passed < this.due && !integrator.finished) return;
    this.kept.push({ t: integrator.time, state: integrator.state() });
    this.due = Math.min(EARLY.ratio * passed, (Math.floor(this.count * passed) + 1) / this.count);
  }
}
