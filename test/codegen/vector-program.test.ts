import { expect, it } from 'vitest';
import { Arena } from '../../src/codegen/arena';
import { writeValues } from '../../src/codegen/tape';
import { perform, type VectorOperation } from '../../src/codegen/vector-operation';
import { compileVectorProgram } from '../../src/codegen/vector-program';
import { NO_VECTOR, scattered, tabulate } from '../../src/numerics/vector';
import { planOf } from '../solve/helpers';

/** The results of some operations as WebAssembly, and as plain code, from the same start. */
function bothWays(arena, vectors, operations: VectorOperation[]) {
  const scalars = arena.vector(2).fill(0.3);
  const start = vectors.map((vector) => vector.slice());
  const program = compileVectorProgram(arena, scalars, operations);
  expect(program.direct).toBeDefined();
  const results = [program, () => operations.forEach((one) => perform(one, scalars))].map((run) => {
    vectors.forEach((vector, at) => vector.set(start[at]));
    run();
    return vectors.flatMap((vector) => [...vector]);
  });
  arena.release();
  return results;
}

it.each([1, 2, 3, 7, 12, 13, 29])('a chain of sums of length %i gives what the plain code does', (length) => {
  const arena = new Arena();
  const vectors = tabulate(12, () => arena.vector(length));
  vectors.forEach((vector, j) => vector.forEach((_, i) => (vector[i] = scattered(1 + 31 * j + i))));
  const sum = (out, terms): VectorOperation => ({
    op: 'sum',
    out,
    groups: [{ factor: 0, weights: terms.map((_, j) => 0.1 + scattered(j)), vectors: terms }],
  });
  const [a, b, c] = vectors;
  const [native, plain] = bothWays(arena, vectors, [
    sum(a, vectors),
    sum(a, [b, a]),
    // The last result is read from the middle of its pairs.
    sum(b.subarray(1), [a.subarray(1), c.subarray(1)]),
    sum(c, [a, b]),
    { op: 'compensated-add', state: c, carry: a, change: b },
    sum(b, [c]),
  ]);
  native.forEach((value, at) => expect(value).toBeCloseTo(plain[at], 13));
});

it.each([0, 1e-110, 1e-90, 1e-78, 1e-76, 0.7, 1e76, 1e78, 1e90, 1e200])('1/r^3 keeps its range at r = %f', (r) => {
  const { system } = planOf("q'' = [1, 2]/norm(q)^3 | q(0) = [1, 0] | q'(0) = [0, 1] | time: 1");
  const field = system.secondOrder.acceleration;
  const arena = new Arena();
  const [x, out, values] = [2, 2, field.tape().instructions.length].map((length) => arena.vector(length));
  x.set([0.6 * r, -0.8 * r]);
  writeValues(field.tape(), system.constants, values);
  const callable = { evaluate: field.evaluate, inline: { tape: field.tape(), values } };
  const time = { origin: 0, step: 1, c: 0 };
  const [native, plain] = bothWays(arena, [out], [{ op: 'evaluate', callable, time, x, v: NO_VECTOR, out }]);
  native.forEach((value, at) => expect(value === plain[at] ? 1 : value / plain[at]).toBeCloseTo(1, 14));
});
