import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../src/compile/compile';
import { Tuner } from '../../src/views/tuner';
import { previewJobs } from '../../src/worker/preview-job';
import { shown, spring } from './previewing';

const move = (name, written, value) => ({ name, written, value });
const endOf = (text, ...moves) => shown(text, { moves, role: 'draft' }).solved.run.end.state[0];
const written = (text, ...moves) =>
  previewJobs
    .sliderEdits({ text, moves })
    .sort((a, b) => b.range.start - a.range.start)
    .reduce((all, { range, text }) => all.slice(0, range.start) + text + all.slice(range.end), text);

test('each plain number has a slider, over its own range if it has one', () => {
  const text =
    "n = 3\na = pi/2 in 0 .. 2 pi\nb = -4\nc = 2 b\nq'' = -a q^n + c\nq(0) = 1\nq'(0) = 0\ntime: 1\nstep: 0.01";
  expect(shown(text).summary.summary.sliders).toMatchObject([
    { name: 'a', min: 0, max: 2 * Math.PI, written: Math.PI / 2 },
    { name: 'b', min: -8, max: 0, scale: 'linear' },
    { name: 'n', min: 1, max: 6, scale: 'whole' },
    { name: 'q(0)', min: -2, max: 2, written: 1 },
    { name: "q'(0)", written: 0 },
    { label: 'step', written: 0.01, scale: 'logarithmic' },
  ]);
});

test('a slider gives the solution at its value, until the file changes that number', () => {
  expect(endOf(spring(), move('w', 2, 3))).toBeCloseTo(Math.cos(30), 8);
  expect(endOf(spring(), move('w', 7, 3))).toBeCloseTo(Math.cos(20), 8);
});

test('a slider of a size works together with the others, and back again', () => {
  const text = "n = 2\na = 1\nq'' = sum(a for i in 1..n)\nq(0) = 0\nq'(0) = 0\ntime: 2";
  expect(endOf(text, move('n', 2, 5), move('a', 1, 3))).toBeCloseTo(30, 10);
  expect(endOf(text, move('n', 2, 5))).toBeCloseTo(10, 10);
  expect(endOf(text, move('a', 1, 3))).toBeCloseTo(12, 10);
});

test.each([
  ['step: 0.1', 0.1],
  ['steps: 100', 0.1],
  ['tolerance: 1e-3', 0],
  ['', 0],
])('the slider of the step replaces "%s", in the run and in the file', (setting, step) => {
  const text = spring(`time: 0 .. 10\nmethod: verlet\n${setting}`).trim();
  // Verlet turns by 2 asin(h w/2) in a step.
  expect(endOf(text, move('step:', step, 0.25))).toBeCloseTo(Math.cos(40 * 2 * Math.asin(0.25)), 12);
  expect(written(text, move('step:', step, 0.25)).trim()).toBe(
    spring('time: 0 .. 10\nmethod: verlet\nstep: 0.25').trim(),
  );
});

test('writing changes the numbers and nothing else', () => {
  const text = spring().replace('w = 2', 'w = -2 in -3 .. 3  # the frequency');
  expect(written(text, move('w', -2, 0.5))).toBe(text.replace('-2', '0.5'));
});

test('a value at which the problem cannot start is refused', () => {
  const { status } = shown(spring().replace('q(0) = 1', 'q(0) = 1/w'), { moves: [move('w', 2, 0)], role: 'draft' });
  expect(status.status.kind).toBe('refused');
});

test('a draft leaves out the error and the stability region', () => {
  const page = shown(spring(), { role: 'draft', viewSettings: { tab: 'stability' } });
  expect([page.status.status.kind, page.stability, page.summary.summary.run.error]).toEqual([
    'draft',
    undefined,
    undefined,
  ]);
});

test('a formula in numbers alone has a slider too', () => {
  const text = spring().replace('w = 2', 'w = 8/3\nv = 2 w');
  expect(shown(text).summary.summary.sliders.map(({ name }) => name)).toEqual(['w', 'q(0)', "q'(0)", 'step:']);
  expect(endOf(text, move('w', 8 / 3, 3))).toBeCloseTo(Math.cos(30), 8);
  expect(endOf(text, move('w', 8 / 3, 1), move('q(0)', 1, 2))).toBeCloseTo(2 * Math.cos(10), 8);
  expect(endOf(text, move('q(0)', 1, 2))).toBeCloseTo(2 * Math.cos(80 / 3), 8);
  expect(written(text, move('w', 8 / 3, 3))).toBe(text.replace('8/3', '3'));
});

test.each([
  ["x' = -x\nx(0) = 70°  # why\ntime: 1", move('x(0)', (70 * Math.PI) / 180, Math.PI), 'x(0) = 180°  # why'],
  ["a = 2\nq' = -q\nq(0) = [1/a, 3]\ntime: 1", move('q[2](0)', 3, 4), 'q(0) = [1/a, 4]'],
  ["x' = y\ny' = x\nx(0) = y(0) = 1\ntime: 1", move('y(0)', 1, 2), 'x(0) = 1, y(0) = 2'],
  ["x'' = -x\nx(0) = 1\ntime: 1", move("x'(0)", 0, 2), "time: 1\nx'(0) = 2\n"],
])('an initial value is written where it stands: %s', (text, moved, expected) => {
  expect(written(text, moved)).toContain(expected);
});

test('in every notation, each initial value moves by itself, in the run and in the file', () => {
  const files = ['examples', 'test/cases/notation', 'test/cases/strangers'].flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (name.endsWith('.osc') ? `${folder}/${name}` : [])),
  );
  let count = 0;
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    if (text.includes('load(') || /N = \d\d/.test(text)) continue;
    const tuner = new Tuner(text);
    const starts = tuner.sliders(0).filter(({ start }) => start);
    for (const { name, written: old, max } of starts.slice(0, 1).concat(starts.slice(-1))) {
      const moved = move(name, old, old + max / 64);
      const { system } = tuner.tune([moved]).plan ?? {};
      const inFile = compile(written(text, moved)).system;
      expect(system && tuner.sliders(0, system).find((one) => one.name === name).start.value, `${file} ${name}`).toBe(
        moved.value,
      );
      expect([...inFile.initial], `${file} ${name}`).toEqual(
        [...system.initial].map((value) => expect.closeTo(value, 10 - Math.log10(Math.abs(value) || 1))),
      );
      count++;
    }
  }
  expect(count).toBeGreaterThan(150);
}, 60_000);

test('from another start, exact: no longer gives the error', () => {
  const { error } = shown(spring('time: 10\nexact: q = cos(2 t)'), { moves: [move('q(0)', 1, 2)] }).summary.summary.run;
  expect([error.kind, error.end < 1e-8]).toEqual(['estimate', true]);
});
