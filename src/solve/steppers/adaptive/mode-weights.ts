import { STATE_INPUTS } from '../../linear/basis';
import type { Stages } from '../../stages/stages';
import type { Bend, ErrorNorm } from './stepper';

/**
 * How a tableau's estimate turns into an error of the step. For a mode that turns through an angle in it, that is
 * tail (direct + decay min(1, tail / middle)^2), in the units of h q'.
 */
export interface ErrorModel {
  directWeight(angle: number): number;
  decayWeight(angle: number): number;
}

/** Takes allowed errors from the components to the modes, and estimated errors back. */
export class ModeWeights {
  private step = NaN;
  private sizes?: Float64Array;
  private readonly direct: Float64Array;
  private readonly decay: Float64Array;
  /** A mode that turns fast has this many times less error in its position than in h q'. */
  private readonly averaging: Float64Array;
  private readonly ofPosition: Float64Array;
  private readonly ofVelocity: Float64Array;

  constructor(
    private readonly model: ErrorModel,
    private readonly stages: Stages,
  ) {
    const vector = (): Float64Array => new Float64Array(stages.equation.basis.size);
    [this.direct, this.decay, this.averaging] = [vector(), vector(), vector()];
    [this.ofPosition, this.ofVelocity] = [vector(), vector()];
  }

  /** Sets the weights of the iteration. False if some component has no size yet to measure against. */
  weigh(norm: ErrorNorm, step: number): boolean {
    const { ofPosition, ofVelocity } = this;
    const { layout, work } = this.stages;
    const [own, floors] = [norm.sizes(), norm.floors()];
    const sizes = (this.sizes ??= own.slice());
    for (let i = 0; i < own.length; i++) sizes[i] = own[i] + (floors[i] && floors[i] / norm.tolerance);
    const points = layout.secondOrder ? sizes.length / 2 : sizes.length;
    this.gather(sizes, 0, points, norm.tolerance, ofPosition);
    if (layout.secondOrder) this.gather(sizes, points, points, norm.tolerance * Math.abs(step), ofVelocity);
    let isKnown = true;
    for (let mode = 0; mode < ofPosition.length; mode++) {
      const weight = Math.max(ofPosition[mode], ofVelocity[mode]);
      isKnown &&= weight < Infinity;
      work.weight[mode] = weight < Infinity ? weight : 0;
    }
    return isKnown;
  }

  /** After `weigh`: has the kernel judge its steps by itself, until `disarm`. */
  arm(step: number): void {
    const { direct, decay, averaging, ofPosition, ofVelocity } = this;
    const { work } = this.stages;
    this.prepare(Math.abs(step));
    for (let mode = 0; mode < direct.length; mode++) {
      const weight = Math.max(ofPosition[mode] / averaging[mode], ofVelocity[mode]);
      work.direct[mode] = weight * direct[mode];
      work.decay[mode] = weight * decay[mode];
    }
  }

  disarm(): void {
    this.stages.work.direct.fill(0);
    this.stages.work.decay.fill(0);
  }

  /** For each mode, one over the amplitude that moves some component by a part of its size. */
  private gather(sizes: Float64Array, first: number, points: number, part: number, out: Float64Array): void {
    const { size, transform, grid } = this.stages.equation.basis;
    const matrix = grid ? undefined : transform?.matrices?.fromModes;
    if (!transform) for (let i = 0; i < points; i++) out[i] = 1 / (part * sizes[first + i]);
    else if (matrix) {
      for (let mode = 0; mode < size; mode++) {
        let most = 0;
        for (let i = 0; i < points; i++)
          most = Math.max(most, Math.abs(matrix[i * size + mode]) / sizes[first + i] || 0);
        out[mode] = most / part;
      }
    } else {
      let least = Infinity;
      for (let i = 0; i < points; i++) if (sizes[first + i] < least) least = sizes[first + i];
      out.fill(1 / (part * least));
    }
  }

  /** The error of the last step in each component of y. */
  estimate(step: number, out: Float64Array): void {
    const { direct, decay, averaging, ofPosition, ofVelocity } = this;
    const { tail, middle } = this.stages.work;
    const [h, isSecondOrder] = [Math.abs(step), this.stages.layout.secondOrder];
    this.prepare(h);
    for (let mode = 0; mode < tail.length; mode++) {
      const ratio = tail[mode] < middle[mode] ? tail[mode] / middle[mode] : 1;
      const error = tail[mode] * (direct[mode] + decay[mode] * ratio * ratio);
      ofPosition[mode] = error / averaging[mode];
      if (isSecondOrder) ofVelocity[mode] = error / h;
    }
    const points = this.stages.layout.secondOrder ? out.length / 2 : out.length;
    this.spread(ofPosition, out, 0, points);
    if (points < out.length) this.spread(ofVelocity, out, points, points);
  }

