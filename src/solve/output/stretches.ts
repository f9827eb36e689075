import type { Formulas, System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';
import { Occupancy } from '../events/cells';
import { NODES } from '../events/piece';
import { Slack } from '../events/slack';
import { Surfaces } from '../events/surfaces';
import type { Hit } from '../events/watcher';
import type { Listener } from '../integrator/integrate';
import type { Integrator, Span } from '../integrator/integrator';
import type { StepPath } from '../integrator/step-path';

/** Takes some formulas along the path of every step, in stretches that end at their switches and landmarks. */
export abstract class Stretches implements Listener {
  /** Whether it has done all the work that it may, and lets the rest of the run pass. */
  isSpent = false;
  /** The formulas at the `NODES` of a piece, node by node. */
  protected readonly samples: Float64Array;
  private readonly slack: Slack;
  private readonly watchers: Surfaces[];
  private readonly values: Float64Array;
  private readonly y: Float64Array;
  private isSeated = false;

  constructor(
    private readonly formulas: Formulas,
    system: System,
    span: Span,
  ) {
    const { modes, inTime, inState, values } = formulas;
    // On the path of a step a condition on the time is one like any other.
    this.watchers = [inTime, inState].flatMap((conditions) =>
      conditions ? [new Surfaces(conditions, system, modes, false, Math.sign(span.end - span.start))] : [],
    );
    for (const watcher of this.watchers) watcher.isLenient = true;
    this.slack = new Slack(values.values, new Occupancy(values.items).roles, system.initial.length);
    this.values = new Float64Array(values.values.outputs);
    this.samples = new Float64Array(this.values.length * NODES.length);
    this.y = system.initial.slice();
  }

  /** Between two offsets of a step, with no switch. */
  protected abstract stretch(path: StepPath, from: number, to: number): void;

  /** At the end of a stretch, with the accuracy of the steps. A switch is shown from both its sides. */
  protected abstract edge(time: number, y: Float64Array): void;

  allow(): number {
    return this.isSpent ? Infinity : 1;
  }

  look(integrator: Integrator): void {
    if (this.isSpent) return;
    const { watchers, y } = this;
    const path = integrator.path!;
    if (!this.isSeated || path.followsJump) {
      for (const watcher of [...watchers, ...watchers]) watcher.settleAll(path.time, path.stepper.origin);
      this.edge(path.time, path.stepper.origin);
    }
    this.isSeated = true;
    for (let from = 0; !this.isSpent;) {
      const hit = watchers.reduce<Hit | undefined>(
        (first, one) => one.first(path, from, first?.offset ?? path.length) ?? first,
        undefined,
      );
      const to = hit?.offset ?? path.length;
      if (to > from) this.stretch(path, from, to);
      if (!hit) return this.edge(integrator.time, integrator.state());
      const { t, state } = path.crossingAt(hit);
      if (hit.how !== 'leaving') this.edge(t, state);
      (hit.watcher as Surfaces).pass(hit, hit.watcher.valuesOn(path, to)[hit.index]);
      path.stateAt(to, y);
      for (const watcher of watchers) watcher.settle(path.timeAt(to), y, 'strayed');
      this.edge(t, state);
      from = to;
    }
  }

  /** The result is overwritten by the next evaluation. */
  protected valuesAt(time: number, y: Float64Array): Float64Array {
    this.formulas.values.values.evaluate(time, y, NO_VECTOR, this.values);
    return this.values;
  }

  protected valuesOn(path: StepPath, offset: number): Float64Array {
    path.stateAt(offset, this.y);
    return this.valuesAt(path.timeAt(offset), this.y);
  }

  /** How much the error of the run may move a formula, at the end of the last piece that was sampled. */
  protected noiseOf(i: number): number {
    return 4 * this.slack.of(i, 1);
  }

  protected sample(path: StepPath, from: number, to: number): void {
    const { samples } = this;
    this.slack.moveTo(path, to);
    for (let j = 0; j < NODES.length; j++) {
      const values = this.valuesOn(path, from + (to - from) * NODES[j]);
      for (let i = 0; i < values.length; i++) samples[j * values.length + i] = values[i];
    }
  }
}
