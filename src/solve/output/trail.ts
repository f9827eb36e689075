import type { Integrator } from '../integrator/integrator';
import type { Snapshot } from '../run';
import type { Listener } from '../integrator/integrate';
import type { ShortStep } from './sampler';

/** Points inside one step. */
export interface TrailDensity {
  readonly most: number;
  /** For a collocation method, whose steps are long, if oscillations do not ask for more. */
  readonly forSmoothness: number;
}

/** The steps that `stateAt` reaches back over. */
const KEPT_STEPS = 3;

/**
 * Shows the whole state y at the end of each step and at points inside it. The inner points are cheap, and good for a
 * picture or for finding where to look; `stateAt` has the method's accuracy.
 */
export abstract class Trail implements Listener {
  hasSeenEnough = false;
  /** Above 1, this many steps pass unseen. */
  protected stride = 1;
  /** Whether the steps are known to need no inner points. */
  protected isPlain = false;
  protected integrator!: Integrator;
  /** The states at the ends of the latest steps, the last one last. */
  protected readonly ends: Snapshot[];
  private step = 0;
  private readonly inner: Float64Array;

  constructor(
    from: Snapshot,
    private readonly density: TrailDensity,
    private readonly shortStep?: ShortStep,
  ) {
    this.ends = [from];
    this.inner = from.state.slice();
  }

  /** The state is overwritten afterwards. */
  protected abstract visit(time: number, state: Float64Array): void;

  /** For a step that the method has no points in. */
  protected visitPlainStep?(from: number, step: number): void;

  allow(_march: Integrator, step: number): number {
    this.step = step;
    return this.stride;
  }

  look(integrator: Integrator, from: number): void {
    const { step, ends, inner } = this;
    const end = { t: integrator.time, state: integrator.state() };
    this.integrator = integrator;
    if (ends.push(end) > KEPT_STEPS + 1) ends.shift();
    const wanted = integrator.curve?.pointsWanted(this.density.forSmoothness) ?? 0;
    const count = Math.min(wanted, this.density.most);
    const isOneStep = Math.abs(end.t - from) < 1.5 * Math.abs(step);
    this.isPlain = count < 2;
    if (isOneStep && this.isPlain) this.visitPlainStep?.(from, end.t - from);
    else if (isOneStep) {
      integrator.curve?.trace({ count, even: 4 * count >= wanted, withVelocity: true }, (theta, x, v) => {
        inner.set(x);
        inner.set(v, x.length);
        this.visit(from + theta * step, inner);
      });
    }
    this.visit(end.t, end.state);
  }

  /** At a time within the latest steps, or within those of `ends` as they once were. */
  protected stateAt(time: number, ends: readonly Snapshot[] = this.ends): Float64Array {
    const start = ends.findLast(({ t }) => (time - t) * this.step >= 0) ?? ends[0];
    return start.t === time || !this.shortStep ? start.state : this.shortStep(this.integrator, start, time);
  }
}
