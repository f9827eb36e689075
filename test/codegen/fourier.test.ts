import { describe, expect, it } from 'vitest';
import { Arena } from '../../src/codegen/arena';
import { compileFourier } from '../../src/codegen/fourier';
import { type FourierTask, plainFourier, wavesLength } from '../../src/numerics/fourier-plan';
import { maxDistance, tabulate, volumeOf } from '../../src/numerics/vector';

const noise = (length) => Float64Array.from({ length }, (_, at) => Math.sin(1 + at * at));

function plain(task: FourierTask, input, length) {
  const out = new Float64Array(length).fill(NaN);
  plainFourier(task)(input, out);
  return out;
}

function simd(task: FourierTask, input, length) {
  const arena = new Arena();
  const [from, to] = [arena.vector(input.length), arena.vector(length + 1).fill(NaN)];
  from.set(input);
  compileFourier(task)!(from.byteOffset, to.byteOffset);
  expect([maxDistance(from, input), to[length]]).toEqual([0, NaN]);
  const out = to.slice(0, length);
  arena.release();
  return out;
}

const indicesOf = (flat, shape) => shape.map((n, axis) => Math.floor(flat / volumeOf(shape.slice(axis + 1))) % n);

/** The defining sum, for the waves of an array of the shape `waves`. */
function definition(points, shape, waves, periods, sign) {
  const sums = tabulate(volumeOf(waves), (wave) => {
    const k = indicesOf(wave, waves);
    let [re, im] = [0, 0];
    points.forEach(([x, y], point) => {
      const turns = indicesOf(point, shape).reduce(
        (sum, n, axis) => sum + ((n * k[axis]) % periods[axis]) / periods[axis],
        0,
      );
      const [cos, sin] = [Math.cos(2 * Math.PI * turns), sign * Math.sin(2 * Math.PI * turns)];
      re += x * cos - y * sin;
      im += x * sin + y * cos;
    });
    return [re, im];
  });
  return sums.flat();
}

const complex = (numbers) => tabulate(numbers.length / 2, (at) => [numbers[2 * at], numbers[2 * at + 1]]);
const SHAPES = [1, 2, 3, 4, 5, 8, 16, 31, 37, 49, 74, 128, 143, 240]
  .map((length) => [length])
  .concat([
    [4, 6],
    [5, 3],
    [37, 2],
    [1, 1],
    [2, 3, 4],
  ]);

describe.each([
  ['plain', plain],
  ['SIMD', simd],
])('the %s Fourier transform', (_, perform) => {
  it.each(SHAPES.map((shape) => [shape]))('is the defining sum on two arrays of %j', (shape) => {
    const size = volumeOf(shape);
    const halves = (numbers) => [numbers.subarray(0, numbers.length / 2), numbers.subarray(numbers.length / 2)];
    const task = { kind: 'transform', shape, count: 2 } as const;
    for (const inverse of [false, true]) {
      const input = noise(4 * size);
      const sums = halves(input).flatMap((half) => definition(complex(half), shape, shape, shape, inverse ? 1 : -1));
      expect(maxDistance(perform({ ...task, real: false, inverse }, input, 4 * size), sums)).toBeLessThan(2e-13);
    }
    const input = noise(2 * size);
    const waves = shape.with(-1, (shape.at(-1)! >> 1) + 1);
    const sums = halves(input).flatMap((half) =>
      definition(
        [...half].map((x) => [x, 0]),
        shape,
        waves,
        shape,
        -1,
      ),
    );
    expect(maxDistance(perform({ ...task, real: true, inverse: false }, input, sums.length), sums)).toBeLessThan(2e-13);
    // The mean of real numbers has no imaginary part, so one that is given is ignored.
    sums[1] = 5;
    const back = perform({ ...task, real: true, inverse: true }, Float64Array.from(sums), 2 * size);
    expect(
      maxDistance(
        back.map((x) => x / size),
        input,
      ),
    ).toBeLessThan(1e-14);
  });

  it.each([
    [33, 68],
    [36, 74],
    [9, 4],
  ])('gives %d waves of the period %d', (size, period) => {
    const input = noise(2 * size);
    const sums = definition(complex(input), [size], [size], [period], -1);
    expect(maxDistance(perform({ kind: 'partial', size, period }, input, 2 * size), sums)).toBeLessThan(1e-13);
  });

  it.each([
    [2, 12, 1],
    [2, 9, 1],
    [1, 74, 1],
    [2, 10, 4],
    [2, 7, 3],
  ])('differentiates along the middle axis of %d by %d by %d', (outer, length, inner) => {
    const axis = { outer, length, inner };
    const wave = (order, sign) =>
      new Float64Array(outer * length * inner).map((_, at) => {
        const [a, n, b] = indicesOf(at, [outer, length, inner]);
        const alternating = order === 0 && length % 2 === 0 ? (-1) ** n : 0;
        return (
          (3 * sign) ** order * Math.sin((6 * Math.PI * n) / length + a + 2 * b + (order * Math.PI) / 2) + alternating
        );
      });
    const waves = perform({ kind: 'waves', axis }, wave(0, 1), wavesLength(axis));
    for (const [order, sign] of [
      [1, 1],
      [1, -1],
      [2, -1],
      [3, 1],
    ]) {
      const slopes = perform({ kind: 'derivative', axis, order, sign }, waves, outer * length * inner);
      expect(maxDistance(slopes, wave(order, sign))).toBeLessThan(2e-14 * (length / 2) ** order);
    }
  });
});
