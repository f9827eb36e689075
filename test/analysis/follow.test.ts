import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solveProblem } from '../../src/analysis/solve-problem';
import { applyEdits } from '../../src/language/edits';
import { prepare } from '../../src/solve/prepare';
import { sweepRunner } from '../../src/views/sweep';
import { previewJobs } from '../../src/worker/preview-job';
import { expectClose } from '../language/helpers';
import { source } from '../solve/helpers';
import { codesOf, solutionOf } from './helpers';

const rows = ['follow', 'literature'].flatMap((folder) =>
  JSON.parse(readFileSync(`test/cases/${folder}/expected.json`, 'utf8')).map((row) => ({
    ...row,
    text: readFileSync(`test/cases/${folder}/${row.file}`, 'utf8'),
  })),
);
const solved = (text) => solveProblem(prepare(text).plan);
const diagramOf = (text) => solutionOf(text).findings.diagram;
const marksOf = ({ bifurcations }) => bifurcations.map(({ kind }) => kind);

function expectNear(actual, wanted, within) {
  expect(Math.abs(actual - wanted)).toBeLessThanOrEqual(within * Math.max(1, Math.abs(wanted)));
}

test.each(rows.filter(({ points }) => points))('$file has its marks and no other', (row) => {
  const { text, points, along = [], within = 1e-6, only, branches = Infinity, ends } = row;
  const { run, findings } = solved(text);
  const { diagram } = findings;
  expect(codesOf(run)).toEqual([]);
  const marks = diagram.bifurcations.filter(
    ({ kind, branch }) => branch < branches && (!only || (kind === only && branch === branches - 1)),
  );
  expect(marks.map(({ kind }) => kind)).toEqual(points.map(({ kind }) => kind));
  points.forEach(({ value, period }, at) => {
    expectNear(marks[at].value, value, within);
    expectNear(marks[at].value + marks[at].error, marks[at].value, 1e-7);
    if (period) expectNear(marks[at].period, period, within);
  });
  if (ends) expect(diagram.branches[0].ends).toEqual(ends);
  for (const { value, period } of along) expectNear(periodAt(text, diagram, value), period, within);
});

/** From a range that ends there, or that starts there with the nearest orbit. */
function periodAt(text, diagram, value) {
  const { name, range, isFamily, branches } = diagram;
  const { points } = branches.find(({ kind }) => kind === 'periodic');
  const nearest = points.reduce((a, b) => (Math.abs(b.value - value) < Math.abs(a.value - value) ? b : a));
  if (nearest.value === value) return nearest.period;
  if (isFamily) {
    const shorter = solved(text.replace(/^follow:.*/m, `follow: ${name} in ${range[0]} .. ${value}`));
    return shorter.findings.diagram.branches[0].points.at(-1).period;
  }
  const edits = previewJobs.startFrom({ text, moves: [], state: nearest.state, set: [name, value] });
  return solved(applyEdits(text, edits).replace(/^follow:.*/m, 'period: auto')).findings.orbit.period;
}

test.each(rows.filter((row) => row.logOfProduct))('$file has its period and multipliers', (row) => {
  const { run, findings } = solved(row.text);
  const { period, periodError, multipliers, logMultipliers } = findings.orbit;
  expect(codesOf(run)).toEqual([]);
  expectNear(period, row.expect.period, row.within);
  expect(periodError).toBeLessThan(1e-9);
  row.expect.multipliers.forEach(([real], at) =>
    expect(Math.abs(multipliers[at][0] - real)).toBeLessThanOrEqual(row.within * real + 1e-20),
  );
  expectNear(
    logMultipliers.reduce((a, b) => a + b),
    row.logOfProduct,
    row.within,
  );
});

test.each(rows.filter((row) => row.sum))('$file has its exponents, within the error that it states', (row) => {
  const { exponents, errors, divergence } = solved(row.text).findings.lyapunov;
  row.expect.lyapunov.forEach((wanted, at) => {
    expect(Math.abs(exponents[at] - wanted)).toBeLessThan(Math.min(row.within, 2 * errors[at]));
    expect(errors[at]).toBeLessThan(row.within);
  });
  expectNear(divergence, row.sum, 1e-6);
});

