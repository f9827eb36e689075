import { evenlySpread, volumeOf } from '../numerics/vector';
import { stepsUntil } from '../solve/integrator/integrate';
import type { Integrator } from '../solve/integrator/integrator';
import { evenTimes } from '../solve/output/sampler';
import { Trail } from '../solve/output/trail';
import type { Plan } from '../solve/plan';
import type { Replay } from '../solve/replay';
import type { Run } from '../solve/run';
import type { WaveField } from './choices';
import { pointsInAStep, replayFor } from './replaying';
import type { Frames, ViewOptions } from './types';

/** The places kept along each axis, by the number of axes. */
const MOST_PLACES = [1, 1024, 128, 24];

/** Frames lie on straight lines between the run's points, of which there are up to this many for each. */
const POINTS_PER_FRAME = 8;

class FrameTrail extends Trail {
  readonly values: Float32Array;
  private next = 0;
  private readonly before: { time: number; readonly values: Float64Array };

  constructor(
    { from }: Replay,
    readonly times: Float64Array,
    private readonly components: Int32Array,
    points: number,
    /** Of a complex unknown, whose magnitude is kept: how far its imaginary parts are from its real ones. */
    private readonly toImaginary?: number,
  ) {
    super(from, { most: points, forSmoothness: points / 4 });
    this.values = new Float32Array(times.length * components.length).fill(NaN);
    this.before = {
      time: from.t,
      values: Float64Array.from(components, (component) => this.read(from.state, component)),
    };
    this.visit(from.t, from.state);
  }

  override allow(integrator: Integrator, step: number): number {
    super.allow(integrator, step);
    return this.next < this.times.length ? stepsUntil(integrator, step, this.times[this.next]) : Infinity;
  }

  protected visit(time: number, state: Float64Array): void {
    const { times, components, before } = this;
    const last = times[times.length - 1];
    const isReached = (frame: number): boolean =>
      (time - times[frame]) * (last - times[0]) >= -1e-12 * (last - times[0]) ** 2;
    for (; this.next < times.length && isReached(this.next); this.next++) {
      const share = time === before.time ? 1 : (times[this.next] - before.time) / (time - before.time);
      const at = this.next * components.length;
      components.forEach(
        (component, i) => (this.values[at + i] = (1 - share) * before.values[i] + share * this.read(state, component)),
      );
    }
    before.time = time;
    components.forEach((component, i) => (before.values[i] = this.read(state, component)));
  }

  private read(state: Float64Array, component: number): number {
    return this.toImaginary ? Math.hypot(state[component], state[component + this.toImaginary]) : state[component];
  }
}

/** An array unknown at equally spaced times, with the accuracy of a picture. */
export function frames(
  plan: Plan,
  run: Run,
  { shape, offset, isMagnitude }: WaveField,
  count: number,
  options: ViewOptions = {},
): Frames {
  const places = shape.map((length) => Int32Array.from(evenlySpread(MOST_PLACES[shape.length] ?? 4, length)));
  const flat = places.reduce(
    (outer, axis, at) => outer.flatMap((index) => Array.from(axis, (place) => index * shape[at] + place)),
    [0],
  );
  const again = replayFor(plan, run, options);
  const even = evenTimes(again.span, count);
  const times = new Float64Array(count).map((_, frame) => even.at(frame));
  const points = Math.max(2, pointsInAStep(plan, run, again, POINTS_PER_FRAME * count));
  const trail = new FrameTrail(
    again,
    times,
    Int32Array.from(flat, (index) => offset + index),
    points,
    isMagnitude ? volumeOf(shape) : undefined,
  );
  again.play([trail]);
  return { t: times, places, values: trail.values };
}
