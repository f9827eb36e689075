import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { commandLine } from './oscilla';

const { oscilla, fileWith } = commandLine();
const good = fileWith("M = [[2, -1], [-1, 3]]\nq'' + M q = 0\nq(0) = [1, 0]\nq'(0) = 0\ntime: 1\n");
const bad = fileWith("q(0) = 1\rq'(0) = 0\r\nq'' = -nonesuch\ntime: 1\n");

test('check prints each diagnostic at its line and column, and goes on to the next file', () => {
  const { status, stdout } = oscilla('check', bad, good, 'missing.osc');
  expect(status).toBe(1);
  expect(stdout.trimEnd().split('\n')).toEqual([
    expect.stringContaining(`${bad}:3:8: error: `),
    'missing.osc:1:1: error: There is no such file.',
  ]);
});

test('check --json shows the shapes, the split and the energy', () => {
  expect(oscilla('check', good, '--json').json).toMatchObject({
    unknowns: [{ name: 'q', order: 2, shape: [2] }],
    M: {
      structure: expect.any(String),
      entries: [
        [2, -1],
        [-1, 3],
      ],
    },
    energy: true,
    diagnostics: [],
  });
  expect(oscilla('check', 'test/cases/damped.osc', bad, '--json').json).toMatchObject([
    { energy: false, whyNoEnergy: expect.any(String), f: { usesVelocity: true } },
    { file: bad, diagnostics: [{ severity: 'error', line: 3, column: 8 }] },
  ]);
});

test('a file over 16 MB is refused', () => {
  const huge = fileWith('');
  truncateSync(huge, 16 * 2 ** 20 + 1);
  expect(oscilla('run', huge, '--json')).toMatchObject({
    status: 1,
    json: { diagnostics: [{ code: 'file-too-large' }] },
  });
});

test('methods lists the catalogue', () => {
  const { json } = oscilla('methods', '--json');
  expect(json.find(({ id }) => id === 'rk4')).toMatchObject({ order: 4, source: expect.any(String) });
  const { stdout } = oscilla('methods');
  for (const { signature } of json) expect(stdout).toContain(signature);
});

test('help and version succeed', () => {
  expect(oscilla('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(oscilla('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('oscilla check FILE...') });
  expect(oscilla('run', '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--time A..B') });
});

test.each([[], ['solve'], ['run'], ['run', good, good], ['methods', 'all']])(
  'wrong usage exits with 2 (%#)',
  (...args) => {
    expect(oscilla(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^oscilla: /) });
  },
);
