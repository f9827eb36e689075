import { lagrangeCoefficients } from '../../../numerics/polynomial';
import { STATE_INPUTS } from '../../linear/basis';
import type { Stages } from '../../stages/stages';
import { copyInto } from '../copy';
import { Register } from '../../stages/workspace';

/** Up to this |V| = (h omega)^2 a Taylor series loses under three digits, and ends within `MOST_TERMS`. */
const LARGEST_BY_SERIES = 36;
const MOST_TERMS = 48;

/**
 * The dense output of a collocation method at any theta, without new coefficients. Each mode solves u'' + V u = p, or
 * u' = p, for the polynomial p through its forces: by a series, or as a polynomial plus a free oscillation.
 */
export class ModalOutput {
  private readonly basis: Float64Array[];
  private readonly series: Float64Array;
  private readonly counts: Int32Array;
  /** For each mode V, and the start and the slope of its free oscillation, if it has one. */
  private readonly free: Float64Array;
  private readonly force: Float64Array;
  private readonly x: Float64Array;
  private readonly v: Float64Array;
  /** To be set after each attempt. */
  isStale = true;

  constructor(private readonly stages: Stages) {
    const { size } = stages.equation.basis;
    this.basis = lagrangeCoefficients([...stages.work.nodes.subarray(0, stages.layout.stages)]);
    this.series = new Float64Array(size * MOST_TERMS);
    this.counts = new Int32Array(size);
    this.free = new Float64Array(3 * size);
    this.force = new Float64Array(MOST_TERMS);
    [this.x, this.v] = [new Float64Array(size), new Float64Array(size)];
  }

  at(theta: number, out: Float64Array): void {
    const { series, counts, free, x, v } = this;
    const { layout, equation, work } = this.stages;
    if (this.isStale) for (let mode = 0; mode < x.length; mode++) this.expand(mode);
    this.isStale = false;
    for (let mode = 0; mode < x.length; mode++) {
      // Horner's rule for the value and the slope at once, as each waits for its own products.
      let value = 0;
      let slope = 0;
      for (let first = mode * MOST_TERMS, at = first + counts[mode] - 1; at >= first; at--) {
        slope = slope * theta + value;
        value = value * theta + series[at];
      }
      x[mode] = value;
      if (!layout.secondOrder) continue;
      v[mode] = slope;
      const V = free[3 * mode];
      if (V !== 0) {
        const angle = Math.sqrt(Math.abs(V));
        const even = V > 0 ? Math.cos(angle * theta) : Math.cosh(angle * theta);
        const odd = (V > 0 ? Math.sin(angle * theta) : Math.sinh(angle * theta)) / angle;
        x[mode] += even * free[3 * mode + 1] + odd * free[3 * mode + 2];
        v[mode] += even * free[3 * mode + 2] - V * odd * free[3 * mode + 1];
      }
      v[mode] /= work.registers[Register.step];
    }
    equation.basis.transform?.fromModes(x, v);
    const whole = equation.basis.grid?.expand(x, v);
    copyInto(out, whole?.[0] ?? x);
    if (layout.secondOrder) copyInto(out, whole?.[1] ?? v, out.length / 2);
  }

  private expand(mode: number): void {
    const { basis, series, counts, free, force } = this;
    const { layout, equation, work } = this.stages;
    const { inputs } = work;
    const [k, first, at] = [basis.length, mode * layout.inputs, mode * MOST_TERMS];
    force.fill(0)[0] = inputs[first + STATE_INPUTS];
    for (let j = 1; j < k; j++) {
      const rise = inputs[first + STATE_INPUTS + j] - inputs[first + STATE_INPUTS];
      for (let power = 0; power < k; power++) force[power] += rise * basis[j][power];
    }
    const { eigenvalues, slotOf } = equation.basis.modes!;
    const V = work.registers[Register.step] ** 2 * eigenvalues[slotOf[mode]];
    free[3 * mode] = 0;
    series[at] = inputs[first];
    if (!layout.secondOrder) {
      counts[mode] = k + 1;
      for (let power = 0; power < k; power++) series[at + power + 1] = force[power] / (power + 1);
    } else if (Math.abs(V) <= LARGEST_BY_SERIES) {
      counts[mode] = V === 0 ? k + 2 : Math.min(MOST_TERMS, k + 8 + Math.ceil(5 * Math.sqrt(Math.abs(V))));
      series[at + 1] = inputs[first + 1];
      for (let power = 0; power + 2 < counts[mode]; power++) {
        series[at + power + 2] = (force[power] - V * series[at + power]) / ((power + 1) * (power + 2));
      }
    } else {
      counts[mode] = k;
      series[at + k] = series[at + k + 1] = 0;
      for (let power = k - 1; power >= 0; power--) {
        series[at + power] = (force[power] - (power + 1) * (power + 2) * series[at + power + 2]) / V;
      }
      free[3 * mode] = V;
      free[3 * mode + 1] = inputs[first] - series[at];
      free[3 * mode + 2] = inputs[first + 1] - series[at + 1];
    }
  }
}
