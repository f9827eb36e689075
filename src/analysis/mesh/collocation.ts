import { legendreValues } from '../../numerics/legendre';
import { block, solveAnyRank, triangularise } from '../../numerics/small-systems';
import { dotProduct, maxNorm, NO_VECTOR, tabulate } from '../../numerics/vector';
import type { BoundaryProblem, Instance } from './boundary-problem';
import { linearStep } from './linear-step';
import { gauss, type Mesh, PLACES, STAGES } from './mesh';

/** A linear condition: row · x = value. */
export interface Border {
  readonly row: Float64Array;
  readonly value: number;
}

/** What the Jacobian at a point says. */
export interface Linearisation {
  readonly correction: Float64Array;
  /** The direction in which only the last border changes. */
  tangent(): Float64Array;
  /** The direction in which the Jacobian is nearest to singular. */
  nullVector(): Float64Array;
}

/** The difference quotient by a free number takes this part of its scale. It only steers Newton's method. */
export const NUDGE = 1e-7;

/**
 * Gauss collocation of a boundary problem on one mesh. The unknowns x are the values on the mesh and then the free
 * numbers. The stages of each interval are condensed, and the mesh points are then eliminated in turn by orthogonal
 * transformations (Wright 1992), so the work is linear in the intervals and growing modes do no harm.
 */
export class MeshCollocation {
  /** Of every unknown. */
  readonly units: Float64Array;
  /** Across each interval, in scaled components, as of the last linearisation. */
  transfers: Float64Array[] = [];
  /** At each value but the mesh points, in scaled components, likewise. */
  readonly jacobians: Float64Array[];
  private readonly rates: Float64Array;
  private readonly defects: Float64Array;
  private ends: Float64Array = NO_VECTOR;

  constructor(
    readonly problem: BoundaryProblem,
    readonly mesh: Mesh,
    /** Of the components, and then of the free numbers. */
    readonly scales: Float64Array,
  ) {
    const n = problem.size;
    this.units = mesh.sample(() => scales.subarray(0, n), n, scales.subarray(n));
    [this.rates, this.defects] = [0, 1].map(() => new Float64Array(mesh.count * n));
    this.jacobians = tabulate(mesh.count, (index) => new Float64Array(index % PLACES === 0 ? 0 : n * n));
  }

  free(x: Float64Array): Float64Array {
    return x.subarray(this.mesh.count * this.problem.size);
  }

  valueAt(x: Float64Array, s: number): Float64Array {
    return this.mesh.valueAt(x, this.problem.size, s);
  }

  /** The root of the mean square of the equations. */
  residual(x: Float64Array, borders: readonly Border[]): number {
    const { mesh, rates, defects, scales } = this;
    const n = this.problem.size;
    const instance = this.problem.at(this.free(x));
    if (!instance) return NaN;
    const { rows } = gauss();
    this.ratesOf(instance, x, rates);
    let square = 0;
    for (let j = 0; j < mesh.intervals; j++) {
      const [base, h] = [j * PLACES * n, mesh.width(j)];
      for (let l = 1; l <= PLACES; l++) {
        const row = rows[l - 1];
        for (let i = 0; i < n; i++) {
          let sum = 0;
          for (let k = 0; k < STAGES; k++) sum += row[k] * rates[base + (k + 1) * n + i];
          square += (defects[base + l * n + i] = (h * sum - (x[base + l * n + i] - x[base + i])) / scales[i]) ** 2;
        }
      }
    }
    this.ends = this.conditionsOf(instance, x);
    const misses = borders.map(({ row, value }) => dotProduct(row, x) - value);
    return Math.sqrt(square + dotProduct(this.ends, this.ends) + dotProduct(misses, misses));
  }

