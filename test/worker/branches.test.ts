import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { applyEdits } from '../../src/language/edits';
import { zeroContour } from '../../src/numerics/contour';
import { prepare } from '../../src/solve/prepare';
import { startEdits } from '../../src/views/start-edits';
import { previewJobs } from '../../src/worker/preview-job';
import { expectClose } from '../language/helpers';
import { shown } from './previewing';

const hopf =
  "a = -1\nx' = a x - y - x (x^2 + y^2)\ny' = x + a y - y (x^2 + y^2)\nx(0) = y(0) = 0\nfollow: a in -1 .. 4\n";

test('the page gets a band of cycles round a line of equilibria', () => {
  const { outline, branches } = shown(hopf);
  const { quantities, marks, branches: all } = branches.diagram;
  expect([outline.outline.featured, quantities[0].name, marks[0].name]).toEqual(['branches', 'x', 'Hopf point']);
  expectClose(
    quantities[0].high[1],
    all[1].values.map((a) => Math.sqrt(Math.abs(a))),
    1e-4,
  );
  const [t, x, y] = all[1].orbits.subarray(-3);
  expectClose([t, Math.hypot(x, y)], [2 * Math.PI, 2], 1e-6);
});

test.each([
  ['resonance-curve', 'amplitude'],
  ['backbone', 'frequency'],
])('%s leads with its %s', (name, quantity) => {
  expect(shown(readFileSync(`examples/${name}.osc`, 'utf8')).branches.diagram.quantities[0].name).toBe(quantity);
});

test('a picked point is written into the file, with its value', () => {
  const edits = previewJobs.startFrom({ text: hopf, moves: [], state: [2, 0.5], set: ['a', 4] });
  expect(applyEdits(hopf, edits)).toBe(
    hopf.replace('a = -1', 'a = 4').replace('x(0) = y(0) = 0', 'x(0) = 2\ny(0) = 0.5'),
  );
});

test.each([
  ["x'' = -x\nx(0) = 1, x'(0) = 0  # at rest\ntime: 1", 2],
  ["x'' = -x\r\nx'(2) = 1\r\nx(2) = 0\r\ntime: 2 .. 3", 2],
  ["u[i]' = -u[i] for i in 0..2\nu[i](0) = i for i in 0..2\ntime: 1", 3],
  ["x''' = -x\nx(0) = 1; x'(0) = 0; x''(0) = 0\ntime: 1", 3],
  ["z' = i z\nz(0) = 1\ntime: 1", 2],
])('%j takes another start', (text, count) => {
  const state = Float64Array.from({ length: count }, (_, at) => (at - 1.5) / 4);
  const { system, diagnostics } = prepare(applyEdits(text, startEdits({ text }, state)));
  expect([system.initial, diagnostics]).toEqual([state, []]);
});

test('the contour of a circle lies on it', () => {
  const axis = Array.from({ length: 41 }, (_, at) => at / 10 - 2);
  const { x, y } = zeroContour({ x: axis, y: axis, values: axis.flatMap((b) => axis.map((a) => a * a + b * b - 2)) });
  const radii = [...x].map((a, at) => Math.hypot(a, y[at])).filter(Number.isFinite);
  expect(radii.length).toBeGreaterThan(100);
  expectClose(
    radii,
    radii.map(() => Math.SQRT2),
    1e-3,
  );
});
