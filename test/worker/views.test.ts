import { readdirSync, readFileSync } from 'node:fs';
import { renderToString } from 'katex';
import { expect, test } from 'vitest';
import { prepare } from '../../src/solve/prepare';
import { thinned } from '../../src/views/thin';
import { understood } from '../../src/views/understood';
import { previewJobs } from '../../src/worker/preview-job';
import { coarseToFine } from '../../src/worker/spread';
import { shown, spring } from './previewing';

const example = (name) => readFileSync(`examples/${name}.osc`, 'utf8');
const largest = (values, distance) =>
  values.reduce((most, value, at) => Math.max(most, Math.abs(distance(value, at))), 0);

test.each([
  ['pendulum', 'phase'],
  ['kepler', 'phase'],
  ['beats', 'spectrum'],
  ['fpu', 'stability'],
  ['sine-gordon', 'waves'],
  ['membrane', 'waves'],
])('the overview of %s has the view %s', (name, view) => {
  const page = shown(example(name));
  expect([page.outline.outline.featured, page[view].type]).toEqual([view, view]);
});

test('each plot: line has a figure, and a choice of series replaces them', () => {
  const text = spring("time: 0 .. 10\nplot: q, q'\nplot: q^2");
  expect(shown(text).whole.groups).toEqual([['q', "q'"], ['q^2']]);
  const { groups, plot } = shown(text, { viewSettings: { series: ["q'", 'gone'] } }).whole;
  expect([groups, plot.solution.map(({ name }) => name)]).toEqual([undefined, ["q'"]]);
  expect(Math.max(...plot.solution[0].max)).toBeCloseTo(2, 3);
});

test.each([['0 .. 1000'], ['0 .. -1000']])('a zoom into the time %s shows single oscillations', (time) => {
  const window = time.includes('-') ? { min: -901, max: -900 } : { min: 900, max: 901 };
  const [{ t, min, max }] = shown(spring(`time: ${time}`), { viewSettings: { window } }).zoomed.plot.solution;
  expect(t.length).toBeGreaterThan(100);
  expect(largest(t, (now, at) => (min[at] + max[at]) / 2 - Math.cos(2 * now))).toBeLessThan(0.01);
});

test.each([
  ['plot: -cos(q) against sin(q)', true],
  ['plot: 100 cos(q) against sin(q)', false],
  ["plot: 2 q' against sin(q)", false],
])('formulas that are the coordinates of a point have equal axes: %s', (plot, isSpace) => {
  expect(shown(spring(`time: 0 .. 10\n${plot}`)).phase.planes[0].isSpace).toBe(isSpace);
});

test('an orbit has equal axes, and a phase portrait does not', () => {
  const { planes } = shown(example('kepler'), { viewSettings: { tab: 'phase' } }).phase;
  expect(planes.map(({ isSpace, curves }) => [isSpace, ...curves[0].names])).toEqual([
    [true, 'q[1]', 'q[2]'],
    [false, 'q[1]', "q[1]'"],
  ]);
});

test('a section is drawn on axes that it does not hold fixed', () => {
  const { names, x, y } = shown(spring('time: 0 .. 10\nsection: q = 0 rising')).section;
  expect(names).toEqual(['t', "q'"]);
  expect([...x, ...y]).toEqual(
    [0.75 * Math.PI, 1.75 * Math.PI, 2.75 * Math.PI, 2, 2, 2].map((value) => expect.closeTo(value, 7)),
  );
  expect(shown(`${example('henon-heiles')}section: x = 0`).section.names).toEqual(['y', "y'"]);
});

test('a thinned circle keeps its shape, its ends and its gaps', () => {
  const angles = Float64Array.from({ length: 2001 }, (_, at) => (at === 700 ? NaN : (Math.PI * at) / 1000));
  const { x, y } = thinned({ x: angles.map(Math.cos), y: angles.map(Math.sin) });
  expect([x.length < 100, x[0], x.at(-1), x.filter(Number.isNaN).length]).toEqual([true, 1, 1, 1]);
  expect(largest(x, (_, at) => 1 - Math.hypot(x[at] + x[at + 1], y[at] + y[at + 1]) / 2 || 0)).toBeLessThan(2 / 500);
});