test("Mathieu's chart has its tongues", () => {
  const { text, rows: picture, samples } = rows.find((row) => row.rows);
  const runAt = sweepRunner(text);
  const drawn = picture.map((line, row) =>
    [...line]
      .map((_, column) => runAt(-0.95 + 0.2 * column, { other: 0.1 + 0.2 * row, skipError: true }).point.stability)
      .map((stability) => (stability === 'unstable' ? '#' : '.'))
      .join(''),
  );
  expect(drawn).toEqual(picture);
  for (const { a, q, largestMultiplier } of samples)
    expectNear(runAt(a, { other: q }).point.results[1], largestMultiplier, 1e-6);
});

describe('a mark is where its closed form has it', () => {
  // With much damping the eigenvalues are real throughout. With little they are complex until just before the mark.
  test.each([1e-3, 0.03, 0.3, 3, 30].flatMap((damping) => [1e-4, 7, 1e5].map((root) => [damping, root])))(
    'a pitchfork with the damping %s at %s',
    (damping, root) => {
      const { bifurcations, branches } = diagramOf(
        `w = ${root / 7} | x'' + ${damping} x' + 50 (1 - (w/${root})^2) x + x^3 = 0 | x(0) = 0 | x'(0) = 0 | follow: w in ${root / 7} .. ${2.1 * root}`,
      );
      expect([marksOf({ bifurcations }), branches.length]).toEqual([['branch-point'], 2]);
      expectNear(bifurcations[0].value / root, 1, 1e-8);
      expectNear(branches[1].points.at(-1).state[0], Math.sqrt(50 * (2.1 ** 2 - 1)), 1e-8);
    },
  );

  const rest = 'x(0) = 0 | y(0) = 0';
  const still = `${rest} | x'(0) = 0 | y'(0) = 0`;
  test.each([
    [
      "the flutter of Ziegler's column",
      `p = 0 | 3 x'' + y'' + (2 - p) x + (p - 1) y = 0 | x'' + y'' - x + y = 0 | ${still} | follow: p in 0 .. 3`,
      [3.5 - Math.SQRT2],
    ],
    [
      'a fold just beside its Hopf point',
      `a = -1 | R = x^2 + y^2 | g = a + 0.01 R - R^2 | x' = g x - y | y' = x + g y | ${rest} | follow: a in -1 .. 1`,
      [0, -2.5e-5],
    ],
    [
      'two Hopf points close together',
      `a = 0 | g = (1 - a) (a - 1.001) - x^2 - y^2 | x' = g x - y | y' = x + g y | ${rest} | follow: a in 0 .. 5`,
      [1, 1.001],
    ],
    [
      'two pitchforks close together',
      `a = 0 | x' = (a - 1) x - x^3 | y' = (a - 1.0001) y - y^3 | ${rest} | follow: a in 0 .. 3`,
      [1, 1.0001, 1.0001],
    ],
  ])('%s', (_, text, values) => {
    const { bifurcations } = diagramOf(text);
    expect(bifurcations.length).toBe(values.length);
    bifurcations.forEach(({ value, error }, at) =>
      expect(Math.abs(value - values[at])).toBeLessThan(Math.min(1e-7, 10 * error + 1e-10)),
    );
  });

  test('a narrow tongue of combination resonance, to first order in its forcing', () => {
    const { bifurcations } = diagramOf(
      `w = 2.2 | x'' + x + 0.01 cos(w t) y = 0 | y'' + 2 y + 0.01 cos(w t) x = 0 | ${still} | period: 2 pi/w | follow: w in 2 .. 3`,
    );
    const edges = [-1, 1].map((side) => 1 + Math.SQRT2 + (side * 0.005) / 2 ** (1 / 4));
    expectClose(
      bifurcations.map(({ value }) => value),
      edges,
      1e-5,
    );
  });

  test.each([
    ["w = 10 | x'' + 1e-3 x' + x = cos(w t) | follow: w in 0.5 .. 10", 0, 'range'],
    ["w = 0.5 | x'' + 1e-4 x' + x + x^3 = 1e-5 cos(w t) | follow: w in 0.5 .. 2", 2, 'range'],
    ["w = 2 | x'' + x = cos(w t) | follow: w in 0.6 .. 2", 0, 'unbounded'],
  ])('the sharp resonance %s', (text, folds, end) => {
    const { bifurcations, branches } = diagramOf(`${text} | x(0) = 0 | x'(0) = 0 | period: 2 pi/w`);
    expect([bifurcations.length, ...branches[0].ends]).toEqual([folds, end, 'range']);
  });

  test('a resonance in the units of a micromechanical spring', () => {
    const { bifurcations } = diagramOf(
      "f = 0.6e6 | w0 = 2e6 pi | x'' + 0.1 w0 x' + w0^2 (x + 0.25e16 x^3) = 0.5e-8 w0^2 cos(2 pi f t) | x(0) = 0 | x'(0) = 0 | period: 1/f | follow: f in 0.6e6 .. 2.5e6",
    );
    expectClose(
      bifurcations.map(({ value }) => value / 1e6),
      rows[0].points.map(({ value }) => value),
      1e-8,
    );
  });

  test('a fold has the multiplier 1, and stability changes there', () => {
    const { bifurcations, branches } = solved(rows[0].text).findings.diagram;
    const { points } = branches[0];
    const [first, second] = bifurcations.map(({ point }) => point);
    expectClose(points[first].spectrum[0], [1, 0], 1e-6);
    const between = (_, at) => at > first && at < second;
    expect(points.filter(between).some(({ stable }) => stable)).toBe(false);
    expect([points[first - 1].stable, points[second + 1].stable]).toEqual([true, true]);
  });
});

