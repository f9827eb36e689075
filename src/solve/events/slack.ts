import type { Role } from '../../compile/events';
import type { VectorFunction } from '../../compile/system';
import { NO_VECTOR, scattered } from '../../numerics/vector';
import type { Path } from './path';

export type Values = Pick<VectorFunction, 'evaluate' | 'outputs'> & {
  rounding(): Pick<VectorFunction, 'evaluate'>;
};

/** How far a condition must pass a wall for that to be a crossing. */
export class Slack {
  /** By rounding alone, and with the error of the run. Each is found when it is first asked for. */
  private readonly known: Float64Array[];
  private readonly isKnown = [false, false];
  private readonly y: Float64Array;
  private readonly moved: Float64Array;
  private readonly spread: Float64Array;
  private readonly here: Float64Array;
  private readonly there: Float64Array;
  private path!: Path;
  private offset = 0;
  /** 1 for a condition that the error of the run is not to trigger: one that is reported, until it has proved a wall. */
  readonly mindsError: Uint8Array;

  constructor(
    private readonly values: Values,
    roles: readonly Role[],
    size: number,
  ) {
    [this.here, this.there, ...this.known] = [0, 1, 2, 3].map(() => new Float64Array(values.outputs));
    [this.y, this.moved, this.spread] = [0, 1, 2].map(() => new Float64Array(size));
    this.mindsError = Uint8Array.from(roles, ({ kind }) => Number(['section', 'stop', 'reset'].includes(kind)));
  }

  moveTo(path: Path, offset: number): void {
    this.path = path;
    this.offset = offset;
    this.isKnown[0] = this.isKnown[1] = false;
  }

  of(i: number, withError = this.mindsError[i]): number {
    if (!this.isKnown[withError]) this.find(withError === 1, this.known[withError]);
    this.isKnown[withError] = true;
    return this.known[withError][i];
  }

  private find(withError: boolean, out: Float64Array): void {
    const { values, y, moved, spread, here, there, path } = this;
    const time = path.timeAt(this.offset);
    path.stateAt(this.offset, y);
    values.rounding().evaluate(time, y, NO_VECTOR, out);
    for (let i = 0; i < out.length; i++) out[i] = out[i] < Infinity ? 2 * Number.EPSILON * out[i] : 0;
    if (y.length === 0) return;
    path.uncertainty(withError, spread);
    values.evaluate(time, y, NO_VECTOR, here);
    // With one pattern of signs the changes could cancel.
    for (let round = 0; round < 2; round++) {
      for (let i = 0; i < y.length; i++)
        moved[i] = y[i] + spread[i] * (0.5 + scattered(i)) * (1 - 2 * ((round * i) % 2));
      values.evaluate(time, moved, NO_VECTOR, there);
      for (let i = 0; i < out.length; i++) {
        const change = Math.abs(there[i] - here[i]);
        if (change < Infinity) out[i] += change / 2;
      }
    }
  }
}
