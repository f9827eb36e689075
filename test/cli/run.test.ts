import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from './oscilla';

const { oscilla, fileWith, program } = commandLine();

/** q = cos(omega t) */
const cosine = fileWith(
  "title: Cosine\nomega = 2\nq'' + omega^2 q = 0\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 1\nsteps: 10\n",
);
const solved = (...flags) => oscilla('run', cosine, '--json', ...flags).json;

test('the summary gives the title, the method, the energy and the end state', () => {
  const { status, stdout, stderr } = oscilla('run', cosine, '--method', 'isv2');
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^Cosine\nmethod +isv2\nsteps +10 of length 0\.1,/);
  expect(stdout).toMatch(/^energy +2 at the start/m);
  expect(stdout).toContain(`q = ${Math.cos(2).toPrecision(12)}`);
});

test('the JSON object has the fields of the contract', () => {
  const number = expect.any(Number);
  expect(solved('--method', 'tfc(k=3, r=3)', '--repeat', '3')).toEqual({
    method: 'tfc(k=3, r=3)',
    step: 0.1,
    steps: 10,
    rejected: 0,
    evaluations: number,
    iterations: number,
    finished: true,
    seconds: { compile: number, setup: number, integrate: number },
    end: { t: 1, q: expect.closeTo(Math.cos(2), 13), "q'": expect.closeTo(-2 * Math.sin(2), 13) },
    error: {
      kind: 'estimate',
      end: expect.closeTo(0, 13),
      max: expect.closeTo(0, 12),
      relative: expect.closeTo(0, 12),
      unknowns: expect.any(Object),
    },
    invariants: { energy: { start: 2, end: expect.closeTo(2, 13), drift: expect.closeTo(0, 13) } },
    diagnostics: [],
  });
});

test('flags override the file, with negative values and expressions', () => {
  expect(solved('--step', '1/4').steps).toBe(4);
  expect(solved('--tolerance=1e-6').tolerance).toBe(1e-6);
  expect(solved('--set', 'omega=-pi').end.q).toBeCloseTo(-1, 12);
  const shifted = fileWith("q'' + q = 0\nq(-8) = 1\nq'(-8) = 0\ntime: -8 .. 0\n");
  expect(oscilla('run', shifted, '--json', '--time', '-8..8').json.end.q).toBeCloseTo(Math.cos(16), 8);
});

test('--end-only leaves out the error and the invariants', () => {
  const { end, error, invariants } = solved('--end-only');
  expect([end.q, error, invariants]).toEqual([expect.closeTo(Math.cos(2), 12), undefined, {}]);
});

test('each unknown has its own name and shape, whatever the name', () => {
  const file = fileWith(
    "__proto__' = 1\n__proto__(0) = 0\nT' = 2\nT(0) = 0\nconstructor[i]'' = 0 for i in 1..2\n" +
      "constructor(0) = [[1, 2, 3], [4, 5, 6]]\nconstructor'(0) = 0\ntime: 1\nmethod: rk4\nsteps: 1\n",
  );
  const { end } = oscilla('run', file, '--json').json;
  expect(new Map(Object.entries(end))).toEqual(
    new Map([
      ['t', 1],
      ['__proto__', expect.closeTo(1, 14)],
      ['T', expect.closeTo(2, 14)],
      [
        'constructor',
        [
          [1, 2, 3],
          [4, 5, 6],
        ],
      ],
      [
        "constructor'",
        [
          [0, 0, 0],
          [0, 0, 0],
        ],
      ],
    ]),
  );
  const header = oscilla('run', file, '--csv').stdout.split('\n')[0];
  expect(header).toMatch(/^t,"constructor\[1, 1\]","constructor\[1, 2\]",.*,"constructor\[2, 3\]'"$/);
});

test('an unknown called t is refused', () => {
  const { status, json } = oscilla('run', fileWith("t'' + t = 0\nt(0) = 1\nt'(0) = 0\ntime: 1\n"), '--json');
  expect([status, json.end]).toEqual([1, undefined]);
});