  /** At the x of the last residual. */
  linearise(x: Float64Array, borders: readonly Border[]): Linearisation {
    const { mesh, units } = this;
    const n = this.problem.size;
    const free = this.free(x);
    const [f, first] = [free.length, mesh.count * n];
    const instance = this.problem.at(free)!;
    const nudged = tabulate(f, (k) => this.nudged(x, k));
    // The columns are those of this mesh point, the next, the first, the free numbers, and the right-hand side.
    const width = 3 * n + f + 1;
    const rows = new Float64Array((2 * n + borders.length) * width);
    const [next, origin, numbers, right] = [n, 2 * n, 3 * n, width - 1];
    for (let i = 0; i < n; i++) [rows[i * width + i], rows[i * width + origin + i]] = [1, -1];
    borders.forEach(({ row, value }, b) => {
      const at = (2 * n + b) * width;
      for (let k = 0; k < f; k++) rows[at + numbers + k] = row[first + k] * units[first + k];
      rows[at + right] = value - dotProduct(row, x);
    });

    const [condensed, pivots]: Float64Array[][] = [[], []];
    const inner = n + f + 1;
    for (let j = 0; j < mesh.intervals; j++) {
      const across = this.condense(j, x, instance, nudged);
      condensed.push(across);
      const shift = (column: number): number => (column < n ? column : column + 2 * n);
      rows.fill(0, n * width, 2 * n * width);
      for (let i = 0; i < n; i++) {
        rows[(n + i) * width + next + i] = 1;
        for (let c = 0; c < inner; c++)
          rows[(n + i) * width + shift(c)] = (c === inner - 1 ? 1 : -1) * across[(STAGES * n + i) * inner + c];
      }
      borders.forEach(({ row }, b) => {
        const [at, base] = [(2 * n + b) * width, j * PLACES * n];
        for (let i = 0; i < n; i++) rows[at + i] += row[base + i] * units[i];
        for (let k = 0; k < STAGES * n; k++) {
          const weight = row[base + n + k] * units[k % n];
          for (let c = 0; weight !== 0 && c < inner; c++)
            rows[at + shift(c)] += (c === inner - 1 ? -weight : weight) * across[k * inner + c];
        }
      });
      triangularise(rows, 2 * n, width, n);
      for (let b = 2 * n; b < 2 * n + borders.length; b++) {
        for (let k = 0; k < n; k++) {
          const factor = rows[b * width + k] / rows[k * width + k];
          for (let c = k; c < width; c++) rows[b * width + c] -= factor * rows[k * width + c];
        }
      }
      pivots.push(rows.slice(0, n * width));
      rows.copyWithin(0, n * width, 2 * n * width);
      for (let at = 0; at < rows.length; at += width)
        rows.copyWithin(at, at + n, at + 2 * n).fill(0, at + n, at + 2 * n);
    }
    this.transfers = condensed.map((across) => block(across, inner, [STAGES * n, PLACES * n], [0, n]));

    // What is left is a system for the last point, the first, and the free numbers.
    const size = 2 * n + f;
    const last = new Float64Array(size * (size + 2));
    const kept = [...tabulate(n, (i) => i), ...borders.map((_, b) => 2 * n + b)];
    kept.forEach((from, to) => {
      last.set(rows.subarray(from * width, from * width + n), to * (size + 2));
      last.set(rows.subarray(from * width + origin, (from + 1) * width), to * (size + 2) + n);
    });
    if (borders.length > 0) last[kept.length * (size + 2) - 1] = 1;
    const slopes = [
      ...[first - n, 0].flatMap((base) => tabulate(n, (i) => this.endSlopes(instance, x, base + i))),
      ...nudged.map(({ ends }) => ends),
    ];
    this.ends.forEach((miss, r) =>
      last.set([...slopes.map((column) => column[r]), -miss], (kept.length + r) * (size + 2)),
    );
    const { solutions, nullVector } = solveAnyRank(last, size, size + 2);

    const expand = (z: Float64Array, share: number): Float64Array => {
      const d = new Float64Array(x.length);
      d.set(z.subarray(0, n), first - n);
      d.set(z.subarray(2 * n), first);
      for (let j = mesh.intervals - 1; j >= 0; j--) {
        const [top, across, base] = [pivots[j], condensed[j], j * PLACES * n];
        for (let i = n - 1; i >= 0; i--) {
          let sum = share * top[i * width + right];
          for (let c = i + 1; c < n; c++) sum -= top[i * width + c] * d[base + c];
          for (let c = 0; c < n; c++) sum -= top[i * width + next + c] * d[base + PLACES * n + c];
          for (let c = 0; c < n + f; c++) sum -= top[i * width + origin + c] * z[n + c];
          d[base + i] = sum / top[i * width + i];
        }
        for (let k = 0; k < STAGES * n; k++) {
          let sum = share * across[k * inner + inner - 1];
          for (let c = 0; c < n + f; c++) sum += across[k * inner + c] * (c < n ? d[base + c] : z[n + c]);
          d[base + n + k] = sum;
        }
      }
      for (let at = 0; at < d.length; at++) d[at] *= units[at];
      return d;
    };
    return {
      correction: expand(solutions[0], 1),
      tangent: () => expand(solutions[1], 0),
      nullVector: () => expand(nullVector, 0),
    };
  }

