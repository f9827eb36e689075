import { expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { applyEdits } from '../../src/language/edits';
import { figureEdits } from '../../src/language/figure';
import { format, Source } from '../../src/service/service';

const BASE = "x' = -x\nx(0) = 1\ntime: 1\n";

test('figure: gives labels, limits, scales and a size', () => {
  const text = `${BASE}figure: solution 2, x "time, in % # of it" 0..2, y log 1e-3 .. 1, size 3 by 2 in  # a comment\n`;
  expect(compile(text).system.settings.figures).toEqual({
    'solution 2': {
      x: { label: 'time, in % # of it', limits: [0, 2] },
      y: { scale: 'log', limits: [0.001, 1] },
      size: [7.62, 5.08],
    },
  });
  expect(format(new Source(text))).toContain('"time, in % # of it" 0..2');
});

test('a style that is written into a file is read back, and written again in its place', () => {
  const style = {
    x: { label: 'a, b', limits: [-1e-9, 2e21] },
    y: { scale: 'linear' },
    size: [8.5, 6],
    turn: [-30, 12.5],
    isHertz: true,
  };
  const write = (text, given) => applyEdits(text, figureEdits({ text, id: 'phase', style: given }));
  expect(compile(write(BASE, style)).system.settings.figures).toEqual({ phase: style });
  expect(write(write(BASE, style), { y: { scale: 'log' } })).toBe(`${BASE}figure: phase, y log\n`);
});

test.each([
  '',
  'soluton',
  'solution, z log',
  'solution, x 2 .. 1',
  'solution, y log 0 .. 1',
  'solution, size 1 by 1 cm',
  'solution, x "open',
])('figure: %s is refused', (value) =>
  expect(compile(`${BASE}figure: ${value}`).diagnostics).toMatchObject([{ code: 'bad-setting' }]),
);

test('figure stays free as a name, and a statement may still follow a plot after a comma', () => {
  expect(compile(`${BASE}figure = 2`).diagnostics).toEqual([]);
  expect(compile("x' = -a x\nx(0) = 1\nplot: x against t, a = 2\nplot: x' against x, time: 1").diagnostics).toEqual([]);
});

test('without a sweep, the max of an array is still a curve, and a mean is no part of one', () => {
  const { plots, numbers } = compile("u' = -u\nu(0) = [1, 2]\ntime: 1\nplot: max(u), max(u[1]), min(max(u))").system;
  expect([plots[0].series.length, numbers.results]).toEqual([1, ['max(u[1])', 'min(max(u))']]);
  expect(compile(`${BASE}plot: x - mean(x)`).diagnostics).toMatchObject([{ code: 'not-constant' }]);
});