test('the CSV has full precision, and no name that a spreadsheet would run', () => {
  const { solved } = shown(spring('time: 0 .. 1\nplot: -q'));
  const [header, ...rows] = Buffer.from(previewJobs.table({ ...solved, count: 5 }, { throwIfCancelled() {} }))
    .toString()
    .trim()
    .split('\n');
  expect([header, rows.length]).toEqual(["t,q,q',(-q)", 5]);
  expect(rows[1].split(',').map(Number)).toEqual(
    [0.25, Math.cos(0.5), -2 * Math.sin(0.5), -Math.cos(0.5)].map((value) => expect.closeTo(value, 12)),
  );
});

test('a sweep takes its ends first, and every value once', () => {
  expect([0, 1, 6].map(coarseToFine)).toEqual([[], [0], [0, 5, 4, 2, 1, 3]]);
});

const passagesOf = (text) => understood(text, {}, prepare(text).system);
const plain = (tex) => tex.replace(/\\left|\\right|\\,|\\mathopen|[{} ]/g, '');

test.each([
  ["x'' + c x' + 4 x + sin(x) = cos(t)", 'M=4', "f=\\operatornamecos(t)-cx'-\\operatornamesin(x)"],
  ["x'' = -25 x + x^3", 'M=25', 'f=x^3'],
  ["x'' + 4 x = 0", 'M=4', 'f=0'],
  ["x'' + 4 x = c", 'M=4', 'f=c'],
  ["x'' + 4 x = -c x", 'M=4', 'f=-cx'],
  ["2 x'' + 8 x = x^3", 'M=4', "2x''+\\underbrace8x_\\textinM=\\underbracex^3_\\textinf"],
  ["x'' + c (x + x^3) = 0", 'M=3', "x''+\\underbracec(x+x^3)_\\textinMandf=0"],
])('%s is typeset with its split', (equation, matrix, force) => {
  const [, split] = passagesOf(`c = 3\n${equation}\nx(0) = 1\nx'(0) = 0\ntime: 1`);
  expect(split.formulas.slice(1).map(plain)).toEqual([matrix, force]);
});

test.each([
  ['a/b*c', '\\frac{{a}}{{b}} \\, {c}'],
  ['a b/(b + c)', '\\frac{{a} \\, {b}}{{b} + {c}}'],
  ['ab^2', '{a} \\, {{b}}^{2}'],
  ['2*3', '2 \\cdot 3'],
  ['\\frac{a}{b} c', '\\frac{{a}}{{b}} \\, {c}'],
  ['2 (1/3)', '2 \\cdot \\frac{1}{3}'],
  ['(a/b)^2', '{\\left(\\frac{{a}}{{b}}\\right)}^{2}'],
  ['30°', '30^\\circ'],
  ['a*-b', '{a} \\, \\left(-{b}\\right)'],
  ['1e-9^2', '{\\left(10^{-9}\\right)}^{2}'],
])('%s is typeset as it is read', (formula, tex) => {
  const [{ formulas }] = passagesOf(`a = 1\nb = 2\nc = 3\nx' = ${formula}\nx(0) = 1\ntime: 1`);
  expect(formulas).toEqual([`{x}' = ${tex}`]);
});

test('KaTeX accepts every example and every case', () => {
  const files = ['examples', 'test/cases'].flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  const texts = files.filter((file) => file.endsWith('.osc')).map((file) => readFileSync(file, 'utf8'));
  const formulas = texts
    .filter((text) => prepare(text).plan)
    .flatMap((text) => passagesOf(text).flatMap(({ formulas }) => formulas));
  expect(formulas.length).toBeGreaterThan(300);
  for (const tex of formulas) expect(renderToString(tex, { strict: false }), tex).not.toContain('?');
});
