import type { Span } from '../integrator/integrator';
import type { Trace } from '../run';

/** The least and greatest value of some series in each of equal slices of time. Memory does not grow with the run. */
export class Slices {
  private readonly min: Float64Array;
  private readonly max: Float64Array;
  private readonly firstTime: Float64Array;
  private readonly lastTime: Float64Array;

  /** `series` are indices into the vectors that will be added. */
  constructor(
    public span: Span,
    readonly count: number,
    private readonly series: readonly number[],
  ) {
    this.min = new Float64Array((count + 2) * series.length).fill(Infinity);
    this.max = new Float64Array((count + 2) * series.length).fill(-Infinity);
    this.firstTime = new Float64Array(count + 2).fill(NaN);
    this.lastTime = new Float64Array(count + 2);
  }

  /** Slices 0 and count + 1 hold the nearest times before and after the span, so that a curve runs out to its edges. */
  sliceAt(time: number): number {
    const { start, end } = this.span;
    // A time on a boundary, to rounding, closes the slice before it.
    return Math.max(0, Math.min(this.count + 1, Math.ceil((this.count * (time - start)) / (end - start) - 1e-6)));
  }

  endOf(slice: number): number {
    const { start, end } = this.span;
    return start + ((end - start) * slice) / this.count;
  }

  /** Doubles the span, by merging each pair of slices. The count must be even. */
  widen(): void {
    const { min, max, firstTime, lastTime, count, span } = this;
    const width = this.series.length;
    for (let slice = 1; slice <= count; slice++) {
      const [a, b] = [2 * slice - 1, 2 * slice].map((old) =>
        old <= count && !Number.isNaN(firstTime[old]) ? old : -1,
      );
      const [first, last] = [a < 0 ? b : a, b < 0 ? a : b];
      [firstTime[slice], lastTime[slice]] = [firstTime[first] ?? NaN, lastTime[last] ?? 0];
      for (let i = 0; i < width; i++) {
        min[slice * width + i] = first < 0 ? Infinity : Math.min(min[first * width + i], min[last * width + i]);
        max[slice * width + i] = first < 0 ? -Infinity : Math.max(max[first * width + i], max[last * width + i]);
      }
    }
    this.span = { start: span.start, end: span.start + 2 * (span.end - span.start) };
  }

  /** Keeps only a first part of the span, in which all that was added lies. */
  narrow(part: number): void {
    const { min, max, firstTime, lastTime, count, span } = this;
    const width = this.series.length;
    this.span = { start: span.start, end: span.start + part * (span.end - span.start) };
    for (let slice = count; slice >= 1; slice--) {
      const to = Number.isNaN(firstTime[slice]) ? slice : this.sliceAt(lastTime[slice]);
      if (to === slice) continue;
      [firstTime[to], lastTime[to], firstTime[slice]] = [firstTime[slice], lastTime[slice], NaN];
      min.copyWithin(to * width, slice * width, (slice + 1) * width).fill(Infinity, slice * width, (slice + 1) * width);
      max
        .copyWithin(to * width, slice * width, (slice + 1) * width)
        .fill(-Infinity, slice * width, (slice + 1) * width);
    }
  }

  /** Adds the extremes over the times from `first` to `last`, which belong to the slice of `last`. */
  add(first: number, last: number, min: Float64Array, max: Float64Array): void {
    const { series } = this;
    const slice = this.sliceAt(last);
    const isTaken = !Number.isNaN(this.firstTime[slice]);
    if (isTaken && slice > this.count) return;
    if (!isTaken || slice === 0) this.firstTime[slice] = first;
    if (slice === 0) {
      this.min.fill(Infinity, 0, series.length);
      this.max.fill(-Infinity, 0, series.length);
    }
    this.lastTime[slice] = last;
    for (let i = 0, at = slice * series.length; i < series.length; i++, at++) {
      if (min[series[i]] < this.min[at]) this.min[at] = min[series[i]];
      if (max[series[i]] > this.max[at]) this.max[at] = max[series[i]];
    }
  }

  /** A series, less an offset, over the slices in which it has finite values. With `hasGaps`, it is NaN where it has none. */
  trace(index: number, name: string, offset = 0, hasGaps = false): Trace {
    const [t, min, max] = [
      new Float64Array(this.count + 2),
      new Float64Array(this.count + 2),
      new Float64Array(this.count + 2),
    ];
    let length = 0;
    for (let slice = 0, at = index; slice < this.count + 2; slice++, at += this.series.length) {
      const isFinite = Number.isFinite(this.min[at]) && Number.isFinite(this.max[at]);
      if (!isFinite && (!hasGaps || Number.isNaN(this.firstTime[slice]))) continue;
      t[length] = (this.firstTime[slice] + this.lastTime[slice]) / 2;
      min[length] = isFinite ? this.min[at] - offset : NaN;
      max[length++] = isFinite ? this.max[at] - offset : NaN;
    }
    return { name, t: t.slice(0, length), min: min.slice(0, length), max: max.slice(0, length) };
  }

  /** The largest distance of a series from a value. */
  reach(index: number, from: number): number {
    let largest = 0;
    for (let at = index; at < this.min.length; at += this.series.length) {
      largest = Math.max(largest, from - this.min[at], this.max[at] - from);
    }
    return largest;
  }
}
