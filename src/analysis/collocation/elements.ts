import { gegenbauerRule, type GegenbauerRule } from '../../numerics/gegenbauer';
import { multiplySparse } from '../../numerics/sparse';
import { maxNorm, tabulate } from '../../numerics/vector';
import { Collocation, type Nodal, type Ode } from './collocation';

/** A state, and its derivative by each component of an earlier one. */
export interface Flow {
  readonly state: Float64Array;
  readonly columns: readonly Float64Array[];
}

/** On Gauss's nodes the end of an element has about the square of the error inside it. */
const ALPHA = 1 / 2;
const TOP_COEFFICIENT = 1e-7;
const NEWTON_ITERATIONS = 16;

/** A state with its derivatives by its own first components. */
export function unitFlow(state: Float64Array, components = state.length): Flow {
  return { state, columns: tabulate(components, (k) => state.map((_, i) => Number(i === k))) };
}

/** Barycentric Gegenbauer collocation, element by element, for an equation and its variational equation together. */
export class Elements {
  private readonly rule: GegenbauerRule;
  private readonly collocation: Collocation;

  constructor(
    private readonly ode: Ode,
    degree: number,
    /** The elements that one call of `advance` may try. */
    private readonly mostElements: number,
    private readonly onProgress?: () => void,
    alpha = ALPHA,
  ) {
    this.rule = gegenbauerRule(degree, alpha);
    this.collocation = new Collocation(ode, degree + 1);
  }

  /** Elements are halved until they are resolved. Nothing comes of an interval that needs too many. */
  advance(flow: Flow, from: number, to: number): Flow | undefined {
    let [time, length] = [from, to - from];
    for (let tries = 0; time < to; tries++) {
      if (tries === this.mostElements || length < 1e-12 * (to - from)) return undefined;
      this.onProgress?.();
      const end = time + 1.01 * length >= to ? to : time + length;
      const next = this.element(flow, time, end);
      const excess = (next?.roughness ?? Infinity) / TOP_COEFFICIENT;
      length = (end - time) * Math.max(1 / 2, Math.min(2, 0.8 * excess ** (-1 / this.rule.nodes.length)));
      if (next && excess <= 1) [flow, time] = [next, end];
    }
    return flow;
  }

  private element({ state, columns }: Flow, from: number, to: number): (Flow & { roughness: number }) | undefined {
    const { rule, collocation } = this;
    const half = (to - from) / 2;
    const scheme = {
      times: rule.nodes.map((x) => from + half * (x + 1)),
      weights: rule.running.map((row) => row.map((weight) => half * weight)),
      anchor: state,
    };
    const values = rule.nodes.map(() => state.slice());
    if (!collocation.solve(scheme, values, NEWTON_ITERATIONS).converged) return undefined;

    let roughness = 0;
    const endOf = (start: Float64Array, nodal: Nodal, rates: Nodal): Float64Array => {
      roughness = Math.max(roughness, this.roughnessOf(nodal));
      const end = start.slice();
      rates.forEach((rate, j) => {
        for (let i = 0; i < end.length; i++) end[i] += half * rule.whole[j] * rate[i];
      });
      return end;
    };
    const end = endOf(state, values, collocation.rates);
    collocation.factor(scheme, values);
    const ends = columns.map((column) => {
      for (const value of values) value.set(column);
      collocation.divide(values);
      values.forEach((value, j) => multiplySparse(collocation.jacobians[j], value, collocation.rates[j]));
      return endOf(column, values, collocation.rates);
    });
    return Number.isFinite(roughness) ? { state: end, columns: ends, roughness } : undefined;
  }

  /** About the two highest coefficients of the interpolant, relative to its values. Symmetry may cancel either. */
  private roughnessOf(values: Nodal): number {
    const { barycentric, nodes } = this.rule;
    let top = 0;
    for (let i = 0; i < this.ode.size; i++) {
      let [highest, next] = [0, 0];
      for (let j = 0; j < nodes.length; j++) {
        highest += barycentric[j] * values[j][i];
        next += barycentric[j] * nodes[j] * values[j][i];
      }
      top = Math.max(top, Math.abs(highest), Math.abs(next));
    }
    return top / Math.max(1e-100, ...values.map((value) => maxNorm(value)));
  }
}
