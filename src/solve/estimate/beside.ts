import { AdaptiveIntegrator } from '../integrator/adaptive';
import type { Listener } from '../integrator/integrate';
import type { Integrator } from '../integrator/integrator';
import type { Checkpoint } from '../run';
import { type Effort, effortFor } from './effort';
import type { Checked, SecondRun } from './second-run';

/** A check in another thread. It follows the run, from one checkpoint to the next. */
export interface RemoteCheck {
  add(elapsed: number): void;
  /** Waits for it, and calls `meanwhile` every few milliseconds. Gives nothing if the thread is lost. */
  result(mostCost: number, meanwhile: (fraction: number) => void): Checked | undefined;
  stop(): void;
}

export type StartCheck = (effort: Effort) => RemoteCheck | undefined;

/** In counted nanoseconds. A thread takes about 0.1 s to start and to compile the file, so that much must be to come. */
const WORTH_A_THREAD = { done: 2e7, coming: 1e8 };

/** Starts the check beside a run of `auto`, once that proves long. */
export class CheckBeside implements Listener {
  private remote?: RemoteCheck;
  private hasTried = false;
  private seen = 0;
  private readonly sent: Checkpoint[] = [];

  constructor(
    private readonly start: StartCheck,
    private readonly checkpoints: readonly Checkpoint[],
    private readonly course: { readonly tolerance: number; readonly duration: number },
  ) {}

  allow(): number {
    return Infinity;
  }

  look(integrator: Integrator): void {
    const { checkpoints, sent, course } = this;
    if (checkpoints.length === this.seen || integrator.finished || !(integrator instanceof AdaptiveIntegrator)) return;
    this.seen = checkpoints.length;
    const { cost, elapsed, usedShare } = integrator;
    const whole = (cost * course.duration) / elapsed;
    if (!this.hasTried && cost > WORTH_A_THREAD.done && whole - cost > WORTH_A_THREAD.coming) {
      this.hasTried = true;
      this.remote = this.start(effortFor(whole, course.tolerance, usedShare));
    }
    for (const checkpoint of this.remote ? checkpoints.slice(sent.length) : []) {
      sent.push(checkpoint);
      this.remote?.add(checkpoint.elapsed);
    }
  }

  /** Once the run has finished. */
  result(mostCost: number, meanwhile: (fraction: number) => void): SecondRun | undefined {
    const checked = this.remote?.result(mostCost, meanwhile);
    return checked && { ...checked, checkpoints: [...this.sent, ...this.checkpoints.slice(-1)] };
  }
}
