import type { System } from '../../compile/system';
import { maxNorm, NO_VECTOR } from '../../numerics/vector';

/** du/ds = F(s, u) on [0, 1], and some conditions on its two ends, at given values of the free numbers. */
export interface Instance {
  rate(s: number, u: Float64Array, out: Float64Array): void;
  /** Fills the n by n Jacobian, row by row. */
  jacobian(s: number, u: Float64Array, out: Float64Array): void;
  /** Each must be 0, and is measured against its natural size. */
  conditions(first: Float64Array, last: Float64Array): Float64Array;
}

/** With the integral conditions that a solver adds, it has as many conditions as components and free numbers. */
export interface BoundaryProblem {
  readonly size: number;
  /** Nothing at values where the file is refused. */
  at(free: Float64Array): Instance | undefined;
  /** Whether the derivative by a free number may vanish, so that a one-sided difference could have the wrong sign. */
  isCentral?(index: number): boolean;
}

/** The equations of a system, with its time from `start` on stretched to [0, 1]. */
export function stretched({ firstOrder }: System, start: number, length: number): Omit<Instance, 'conditions'> {
  const n = firstOrder.outputs;
  return {
    rate(s, u, out) {
      firstOrder.evaluate(start + s * length, u, NO_VECTOR, out);
      for (let i = 0; i < n; i++) out[i] *= length;
    },
    jacobian(s, u, out) {
      const { rowStart, columns, values } = firstOrder.jacobian(start + s * length, u, NO_VECTOR).byPosition;
      out.fill(0);
      for (let i = 0; i < n; i++)
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++) out[i * n + columns[at]] += length * values[at];
    },
  };
}

/** The systems at the last few values of a constant. */
export function variantsOf(system: System, name: string): (value: number) => System | undefined {
  const recent = new Map<number, System | undefined>();
  return (value) => {
    if (recent.size > 4 && !recent.has(value)) recent.delete(recent.keys().next().value!);
    if (!recent.has(value)) recent.set(value, Number.isFinite(value) ? system.varied(name, value).system : undefined);
    return recent.get(value);
  };
}

/** A component this far below what the others could drive it to is at rest, or is rounding. */
const IDLE = 1e-6;

/** Sizes for all components, given those that some have. `jacobian` is in units of the time that matters. */
export function scalesFor(sizes: Float64Array, jacobian: Float64Array): Float64Array {
  const n = sizes.length;
  let scales = sizes;
  for (let round = 0; round < 2; round++) {
    const known = scales;
    scales = sizes.map((size, i) => {
      const driven = known.reduce(
        (most, other, j) => (j === i ? most : Math.max(most, Math.abs(jacobian[i * n + j]) * other)),
        0,
      );
      const level = driven / (1 + Math.abs(jacobian[i * n + i]));
      return size < IDLE * level && Number.isFinite(level) ? level : size;
    });
  }
  const largest = maxNorm(scales) || 1;
  return scales.map((scale) => scale || largest);
}
