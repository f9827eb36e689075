import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PARTS } from '../../scripts/reproduce/parts';
import { exactly, figure, figuresOf, markdownOf, unexplained } from '../../scripts/reproduce/table';

test.each([
  ['2.98', 2.9888, true],
  ['2.98', 2.9912, false],
  ['1.24e-3', 1.243e-3, true],
  ['1.24e-3', 1.26e-3, false],
  ['-2.149', 2.149, false],
  ['1.0', NaN, false],
])('the printed %s and the value %d', (published, value, agrees) => {
  expect(figure(published, value).agrees).toBe(agrees);
});

test('a difference is marked, with its reason or with the lack of one', () => {
  const rows = [[exactly('1', 1, 'Unused.'), exactly('2', 3, 'A misprint.'), exactly('4', 5)]];
  const table = { title: 'T', method: 'M', head: ['a', 'b', 'c'], rows };
  expect(markdownOf(table)).toContain(
    '| 1 / 1 | **2 / 3** (1) | **4 / 5** (2) |\n\n1. A misprint.\n2. This difference is unexplained.',
  );
  expect(unexplained([table])).toEqual([rows[0][2]]);
});

test.each(['wang-meng-fang', 'tsitouras', 'book', 'periods', 'stability', 'phase', 'reasons'])(
  '%s differs from its source only for a known reason',
  (name) => {
    const tables = PARTS[name].tables();
    expect(figuresOf(tables).length).toBeGreaterThan(1);
    expect(unexplained(tables)).toEqual([]);
  },
  60_000,
);

test('the manual has the results of every part', () => {
  const page = readFileSync('docs/papers.md', 'utf8');
  for (const { heading } of Object.values(PARTS))
    expect(page).toMatch(new RegExp(`\n### ${heading}\n\n\\d+ of \\d+ figures`));
  expect(page).not.toContain('unexplained');
});
