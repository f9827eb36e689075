import { expect, test } from 'vitest';
import { commandLine } from './oscilla';

const { oscilla, fileWith } = commandLine();
const spring = (more) => fileWith(`w = 1\nq'' + w^2 q = 0\nq(0) = 0\nq'(0) = 1\ntime: 0 .. 10\n${more}\n`);
const close = (values) => values.map((value) => expect.closeTo(value, 7));
const cells = (csv) =>
  csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));

test('a sweep gives one run for each value, in order, with what plot: asks', () => {
  const { status, json } = oscilla('run', spring('sweep: w in 4 .. 1 by 1\nplot: max(q)'), '--json');
  expect([status, json.swept, json.finished]).toEqual([0, 'w', true]);
  expect(json.sweep.map(({ value, results, end }) => [value, results['max(q)'], end.q])).toEqual(
    [4, 3, 2, 1].map((w) => close([w, 1 / w, Math.sin(10 * w) / w])),
  );
});

test("the table has each invariant's drift beside h omega", () => {
  const file = spring('method: verlet\nstep: 0.1\nsweep: w in 5 .. 10 by 5');
  const [header, ...rows] = cells(oscilla('run', file, '--csv', '--time', '0..1000').stdout);
  expect(header).toEqual(['w', 'h omega', 'drift of energy']);
  // From q = 0, Verlet's energy swings by H (h w)^2/(4 - (h w)^2). With h w = 1 its steps reach 3/4 of that.
  expect(rows.map((row) => row.map(Number))).toEqual([
    [5, 0.5, expect.closeTo(0.125 / 3.75, 5)],
    [10, 1, expect.closeTo(0.75 / 6, 10)],
  ]);
  expect(oscilla('run', file).stdout).toMatch(/^w +h omega +drift of energy +warning\n5 +0\.5 .* untrusted/);
});

test('with a section, the CSV has a row for each crossing in the second half of each run', () => {
  const rows = cells(oscilla('run', spring("section: q' = 0\nsweep: w in 1 .. 2 by 1"), '--csv').stdout);
  expect(rows[0].at(-1)).toBe('q');
  expect(rows.slice(1).map((row) => [Number(row[0]), Number(row.at(-1))])).toEqual(
    [
      [1, 1],
      [2, -0.5],
      [2, 0.5],
      [2, -0.5],
    ].map(close),
  );
});

test('a run that fails is named, and does not stop the others', () => {
  const file = fileWith("a = 1\nq' = a q^2\nq(0) = 1\ntime: 0 .. 2\nsweep: a in -1 .. 1 by 1\nplot: last(q)");
  const { status, json } = oscilla('run', file, '--json');
  expect([status, ...json.sweep.map(({ results }) => results['last(q)'])]).toEqual([1, ...close([1 / 3, 1]), null]);
  expect(json.diagnostics.at(-1).message).toMatch(/^At a = 1: /);
});

test('--set of the swept name runs that value alone, and --samples needs it', () => {
  const file = spring('sweep: w in 1 .. 4 by 1');
  expect(oscilla('run', file, '--json', '--set', 'w=2.5').json.end.q).toBeCloseTo(Math.sin(25) / 2.5, 8);
  expect(oscilla('run', file, '--csv', '--samples', '3').status).toBe(2);
});

test('--set also gives a value to a name that only the sweep has', () => {
  const file = fileWith("q'' + w^2 q = 0\nq(0) = 0\nq'(0) = 1\ntime: 0 .. 10\nsweep: w in 1 .. 4 by 1\n");
  expect(oscilla('run', file, '--json', '--set', 'w=1 + 3/2').json.end.q).toBeCloseTo(Math.sin(25) / 2.5, 8);
  expect(oscilla('run', file, '--json', '--set', 'v=2').status).toBe(2);
});

test('crossings and a stop are reported, and checkpoints are not', () => {
  const { json } = oscilla('run', spring('section: q = 0\nstop: t = 7'), '--json');
  expect(json.crossings.filter(({ t }) => t > 0).flatMap(Object.values)).toEqual(
    close([Math.PI, 0, -1, 2 * Math.PI, 0, 1]),
  );
  expect([json.stopped, json.end.t, json.checkpoints]).toEqual([true, expect.closeTo(7, 9), undefined]);
});