  /**
   * For each interval, the size of the highest term of its polynomial, as of the last linearisation. That of the
   * Jacobian counts too, since a solution that is constant may still have equations that vary.
   */
  errors(): Float64Array {
    const { mesh, rates, scales, jacobians } = this;
    const n = this.problem.size;
    const { nodes, weights } = gauss();
    const [top, below] = [STAGES - 1, STAGES - 2].map((degree) =>
      nodes.map((c, k) => weights[k] * legendreValues(STAGES, c)[degree]),
    );
    return new Float64Array(mesh.intervals).map((_, j) => {
      // Integrating a Legendre polynomial of degree k divides it by about 4k + 4.
      const [base, factor] = [j * PLACES + 1, mesh.width(j) / (4 * STAGES)];
      let [highest, second, bend] = [0, 0, 0];
      for (let i = 0; i < n * (n + 1); i++) {
        let [a, b] = [0, 0];
        for (let k = 0; k < STAGES; k++) {
          const value = i < n ? rates[(base + k) * n + i] / scales[i] : jacobians[base + k][i - n];
          a += top[k] * value;
          b += below[k] * value;
        }
        if (i < n) [highest, second] = [Math.max(highest, Math.abs(a)), Math.max(second, Math.abs(b))];
        else bend = Math.max(bend, Math.abs(a));
      }
      // The highest term passes through 0 where the one below it does not. Stiff modes forget the Jacobian's bends.
      const stiffness = Math.max(1, mesh.width(j) * maxNorm(jacobians[base]));
      return Math.max(
        factor * highest,
        (factor * second) ** (STAGES / (STAGES - 1)) / 4,
        (factor * bend) / (100 * stiffness),
      );
    });
  }

  private ratesOf(instance: Instance, x: Float64Array, rates: Float64Array): void {
    const n = this.problem.size;
    const [u, rate] = [new Float64Array(n), new Float64Array(n)];
    for (let index = 0; index < this.mesh.count; index++) {
      if (index % PLACES === 0) continue;
      for (let i = 0; i < n; i++) u[i] = x[index * n + i];
      instance.rate(this.mesh.place(index), u, rate);
      for (let i = 0; i < n; i++) rates[index * n + i] = rate[i];
    }
  }

  private conditionsOf(instance: Instance, x: Float64Array): Float64Array {
    const [n, end] = [this.problem.size, this.rates.length];
    return instance.conditions(x.subarray(0, n), x.subarray(end - n, end));
  }

  private endSlopes(instance: Instance, x: Float64Array, at: number): Float64Array {
    const held = x[at];
    const step = (x[at] += NUDGE * Math.max(this.units[at], Math.abs(held))) - held;
    const slopes = this.conditionsOf(instance, x).map((miss, r) => ((miss - this.ends[r]) * this.units[at]) / step);
    x[at] = held;
    return slopes;
  }

  /** The derivatives of the rates and of the conditions by a scaled free number. At the edge of a domain, one side serves. */
  private nudged(x: Float64Array, k: number): { rates: Float64Array; ends: Float64Array } {
    const sides = [{ step: 0, rates: this.rates, ends: this.ends }];
    for (const step of [NUDGE, -NUDGE]) {
      const free = this.free(x).map((value, at) => (at === k ? value + step * this.free(this.units)[k] : value));
      const instance = sides.length < (this.problem.isCentral?.(k) ? 3 : 2) ? this.problem.at(free) : undefined;
      if (!instance) continue;
      sides.push({ step, rates: new Float64Array(this.rates.length), ends: this.conditionsOf(instance, x) });
      this.ratesOf(instance, x, sides.at(-1)!.rates);
    }
    const [a, b = a] = sides.slice(-2);
    const width = b.step - a.step;
    const rates = new Float64Array(a.rates.length);
    for (let at = 0; at < rates.length; at++) rates[at] = (b.rates[at] - a.rates[at]) / (width * this.units[at]);
    return { rates, ends: b.ends.map((miss, r) => (miss - a.ends[r]) / width) };
  }

  /** The corrections of an interval's stages and of its end, as multiples of those of its start, of the free numbers, and of 1. */
  private condense(
    j: number,
    x: Float64Array,
    instance: Instance,
    nudged: readonly { rates: Float64Array }[],
  ): Float64Array {
    const { mesh, scales, defects } = this;
    const n = this.problem.size;
    const jacobians = this.jacobians.slice(j * PLACES + 1, (j + 1) * PLACES);
    const u = new Float64Array(n);
    jacobians.forEach((jacobian, k) => {
      const index = j * PLACES + 1 + k;
      for (let i = 0; i < n; i++) u[i] = x[index * n + i];
      instance.jacobian(mesh.place(index), u, jacobian);
      for (let i = 0; i < n; i++) for (let c = 0; c < n; c++) jacobian[i * n + c] *= scales[c] / scales[i];
    });
    const [base, h] = [(j * PLACES + 1) * n, mesh.width(j)];
    const forced = (row: Float64Array, l: number, i: number, column: number): number => {
      if (column === nudged.length) return defects[base + l * n + i];
      let sum = 0;
      for (let k = 0; k < STAGES; k++) sum += row[k] * nudged[column].rates[base + k * n + i];
      return h * sum;
    };
    return linearStep(gauss(), jacobians, h, nudged.length + 1, forced);
  }
}
