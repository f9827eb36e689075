import type { ArrayMap } from '../numerics/fourier-passes';
import { type FourierTask, plainFourier } from '../numerics/fourier-plan';
import { remember } from '../numerics/memo';
import type { Evaluate } from './javascript';
import type { Compiled } from './wasm/function';
import type { Tape } from './tape';

/** A function that a vector program calls. `evaluate` may be replaced between runs. */
export interface Callable {
  evaluate: Evaluate;
  /** The same function, to be called directly. `memory` holds the address that it has given by `activate`. */
  readonly native?: { readonly compiled: Compiled; readonly memory: Float64Array };
  /** The same function, to be written into the program, and the place of its numbers in the arena. */
  readonly inline?: { readonly tape: Tape; readonly values: Float64Array };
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
  | { readonly op: 'fourier'; readonly task: FourierTask; readonly input: Float64Array; readonly out: Float64Array }
  /** state += change, with what rounding takes kept in `carry`. */
  | {
      readonly op: 'compensated-add';
      readonly state: Float64Array;
      readonly carry: Float64Array;
      readonly change: Float64Array;
    }
  | {
      readonly op: 'evaluate';
      readonly callable: Callable;
      readonly time: StageTime;
      readonly x: Float64Array;
      readonly v: Float64Array;
      readonly out: Float64Array;
    };

const transforms = new WeakMap<VectorOperation, ArrayMap>();

/** What an operation means. */
export function perform(operation: VectorOperation, scalars: Float64Array): void {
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
    case 'fourier':
      return remember(transforms, operation, () => plainFourier(operation.task))(operation.input, operation.out);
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
    case 'evaluate': {
      const { callable, time, x, v, out } = operation;
      callable.evaluate(scalars[time.origin] + time.c * scalars[time.step], x, v, out);
    }
  }
}
