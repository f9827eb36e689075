import type { System } from '../compile/system';
import { Trail, type TrailDensity } from '../solve/output/trail';
import type { Replay } from '../solve/replay';
import type { Run } from '../solve/run';
import { seriesReader } from './series';
import type { Series } from './types';

const LONGEST_STRIDE = 4096;

/** A trail of some series that passes over steps while these move by much less than a pace: a part of their range. */
export abstract class PacedTrail extends Trail {
  private readonly read: ReturnType<typeof seriesReader>;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly previous: Float64Array;
  private readonly direction: number;

  constructor(
    system: System,
    run: Run,
    protected readonly again: Replay,
    series: readonly Series[],
    density: TrailDensity,
    private readonly pace: number,
  ) {
    super(again.from, density);
    this.read = seriesReader(system, series);
    this.previous = this.read(again.from.t, again.from.state).slice();
    [this.low, this.high] = [this.previous.slice(), this.previous.slice()];
    const { start, end } = again.span;
    this.direction = Math.sign(end - start);
    for (const { t, state } of run.checkpoints?.states ?? [])
      if ((t - start) * (end - t) >= 0) this.movedTo(this.read(t, state));
    this.previous.set(this.read(again.from.t, again.from.state));
  }

  /** `moved` is the largest change since the last point, in paces. */
  protected abstract take(time: number, values: Float64Array, moved: number): void;

  /** Hands on the first point, if it lies in the part. */
  begin(): this {
    this.visit(this.again.from.t, this.again.from.state);
    return this;
  }

  protected visit(time: number, state: Float64Array): void {
    const { start, end } = this.again.span;
    const values = this.read(time, state);
    const moved = this.movedTo(values) / this.pace;
    // Points inside steps move little too, but then the steps are long and must all be seen.
    if (moved < 1 / 4 && this.isPlain) this.stride = Math.min(LONGEST_STRIDE, 2 * this.stride);
    else if (moved > 1) this.stride = Math.ceil(this.stride / (2 * moved));
    if (this.direction * (time - start) >= 0 && this.direction * (end - time) >= 0) this.take(time, values, moved);
  }

  private movedTo(values: Float64Array): number {
    const { low, high, previous } = this;
    let moved = 0;
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) continue;
      if (!(values[i] >= low[i])) low[i] = values[i];
      if (!(values[i] <= high[i])) high[i] = values[i];
      moved = Math.max(moved, Math.abs(values[i] - previous[i]) / (high[i] - low[i]) || 0);
      previous[i] = values[i];
    }
    return moved;
  }
}
