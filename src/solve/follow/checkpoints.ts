import type { March, Span } from '../control/march';
import type { Snapshot } from '../run';
import { type Listener, stepsUntil } from './follow';

/** Keeps the state at the ends of about `count` evenly spread steps, and at the end of the last. */
export class Checkpoints implements Listener {
  readonly kept: Snapshot[] = [];
  private due = 1;

  constructor(
    private readonly span: Span,
    private readonly count: number,
  ) {}

  allow(march: March, step: number): number {
    const { start, end } = this.span;
    return stepsUntil(march, step, start + ((end - start) * this.due) / this.count);
  }

  look(march: March): void {
    const { start, end } = this.span;
    const passed = Math.floor((this.count * (march.time - start)) / (end - start) + 1e-9);
    if (passed < this.due && !march.finished) return;
    this.kept.push({ t: march.time, state: march.state() });
    this.due = passed + 1;
  }
}
