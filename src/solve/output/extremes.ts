import type { Sweep, System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';
import { NODES, Piece } from '../events/piece';
import { Surfaces } from '../events/surfaces';
import type { Hit } from '../events/watcher';
import type { Listener } from '../integrator/integrate';
import type { Integrator, Span } from '../integrator/integrator';
import type { StepPath } from '../integrator/step-path';

/** A piece is halved until its polynomial is this good beside its range, which puts a peak's height right to 1e-12. */
const RESOLVED = 1e-6;
const MOST_DEPTH = 24;
/** For each period in a step. */
const MOST_HALVINGS = 256;
/** A piece that is all rounding is never resolved, so halving ends where it gains nothing on this scale. */
const NEGLIGIBLE = 1e-13;
/** A peak on the dense output is worth a shorter step if it comes within this part of the piece's range of the best. */
const CLOSE = 1e-3;

/** The greatest values of some quantities, each times a sign, over the path of every step. Their switches are solved. */
export class Extremes implements Listener {
  private readonly watchers: Surfaces[];
  private readonly piece = new Piece();
  private readonly samples: Float64Array;
  private readonly values: Float64Array;
  private readonly y: Float64Array;
  /** The largest magnitude of each quantity so far. */
  private readonly sizes: Float64Array;
  private isSeated = false;
  /** Those that this step may still have. */
  private halvings = 0;

  /** A sign of 0 leaves a quantity out. `best` is raised as the run goes. */
  constructor(
    private readonly quantities: ReturnType<Sweep['frozen']>,
    system: System,
    span: Span,
    private readonly signs: readonly number[],
    private readonly best: number[],
  ) {
    const { modes, inTime, inState } = quantities;
    // On the path of a step a condition on the time is one like any other.
    this.watchers = [inTime, inState].flatMap((conditions) =>
      conditions ? [new Surfaces(conditions, system, modes, false, Math.sign(span.end - span.start))] : [],
    );
    this.samples = new Float64Array(signs.length * NODES.length);
    this.values = new Float64Array(signs.length);
    this.sizes = Float64Array.from(best, (value) => Math.abs(value) || 0);
    this.y = system.initial.slice();
  }

  allow(): number {
    return 1;
  }

  look(integrator: Integrator): void {
    const { watchers, y } = this;
    const path = integrator.path!;
    if (!this.isSeated || path.followsJump) {
      for (const watcher of [...watchers, ...watchers]) watcher.settleAll(path.time, path.stepper.origin);
      this.take(path.time, path.stepper.origin);
    }
    this.isSeated = true;
    this.halvings = MOST_HALVINGS * (1 + (path.stepper.periods?.() ?? 0));
    for (let from = 0; ;) {
      const hit = watchers.reduce<Hit | undefined>(
        (first, one) => one.first(path, from, first?.offset ?? path.length) ?? first,
        undefined,
      );
      const to = hit?.offset ?? path.length;
      if (to > from) this.search(path, from, to, 0);
      if (!hit) return this.take(integrator.time, integrator.state());
      // Both sides of a switch count, as each is a limit of values that are taken.
      const edge = path.crossingAt(hit);
      if (hit.how !== 'leaving') this.take(edge.t, edge.state);
      (hit.watcher as Surfaces).pass(hit, hit.watcher.valuesOn(path, to)[hit.index]);
      path.stateAt(to, y);
      for (const watcher of watchers) watcher.settle(path.timeAt(to), y, 'strayed');
      this.take(edge.t, edge.state);
      from = to;
    }
  }

  private evaluate(time: number, y: Float64Array): Float64Array {
    this.quantities.values.values.evaluate(time, y, NO_VECTOR, this.values);
    return this.values;
  }

  private take(time: number, y: Float64Array): void {
    const { signs, best } = this;
    this.evaluate(time, y).forEach((value, i) => (best[i] = signs[i] * value > best[i] ? signs[i] * value : best[i]));
  }

  private search(path: StepPath, from: number, to: number, depth: number): void {
    const { signs, samples, piece, best, y, sizes } = this;
    const at = (u: number): Float64Array => {
      path.stateAt(from + (to - from) * u, y);
      return this.evaluate(path.timeAt(from + (to - from) * u), y);
    };
    NODES.forEach((u, j) => at(u).forEach((value, i) => (samples[j * signs.length + i] = signs[i] * value)));
    const peaks: number[] = [];
    for (let i = 0; i < signs.length; i++) {
      piece.load(samples, i, signs.length);
      const range = piece.high - piece.low;
      if (!(range > 0) || piece.undefinedCount > 0) continue;
      sizes[i] = Math.max(sizes[i], Math.abs(piece.high), Math.abs(piece.low));
      const error = piece.error();
      if (error < CLOSE * range && piece.high + range < best[i]) continue;
      if (error > RESOLVED * range && error > NEGLIGIBLE * sizes[i] && depth < MOST_DEPTH && this.halvings-- > 0) {
        this.search(path, from, (from + to) / 2, depth + 1);
        return this.search(path, (from + to) / 2, to, depth + 1);
      }
      for (const u of piece.turningPoints()) {
        const height = signs[i] * at(u)[i];
        if (height + CLOSE * range > best[i] && height + CLOSE * range >= piece.high)
          peaks.push(from + (to - from) * u);
      }
    }
    for (const offset of peaks) this.take(path.timeAt(offset), path.exactlyAt(offset));
  }
}
