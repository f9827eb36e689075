import { gaussRule, legendreValues } from '../numerics/legendre';
import { dotProduct, tabulate } from '../numerics/vector';

/** A function of rising x that is a polynomial on each panel, from its values at the Gauss nodes. */
export class Piecewise {
  readonly nodes: readonly number[];
  private readonly weights: readonly number[];
  private readonly barycentric: readonly number[];

  /** `values` go panel by panel. */
  constructor(
    readonly ends: Float64Array,
    readonly values: Float64Array,
  ) {
    const { nodes, weights } = gaussRule(values.length / (ends.length - 1));
    [this.nodes, this.weights] = [nodes, weights];
    this.barycentric = nodes.map((node, j) => (-1) ** j * Math.sqrt(node * (1 - node) * weights[j]));
  }

  /** The place of the value with this index. */
  placeOf(index: number): number {
    const { ends, nodes } = this;
    const panel = Math.floor(index / nodes.length);
    return ends[panel] + nodes[index % nodes.length] * (ends[panel + 1] - ends[panel]);
  }

  at(x: number, panel = this.panelOf(x)): number {
    const { ends, nodes, values, barycentric } = this;
    const share = (x - ends[panel]) / (ends[panel + 1] - ends[panel]);
    let [sum, total] = [0, 0];
    for (let j = 0; j < nodes.length; j++) {
      const value = values[panel * nodes.length + j];
      if (share === nodes[j]) return value;
      const weight = barycentric[j] / (share - nodes[j]);
      sum += weight * value;
      total += weight;
    }
    return sum / total;
  }

  /** Of a function of its value, between two places. */
  mean(from: number, to: number, of: (value: number) => number): number {
    const { ends, nodes, weights, values } = this;
    let sum = 0;
    for (let panel = this.panelOf(from); panel < ends.length - 1 && ends[panel] < to; panel++) {
      const [left, right] = [Math.max(from, ends[panel]), Math.min(to, ends[panel + 1])];
      const isWhole = left === ends[panel] && right === ends[panel + 1];
      nodes.forEach((node, j) => {
        const value = isWhole ? values[panel * nodes.length + j] : this.at(left + node * (right - left), panel);
        sum += (right - left) * weights[j] * of(value);
      });
    }
    return sum / (to - from);
  }

  /** The largest last Legendre coefficient of a panel, which bounds what a converging series leaves out. */
  tail(): number {
    const { ends, nodes, weights, values } = this;
    const count = nodes.length;
    const last = tabulate(count, (j) => weights[j] * legendreValues(count, nodes[j])[count - 1]);
    let largest = 0;
    for (let panel = 0; panel < ends.length - 1; panel++)
      largest = Math.max(largest, Math.abs(dotProduct(last, values.subarray(panel * count, (panel + 1) * count))));
    return largest;
  }

  private panelOf(x: number): number {
    let [low, high] = [0, this.ends.length - 2];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.ends[middle] <= x) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
