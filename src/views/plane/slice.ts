import type { System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';
import type { Snapshot } from '../../solve/run';
import type { Path, Series } from '../types';
import type { Box } from '../view-settings';

/** In the place of a series: the time itself. */
export const TIME_AXIS = -1;

/** A plane through the start of a system, along two of its components or the time. */
export class Slice {
  private readonly slope: Float64Array;

  constructor(
    readonly system: System,
    readonly axes: readonly Series[],
    readonly box: Box,
  ) {
    this.slope = new Float64Array(system.initial.length);
  }

  /** The point at shares of the box's width and height. */
  pointAt(across: number, up: number): [number, number] {
    const { x, y } = this.box;
    return [x.min + across * (x.max - x.min), y.min + up * (y.max - y.min)];
  }

  sharesOf({ t, state }: Snapshot): number[] {
    return [this.box.x, this.box.y].map(({ min, max }, at) => ((state[this.axes[at]] ?? t) - min) / (max - min));
  }

  stateAt(point: readonly number[]): Snapshot {
    const state = this.system.initial.slice();
    this.axes.forEach((series, at) => series !== TIME_AXIS && (state[series] = point[at]));
    return { t: this.axes[0] === TIME_AXIS ? point[0] : this.system.settings.time.value.start, state };
  }

  /** The rates of change along the two axes. */
  ratesAt(point: readonly number[]): number[] {
    const { t, state } = this.stateAt(point);
    this.system.firstOrder.evaluate(t, state, NO_VECTOR, this.slope);
    return this.axes.map((series) => this.slope[series] ?? 1);
  }
}

/** Several lines as one path, with a gap after each. */
export function joinedPath(lines: readonly (readonly (readonly number[])[])[]): Path {
  const points = lines.flatMap((line) => [...line, [NaN, NaN]]);
  return { x: Float64Array.from(points, ([x]) => x), y: Float64Array.from(points, ([, y]) => y) };
}
