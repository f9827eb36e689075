import { expect, test } from 'vitest';
import { expectClose } from '../language/helpers';
import { source } from '../solve/helpers';
import { commandLine } from './oscilla';

const { oscilla, fileWith } = commandLine();
const run = (text, ...flags) => oscilla('run', fileWith(source(text)), ...flags);

const string = (range) => `y'' + k^2 y = 0 | y(0) = 0 | y'(0) = 1 | time: 1 | shoot: k in ${range} until y = 0`;
const forced = "q'' + q' + q = cos(w t) | q(0) = 0 | q'(0) = 0 | period: 2 pi/w";
const pushed = "x'' = u | x(0) = 0 | x'(0) = 0 | period: 4 | control: u in -1 .. 1 | minimize: mean(-x)";

test('shooting prints its value, and none if it fails', () => {
  expect(run(string('3 .. 4')).stdout).toMatch(/found +k = 3\.14159265359,/);
  const { status, json } = run(string('1 .. 2'), '--json');
  expect([status, json.finished, json.found]).toEqual([1, false, undefined]);
  expect(json.diagnostics).toMatchObject([{ code: 'no-sign-change', line: 5 }]);
});

test('a periodic solution has its multipliers and harmonics', () => {
  const { json } = run(`w = 1 | ${forced}`, '--json');
  const [decay, angle] = [Math.exp(-Math.PI), Math.sqrt(3) * Math.PI];
  expectClose(json.multipliers[1], [decay * Math.cos(angle), decay * Math.sin(angle)], 1e-12);
  expectClose(
    [json.end.t, json.end.q, json.end["q'"], ...json.harmonics.q.slice(0, 3)],
    [2 * Math.PI, 0, 1, 0, 1, 0],
    1e-8,
  );
  expect(json.stability).toBe('stable');
});

test('a response curve needs no plot:, and names its stability', () => {
  const [names, ...rows] = run(`${forced} | sweep: w in 1 .. 2 by 1`)
    .stdout.trim()
    .split('\n')
    .map((line) => line.split(/ {2,}/));
  expect([names, rows.map((row) => row[3])]).toEqual([
    ['w', 'amplitude', 'largest multiplier', 'orbit'],
    ['stable', 'stable'],
  ]);
  expectClose(
    rows.map((row) => Number(row[1])),
    [1, 1 / Math.sqrt(13)],
    1e-7,
  );
});

test('a sweep carries each solution to the next, across threads', () => {
  const { json } = oscilla(
    'run',
    fileWith(
      source(
        "q'' + 0.1 q' + q + 0.25 q^3 = 0.5 cos(w t) | q(0) = 0 | q'(0) = 0 | period: 2 pi/w | sweep: w in 0.8 .. 1.4 by 0.1",
      ),
    ),
    '--json',
  );
  expectClose([json.sweep.at(-1).end.q], [1.7328100517279], 1e-7);
});

test('a control is printed with its switches, and is a column of the table', () => {
  const { json } = run(pushed, '--json');
  expectClose([json.objective, ...json.switches, ...json.controls.u.levels], [-0.5, 1, 3, 1, -1, 1], 1e-9);
  const [names, , middle] = run(pushed, '--csv', '--samples', '3').stdout.split('\n');
  expect(names).toBe("t,x,x',u");
  expectClose(middle.split(',').map(Number), [2, 1, 0, -1], 1e-8);
});

test('a law has its residual', () => {
  // The midpoint rule misses h^2/4 of the rate of a cube.
  const { json } = run("u' = 1 | u(0) = 0 | time: 1 | method: st2 | steps: 4 | law: ddt(u^3) - 3 u^2 = 0", '--json');
  expect(json.laws).toEqual({ 'u^3': { residual: 1 / 64 } });
});

test('methods are not compared on the mere start of a search', () => {
  const { status, json } = oscilla('compare', fileWith(source(pushed)), '--json');
  expect([status, json.diagnostics]).toMatchObject([1, [{ code: 'not-comparable', line: 4 }]]);
});
