import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { distance, kepler, source } from '../solve/helpers';
import { commandLine } from './oscilla';

const { oscilla, fileWith, program } = commandLine();

test.runIf(process.platform === 'linux')('with no room for WebAssembly memory the plain loop runs', () => {
  const { text, at } = kepler(0.6, 20);
  const limited = 'ulimit -v 8000000 && exec "$@"';
  for (const method of ['auto', 'tfc']) {
    const words = [process.execPath, program, 'run', fileWith(source(text)), '--json', '--method', method];
    const { status, stdout } = spawnSync('sh', ['-c', limited, 'sh', ...words], { encoding: 'utf8' });
    expect(status).toBe(0);
    expect(distance(JSON.parse(stdout).end.q, at(20))).toBeLessThan(1e-8);
  }
});

test('a run that is checked in a second thread knows its error', () => {
  const { text, at } = kepler(0.6, 1e5);
  const { json } = oscilla('run', fileWith(source(text)), '--json', '--tolerance', '1e-4');
  const actual = distance(json.end.q, at(1e5));
  expect(actual).toBeLessThan(1e-3);
  expect(json.error.end).toBeGreaterThan(actual / 10);
  expect(json.error.end).toBeLessThan(Math.max(1e-4, 10 * actual));
});
