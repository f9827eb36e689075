import type { Arena } from './arena';
import { perform, type VectorOperation } from './vector-operation';
import { threadHeap } from './wasm/heap';
import { compileOperations, type VectorProgram, vectorsIn } from './wasm/vector-code';

export type { VectorProgram };

/** A function that performs the operations in order, such as all stages of a step. `scalars` lies in the arena too. */
export function compileVectorProgram(
  arena: Arena,
  scalars: Float64Array,
  operations: readonly VectorOperation[],
): VectorProgram {
  const heap = threadHeap();
  const isInHeap = (vector: Float64Array): boolean => vector.length === 0 || heap!.holds(vector);
  const compiled =
    heap &&
    [scalars, ...operations.flatMap(vectorsIn)].every(isInHeap) &&
    compileOperations(arena, scalars, operations);
  return compiled || (() => operations.forEach((operation) => perform(operation, scalars)));
}