test.each([2, 5000])('--csv prints %i equally spaced samples', (count) => {
  const [header, ...rows] = oscilla('run', cosine, '--csv', '--samples', String(count)).stdout.trimEnd().split('\n');
  expect([header, rows.length]).toEqual(["t,q,q'", count]);
  rows.forEach((row, index) => {
    const t = index / (count - 1);
    const exact = [t, Math.cos(2 * t), -2 * Math.sin(2 * t)];
    expect(row.split(',').map(Number)).toEqual(exact.map((value) => expect.closeTo(value, 10)));
  });
});

test.each([
  ['check', "q' = (", 1],
  ['run', "y' = y^2\ny(0) = 1\ntime: 2", 1],
  ['run', "y' = a y^2\ny(0) = 1\ntime: 2\nsweep: a in 0 .. 1 by 1", 1],
  ['run', "y' = -y\ny(0) = 1\ntime: 2", 0],
])('%s of %j has its status even if nobody reads it', async (command, text, wanted) => {
  const child = spawn(process.execPath, [program, command, fileWith(text), '--json']);
  child.stdout.destroy();
  expect((await once(child, 'close'))[0]).toBe(wanted);
});

// Only Linux has a device that is always full. Elsewhere a file that is open for reading refuses too.
test('output that cannot be written is no internal error', () => {
  const isFull = existsSync('/dev/full');
  const stdio = ['ignore', isFull ? openSync('/dev/full', 'w') : openSync(cosine, 'r'), 'pipe'];
  const { status, stderr } = spawnSync(process.execPath, [program, 'run', cosine, '--json'], {
    stdio,
    encoding: 'utf8',
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(
    isFull ? /^oscilla: The output cannot be written: the disk is full\.\n$/ : /cannot be written/,
  );
});

test('a reader that stops early ends the run quietly', async () => {
  const child = spawn(process.execPath, [program, 'run', cosine, '--csv', '--samples', '1e6']);
  child.stdout.once('data', () => child.stdout.destroy());
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([status, errors]).toEqual([0, []]);
});

test('a failed run shows where it stopped, and why', () => {
  const { status, stdout, stderr } = oscilla('run', 'test/cases/leaves-the-domain.osc');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^stopped +t = 1\.49/m);
  expect(stderr).toMatch(/^test\/cases\/leaves-the-domain\.osc:\d+:\d+: error: /);
});

test('a title cannot steer the terminal', () => {
  const file = fileWith("title: a\x1b[2Jb\nq' = 1\nq(0) = 0\ntime: 1\n");
  const { stdout, stderr } = oscilla('run', file);
  expect(stdout + stderr).toMatch(/\S/);
  expect(stdout + stderr).not.toContain('\x1b');
});

test.each([
  ['--method', 'nonesuch'],
  ['--method', 'tfc(k=0)'],
  ['--step', '-1'],
  ['--step', 'abc'],
  ['--step'],
  ['--steps', '2.5'],
  ['--steps', '3', '--step', '0.1'],
  ['--tolerance', '0'],
  ['--frequency', '1 +'],
  ['--time', '0..'],
  ['--iteration', 'guess'],
  ['--phi', 'guess'],
  ['--set', 'omega'],
  ['--set', 'omega=('],
  ['--set', 'nonesuch=1'],
  ['--samples', '1', '--csv'],
  ['--samples', '10'],
  ['--repeat', '0'],
  ['--csv', '--end-only'],
  ['--encoding', 'nonesuch'],
  ['--constructor'],
])('%s %s is wrong usage, and the message names the flag', (...flags) => {
  const { status, stdout, stderr } = oscilla('run', cosine, ...flags);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr.split('\n')[0]).toContain(flags[0]);
});

test("a file's own error is not blamed on a flag", () => {
  expect(oscilla('run', 'test/cases/refuse-ambiguous.osc', '--step', '0.1').status).toBe(1);
  expect(oscilla('run', fileWith("q' = 1\nq(0) = 0\n"), '--step', '0.1').status).toBe(1);
  expect(oscilla('run', 'test/cases/damped.osc', '--method', 'isv2').status).toBe(1);
});
