import { expect, it } from 'vitest';
import { check, compare, methods, solve } from '../../src/cli/library';

const SPRING = "w = 1\nq'' + w^2 q = 0\nq(0) = 1\nq'(0) = 0\ntime: 2";

it('solves with settings and definitions replaced, and gives samples', () => {
  const { finished, method, steps, samples } = solve(SPRING, {
    set: { w: 3 },
    method: 'isv2',
    step: '1/8',
    time: '0 .. 1',
    samples: 4,
  });
  expect({ finished, method, steps, count: samples.length }).toEqual({
    finished: true,
    method: 'isv2',
    steps: 8,
    count: 4,
  });
  for (const { t, q } of samples) expect(q).toBeCloseTo(Math.cos(3 * t), 14);
});

it('gives the single numbers of plot:, as the command does', () => {
  const text = `${SPRING}\nplot: mean(q)`;
  const { results, resultErrors } = solve(text);
  expect(results['mean(q)']).toBeCloseTo(Math.sin(2) / 2, 9);
  expect(resultErrors['mean(q)']).toBeLessThan(1e-8);
  expect(solve(text, { endOnly: true }).results).toBeUndefined();
});

it('solves a search too', () => {
  expect(solve(`${SPRING}\nshoot: w in 0.5 .. 1 until q = 0`).found.w).toBeCloseTo(Math.PI / 4, 9);
});

it('gives a mistake in the file as a diagnostic, and throws only for one in the call', async () => {
  const text = SPRING.replace('w^2', 'v^2');
  for (const result of [check(text), solve(text), await compare(text)]) {
    expect(result.diagnostics).toMatchObject([{ code: 'undefined-name', line: 2, column: 7 }]);
  }
  expect(() => solve(SPRING, { samples: 1 })).toThrow(RangeError);
  await expect(compare(SPRING, { methods: ['verlot'] })).rejects.toThrow('verlot');
});

it('describes a problem and the methods, and measures their order', async () => {
  expect(check(SPRING)).toMatchObject({ M: { entries: [[1]] }, energy: true, diagnostics: [] });
  expect(methods().find(({ id }) => id === 'rk4').order).toBe(4);
  expect((await compare(SPRING, { methods: ['rk4'] })).methods[0].measuredOrder).toBeCloseTo(4, 1);
});
