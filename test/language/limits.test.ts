import { expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { highestOf, range, systemOf } from './helpers';
import { ACCEPTED, REFUSED } from './oversized';

test.each(Object.keys(REFUSED))('%s: refused by a limit that is named', (name) => {
  const errors = compile(REFUSED[name]()).diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors[0]).toMatchObject({ code: 'limit', message: expect.stringMatching(/\d/) });
});

test.each(Object.keys(ACCEPTED))('%s: accepted', (name) => {
  const [text, rate] = ACCEPTED[name];
  expect(highestOf(text())).toEqual([rate]);
});

test('a million unknowns are accepted', () => {
  const { size, secondOrder } = systemOf("u[i]'' = u[i-1] - u[i] for i in 1..1e6\nperiodic: u");
  expect([size, secondOrder!.matrix.values.length]).toEqual([1e6, 2e6]);
});

test('a long cycle is found', () => {
  const { diagnostics } = compile(
    `${range(3000)
      .map((k) => `a${k} = a${(k + 1) % 3000}`)
      .join('\n')}\nq' = 1\nq(0) = 0\ntime: 1`,
  );
  expect(diagnostics).toMatchObject([{ code: 'cycle', message: expect.stringContaining('2993 more') }]);
});

test('a file of nothing but errors gives a hundred', () => {
  expect(compile('?\n'.repeat(1e5)).diagnostics).toHaveLength(100);
});

test('no text of the file reaches generated code', () => {
  const { firstOrder } = systemOf(
    "title: marker\nmarker_a = 2\nmarker_u[marker_i]' = marker_a marker_i for marker_i in 1..5000",
  );
  expect(firstOrder.evaluate.toString()).not.toContain('marker');
});
