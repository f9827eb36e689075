import type { VectorFunction } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';
import { type Span, timeResolution } from '../integrator/integrator';

/** A switch that flips and flips back between two looks is missed. There are this many in a step, and in the span. */
const LOOKS_PER_STEP = 16;
const LOOKS_PER_SPAN = 16384;

/** Finds the times at which a forcing has a jump or a kink, so that steps can end there. */
export class SwitchFinder {
  private readonly reference: Float64Array;
  private readonly values: Float64Array;

  constructor(
    private readonly switches: VectorFunction,
    private readonly span: Span,
  ) {
    this.reference = new Float64Array(switches.outputs);
    this.values = new Float64Array(switches.outputs);
  }

  /** The first switch after `from` and up to `to`. One at `from` itself, to rounding, is behind. */
  firstBetween(from: number, to: number): number | undefined {
    const margin = 8 * timeResolution(this.span);
    const length = Math.abs(to - from);
    if (length <= margin) return undefined;
    let before = from + Math.sign(to - from) * margin;
    this.switches.evaluate(before, NO_VECTOR, NO_VECTOR, this.reference);
    const looks = Math.max(
      LOOKS_PER_STEP,
      Math.ceil((LOOKS_PER_SPAN * length) / Math.abs(this.span.end - this.span.start)),
    );
    for (let look = 1, start = before; look <= looks; look++) {
      const after = start + ((to - start) * look) / looks;
      if (this.differsAt(after)) return this.bisect(before, after);
      before = after;
    }
    return undefined;
  }

  private differsAt(time: number): boolean {
    const { values, reference } = this;
    this.switches.evaluate(time, NO_VECTOR, NO_VECTOR, values);
    return values.some((value, i) => value !== reference[i] && !Number.isNaN(value + reference[i]));
  }

  private bisect(before: number, after: number): number {
    const resolution = timeResolution(this.span);
    while (Math.abs(after - before) > resolution) {
      const middle = (before + after) / 2;
      if (this.differsAt(middle)) after = middle;
      else before = middle;
    }
    return after;
  }
}
