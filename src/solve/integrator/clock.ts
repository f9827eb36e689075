import { sumError } from '../../numerics/rounding';
import type { Span } from './integrator';

/** The time since the start, in twice the precision, so that steps far shorter than its rounding still count. */
export class Clock {
  elapsed = 0;
  private carry = 0;
  private readonly marked = { elapsed: 0, carry: 0 };
  readonly direction: number;
  readonly duration: number;
  /** Two elapsed times this close are one. */
  readonly slack: number;

  constructor(private readonly span: Span) {
    this.direction = Math.sign(span.end - span.start);
    this.duration = Math.abs(span.end - span.start);
    this.slack = 4 * Number.EPSILON * this.duration;
  }

  get time(): number {
    return this.elapsed === this.duration ? this.span.end : this.span.start + this.direction * this.elapsed;
  }

  distanceTo(elapsed: number): number {
    return elapsed - this.elapsed - this.carry;
  }

  advance(length: number): void {
    const owed = this.carry + length;
    this.carry = sumError(this.elapsed, owed);
    this.elapsed += owed;
  }

  /** `moveOn` counts from here. */
  mark(): void {
    this.marked.elapsed = this.elapsed;
    this.marked.carry = this.carry;
  }

  moveOn(length: number): void {
    this.elapsed = this.marked.elapsed;
    this.carry = this.marked.carry;
    this.advance(length);
  }

  get sinceMark(): number {
    return this.elapsed - this.marked.elapsed;
  }

  set(elapsed: number): void {
    this.elapsed = elapsed;
    this.carry = 0;
  }
}
