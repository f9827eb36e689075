import { expect, test } from 'vitest';
import { bangBang } from '../../src/analysis/control/edges';
import { equalPieces } from '../../src/analysis/control/plant';
import { expectClose } from '../language/helpers';
import { readTestFile } from '../solve/helpers';
import { codesOf, solutionOf } from './helpers';

const chemostat = (file, period) => readTestFile(`cases/${file}.osc`).replace('period: 10', `period: ${period}`);

function policyOf(text, codes = []) {
  const { run, findings } = solutionOf(text);
  expect([run.finished, codesOf(run)]).toEqual([true, codes]);
  expectClose([findings.policy.checkedObjective], [findings.policy.objective], 1e-9);
  return { ...findings.policy, end: run.end.state };
}

test('the periodic chemostat', () => {
  const { objective, switches, controls, end } = policyOf(chemostat('chemostat', 10));
  expectClose([objective, end[0]], [2.892578211842, 2.9], 1e-11);
  // One orbit, entered at either of its crossings of s = 2.9.
  expectClose(
    switches,
    controls[0].levels[0] === 0 ? [2.029629374459, 6.632803977634] : [3.210445961141, 8.607271357966],
    1e-10,
  );
});

test('with a free end the chemostat gives the published value, and is not periodic', () => {
  const { objective, switches, end } = policyOf(chemostat('chemostat-free-end', 10));
  expectClose([objective, ...switches, end[0]], [2.407332386852, 5.396825396825, 2.991261388839], 1e-11);
});

test.each([
  ['chemostat', 1, 2.899902398],
  ['chemostat', 5, 2.897749835],
  ['chemostat', 20, 2.880353873],
  ['chemostat-free-end', 1, 2.871815372],
  ['chemostat-free-end', 40, 1.697706107],
])('%s over %i', (file, period, expected) =>
  expectClose([policyOf(chemostat(file, period)).objective], [expected], 1e-9),
);

test('the chemostat with its biomass as a second state', () => {
  const states = "mu = s/(2.5 x + s) | s' = -mu x + (3 - s) u | x' = (mu - u) x | s(0) = 2.9 | x(0) = 0.1";
  const { objective } = policyOf(
    `${states} | period: 10 | control: u in 0 .. 2 | constraint: mean(u) = 58/63 | minimize: mean(s)`,
  );
  expectClose([objective], [2.892578211842], 1e-10);
});

test.each([
  [
    'a mass',
    "x'' = u(t) | x(0) = 0 | x'(0) = 0 | period: 4 | control: u in -1 .. 1 | minimize: mean(-x)",
    -1 / 2,
    [1, 3],
  ],
  [
    'two controls',
    "x' = u | y' = v | x(0) = 0 | y(0) = 0 | period: 3 | control: u in -1 .. 1 | control: v in -1 .. 2 | minimize: mean(x - y)",
    -7 / 4,
    [1, 1.5],
  ],
  [
    'a price that varies',
    "x' = u - 1/2 | x(0) = 0 | period: 2 pi | control: u in 0 .. 1 | minimize: mean(u cos(2 t))",
    -1 / Math.PI,
    [1, 3, 5, 7].map((k) => (k * Math.PI) / 4),
  ],
])('%s', (_, text, expected, times) => {
  const { objective, switches } = policyOf(text);
  expectClose([objective], [expected], 1e-10);
  expectClose(switches, times, 1e-6);
});

test.each([
  // x = sin(t)/2
  ['smooth', "x' = u | x(0) = 0 | period: 2 pi | control: u in -5 .. 5 | minimize: mean((x - sin(t))^2 + u^2)", 1 / 4],
  // Down to 0, a rest, and back.
  ['singular', "x' = u | x(0) = 1 | period: 4 | control: u in -1 .. 1 | minimize: mean(x^2)", 1 / 6],
])('a %s optimum is approached from above by steps', (_, text, least) => {
  const { objective } = policyOf(text, ['stepwise-control']);
  expect(objective - least).toBeGreaterThan(-1e-9);
  expect(objective - least).toBeLessThan(1e-4);
});

test.each([
  [
    "x' = u | x(0) = 1 | period: 4 | control: u in 1 .. 2 | minimize: mean(x)",
    'infeasible',
    /return of x to its start by 4/,
  ],
  [
    "x' = u | x(0) = 1 | period: 4 | control: u in 0 .. 1 | constraint: mean(u) = 3 | minimize: mean(x) | free: x",
    'infeasible',
    /mean\(u\) = 3 by 2/,
  ],
  [
    "x' = x^2 + u | x(0) = 1 | period: 4 | control: u in 0 .. 1 | minimize: mean(x)",
    'not-converged',
    /through the period/,
  ],
])('%s fails, and says how', (text, code, message) => {
  const { run } = solutionOf(text);
  expect([run.finished, run.diagnostics[0].code]).toEqual([false, code]);
  expect(run.diagnostics[0].message).toMatch(message);
});

test('a disagreement with the independent integration is reported', () => {
  // The elements resolve the bump in the cost, and the check's fixed quadrature cannot.
  const text = "x' = u | x(0) = 0 | period: 2 | control: u in -1 .. 1 | minimize: mean(x + 1/(1 + 1e5 (x + 0.4)^2))";
  expect(codesOf(solutionOf(`${text} | free: x`).run)).toContain('control-disagrees');
});

test.each([
  [
    [0, 0.25, 1, 1],
    [0, 1],
    [1.75, 2.25],
  ],
  [
    [1, 0.8, 0.3, 0, 0],
    [1, 0],
    [2.1, 2.9],
  ],
  [
    [0, 0.5, 0, 0],
    [0, 1, 0],
    [1.25, 0.5, 2.25],
  ],
  [
    [0.5, 1, 1, 0.25],
    [0, 1, 0],
    [0.5, 2.75, 0.75],
  ],
])('the edges of %j keep its integral', (cells, levels, lengths) => {
  const pieces = bangBang(equalPieces(Float64Array.from(cells), 1));
  expect(pieces.map((piece) => piece.levels[0])).toEqual(levels);
  expectClose(
    pieces.map(({ share }) => share * cells.length),
    lengths,
  );
});

test.each(['alpha=-0.1, degree=24, edges=fourier', 'alpha=0'])(
  'the corrector gegenbauer(%s) finds that optimum too',
  (given) => {
    const { objective } = policyOf(`${chemostat('chemostat', 10)}\ncorrector: gegenbauer(${given})`);
    expectClose([objective], [2.892578211842], 1e-10);
  },
);

test("Elgindy's detector finds the edges of a pulse between its cells", () => {
  const cells = Float64Array.from({ length: 24 }, (_, j) => Number(j >= 6 && j < 18));
  const pieces = bangBang(equalPieces(cells, 1), 'fourier');
  expect(pieces.map(({ levels }) => levels)).toEqual([[0], [1], [0]]);
  expect(pieces.map(({ share }) => share)).toEqual([1 / 4, 1 / 2, 1 / 4].map((share) => expect.closeTo(share, 2)));
});