  /** See `AdaptiveStepper.bend`. Each mode solves u'' + V u = p, and p is taken to stay within twice its stages. */
  bend(h: number, { components, stray, tilt }: Bend): boolean {
    const { layout, work, equation } = this.stages;
    const { size, modes, transform, grid } = equation.basis;
    const matrix = transform?.matrices?.fromModes;
    if (!layout.secondOrder || !modes || grid || (transform && !matrix)) return false;
    const { inputs } = work;
    for (let at = 0; at < components.length; at++) {
      const isPosition = components[at] < size;
      const i = isPosition ? components[at] : components[at] - size;
      stray[at] = tilt[at] = 0;
      for (let mode = matrix ? 0 : i; mode < (matrix ? size : i + 1); mode++) {
        const V = h * h * modes.eigenvalues[modes.slotOf[mode]];
        if (V < 0) return false;
        const first = mode * layout.inputs;
        let force = 0;
        for (let j = 0; j < layout.stages; j++) force = Math.max(force, 2 * Math.abs(inputs[first + STATE_INPUTS + j]));
        const angle = Math.sqrt(V);
        const pushed = Math.abs(inputs[first + 1]) + force;
        // Bounds on u, u' and u''.
        const reach = Math.abs(inputs[first]) + pushed / Math.max(1, angle);
        const speed = angle * Math.abs(inputs[first]) + pushed;
        const pull = V * reach + force;
        const part = matrix ? Math.abs(matrix[i * size + mode]) : 1;
        stray[at] += part * (isPosition ? Math.min(2 * reach, pull / 8) : Math.min(2 * speed, pull / 2) / h);
        tilt[at] += part * (isPosition ? Math.min(2 * speed, pull / 2) : (2 * pull) / h);
      }
    }
    return true;
  }

  /** Turns the rounding of the force over a step into that of the estimate. */
  discount(step: number, floor: Float64Array): void {
    const { direct, decay, averaging } = this;
    this.prepare(Math.abs(step));
    const most = (of: (mode: number) => number): number => direct.reduce((a, _, mode) => Math.max(a, of(mode)), 0);
    const ofVelocity = most((mode) => direct[mode] + decay[mode]);
    const ofPosition = most((mode) => (direct[mode] + decay[mode]) / averaging[mode]);
    const points = this.stages.layout.secondOrder ? floor.length / 2 : floor.length;
    for (let i = 0; i < floor.length; i++) floor[i] *= Math.min(1, 16 * (i < points ? ofPosition : ofVelocity));
  }

  private spread(errors: Float64Array, out: Float64Array, first: number, points: number): void {
    const { size, transform, grid } = this.stages.equation.basis;
    const matrix = grid ? undefined : transform?.matrices?.fromModes;
    if (!transform) for (let i = 0; i < points; i++) out[first + i] = errors[i];
    else if (matrix) {
      for (let i = 0; i < points; i++) {
        let sum = 0;
        for (let mode = 0; mode < size; mode++) sum += Math.abs(matrix[i * size + mode]) * errors[mode];
        out[first + i] = sum;
      }
    } else {
      // Waves with unrelated phases add in squares.
      const largest = errors.reduce((a, b) => Math.max(a, b));
      const squares = largest > 0 ? errors.reduce((sum, error) => sum + (error / largest) ** 2, 0) : 0;
      out.fill(largest * Math.sqrt(squares), first, first + points);
    }
  }

  private prepare(h: number): void {
    const { modes, topFrequency } = this.stages.equation.basis;
    if (h === this.step || (topFrequency === 0 && this.step > 0)) return;
    this.step = h;
    const angles = (modes?.eigenvalues ?? [0]).map((value) => h * Math.sqrt(Math.max(0, value)));
    const [direct, decay] = [angles.map(this.model.directWeight), angles.map(this.model.decayWeight)];
    for (let mode = 0; mode < this.direct.length; mode++) {
      const slot = modes?.slotOf[mode] ?? 0;
      this.direct[mode] = direct[slot];
      this.decay[mode] = decay[slot];
      this.averaging[mode] = Math.max(1, angles[slot]);
    }
  }
}
