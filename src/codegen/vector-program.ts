import type { Arena } from './arena';
import type { Evaluate } from './javascript';

/** A function that a vector program can call. */
export interface Callable {
  readonly evaluate: Evaluate;
}

/** scalars[factor] times the sum of weights[j] vectors[j]. Without a factor, the sum itself. */
export interface Terms {
  readonly factor?: number;
  readonly weights: readonly number[];
  readonly vectors: readonly Float64Array[];
}

/** The time scalars[origin] + c scalars[step]. */
export interface StageTime {
  readonly origin: number;
  readonly step: number;
  readonly c: number;
}

/** Every vector lies in the program's arena, and may be a part of a longer one. */
export type VectorOperation =
  /** out = the sum of the groups, added in their order. `out` may be one of the vectors. */
  | { readonly op: 'sum'; readonly out: Float64Array; readonly groups: readonly Terms[] }
  /** out = the sum of the elementwise complex products of weights[j] and vectors[j], all stored as re, im, re, im. */
  | {
      readonly op: 'complex-sum';
      readonly out: Float64Array;
      readonly weights: readonly Float64Array[];
      readonly vectors: readonly Float64Array[];
    }
  /** state += change, with what rounding takes kept in `carry`. */
  | {
      readonly op: 'compensated-add';
      readonly state: Float64Array;
      readonly carry: Float64Array;
      readonly change: Float64Array;
    }
  /** scalars[into] = the largest |vector[i]|, times weights[i] if there are any. It is NaN if one of those is. */
  | { readonly op: 'norm'; readonly into: number; readonly vector: Float64Array; readonly weights?: Float64Array }
  | {
      readonly op: 'evaluate';
      readonly callable: Callable;
      readonly time: StageTime;
      readonly x: Float64Array;
      readonly v: Float64Array;
      readonly out: Float64Array;
    };

function perform(operation: VectorOperation, scalars: Float64Array): void {
  switch (operation.op) {
    case 'sum': {
      const { out, groups } = operation;
      for (let i = 0; i < out.length; i++) {
        let total = 0;
        for (const { factor, weights, vectors } of groups) {
          let sum = 0;
          for (let j = 0; j < vectors.length; j++) sum += weights[j] * vectors[j][i];
          total += factor === undefined ? sum : scalars[factor] * sum;
        }
        out[i] = total;
      }
      return;
    }
    case 'complex-sum': {
      const { out, weights, vectors } = operation;
      for (let i = 0; i < out.length; i += 2) {
        let re = 0;
        let im = 0;
        for (let j = 0; j < vectors.length; j++) {
          re += weights[j][i] * vectors[j][i] - weights[j][i + 1] * vectors[j][i + 1];
          im += weights[j][i] * vectors[j][i + 1] + weights[j][i + 1] * vectors[j][i];
        }
        out[i] = re;
        out[i + 1] = im;
      }
      return;
    }
    case 'compensated-add': {
      // Kahan's summation; Hairer, Lubich and Wanner 2006, algorithm VIII.5.1.
      const { state, carry, change } = operation;
      for (let i = 0; i < state.length; i++) {
        const owed = carry[i] + change[i];
        const next = state[i] + owed;
        carry[i] = owed + (state[i] - next);
        state[i] = next;
      }
      return;
    }
    case 'norm': {
      const { vector, weights, into } = operation;
      let largest = 0;
      for (let i = 0; i < vector.length; i++) {
        largest = Math.max(largest, Math.abs(weights ? weights[i] * vector[i] : vector[i]));
      }
      scalars[into] = largest;
      return;
    }
    case 'evaluate': {
      const { callable, time, x, v, out } = operation;
      callable.evaluate(scalars[time.origin] + time.c * scalars[time.step], x, v, out);
    }
  }
}

/** A function that performs the operations in order, such as all stages of a step. `scalars` lies in the arena too. */
export function compileVectorProgram(
  _arena: Arena,
  scalars: Float64Array,
  operations: readonly VectorOperation[],
): () => void {
  return () => {
    for (const operation of operations) perform(operation, scalars);
  };
}