describe('relaxation orbits', () => {
  // Amore 2022, Table 2.
  test.each([
    [100, 162.83707109237],
    [1000, 1614.40112580833],
  ])('van der Pol at %s', (mu, period) => {
    const { orbit } = solutionOf(`x'' - ${mu} (1 - x^2) x' + x = 0 | x(0) = 2 | x'(0) = 0 | period: auto`).findings;
    expectNear(orbit.period, period, 1e-10);
  });

  test('a canard explosion has no false fold', () => {
    const diagram = diagramOf(
      "a = 1.2 | 0.01 x' = y - x^3/3 + x | y' = a - x | x(0) = 1 | y(0) = 0 | follow: a in 0 .. 1.2",
    );
    expect([marksOf(diagram), diagram.branches[1].ends]).toEqual([['hopf'], ['bifurcation', 'range']]);
    expect(diagram.branches[1].points.length).toBeLessThan(300);
  });
});

test('a diagram is handed over as it grows, and each branch says that it is unfinished', () => {
  const partials = [];
  const { text } = rows.find(({ file }) => file === 'hodgkin-huxley.osc');
  const onPartialDiagram = (diagram) => {
    if (partials.push(diagram) > 1) throw new Error('Enough.');
  };
  expect(() => solveProblem(prepare(text).plan, { onPartialDiagram })).toThrow('Enough.');
  expect(partials[1].branches.at(-1).ends).toContain('unfinished');
});

test.each([
  ["x'' + x' + x = 0 | x(0) = 1 | x'(0) = 0 | period: auto", /No cycle was found/],
  ["a = 1 | x' = a + x^2 | x(0) = 0 | follow: a in 1 .. 2", /No equilibrium was found/],
  ["a = 1 | x' = -a - x^2 | x(0) = 1e12 | follow: a in 1 .. 2", /No equilibrium was found/],
  ["y'' + 4 exp(y) = 0 | y(0) = 0 | y(1) = 0 | time: 1", /No solution of this two-point problem/],
])('%s fails, and says why', (text, message) => {
  const { run } = solutionOf(text);
  expect(run.finished).toBe(false);
  expect(run.diagnostics[0].message).toMatch(message);
});

test('the exponent of a regular motion is 0 within its error', () => {
  const { exponents, errors } = solutionOf("q'' = -sin(q) | q(0) = 2 | q'(0) = 0 | time: 1000 | lyapunov: 1").findings
    .lyapunov;
  expect([Math.abs(exponents[0]) < errors[0], errors[0] < 0.01]).toEqual([true, true]);
});

test('a sweep takes a list', () => {
  const { system } = prepare(source("y' = a | y(0) = 0 | time: 1 | sweep: a in [3, 1, 10] | plot: mean(y)"));
  expect(system.sweep.values).toEqual([3, 1, 10]);
});
