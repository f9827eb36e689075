import type { Integrator } from '../integrator/integrator';
import type { Snapshot } from '../run';
import type { Listener } from '../integrator/integrate';

/** Points inside one step. */
export interface TrailDensity {
  readonly most: number;
  /** For a collocation method, whose steps are long, if oscillations do not ask for more. */
  readonly forSmoothness: number;
}

/**
 * Shows the whole state y at the end of each step and at points inside it. The inner points are cheap, and good for a
 * picture.
 */
export abstract class Trail implements Listener {
  hasSeenEnough = false;
  /** Above 1, this many steps pass unseen. */
  protected stride = 1;
  /** Whether the steps are known to need no inner points. */
  protected isPlain = false;
  private step = 0;
  private elapsed = 0;
  private readonly inner: Float64Array;

  constructor(
    from: Snapshot,
    private readonly density: TrailDensity,
  ) {
    this.inner = from.state.slice();
  }

  /** The state is overwritten afterwards. */
  protected abstract visit(time: number, state: Float64Array): void;

  allow(integrator: Integrator, step: number): number {
    this.elapsed = integrator.elapsed;
    this.step = step;
    return this.stride;
  }

  look(integrator: Integrator, from: number): void {
    const { step, inner } = this;
    const end = { t: integrator.time, state: integrator.state() };
    const wanted = integrator.denseOutput?.pointsWanted(this.density.forSmoothness) ?? 0;
    const count = Math.min(wanted, this.density.most);
    const covered = integrator.elapsed - this.elapsed;
    const isOneStep = covered <= Math.abs(step) * (1 + 1e-6) + 4 * Number.EPSILON * integrator.elapsed;
    this.isPlain = count < 2;
    if (isOneStep && !this.isPlain) {
      integrator.denseOutput?.trace({ count, even: 4 * count >= wanted, withVelocity: true }, (theta, x, v) => {
        inner.set(x);
        inner.set(v, x.length);
        this.visit(from + theta * step, inner);
      });
    }
    this.visit(end.t, end.state);
  }
}
