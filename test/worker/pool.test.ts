import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { WorkerPool } from '../../src/worker/pool';
import { scratchFolder } from '../scratch';
import type { Jobs } from './fixture-worker';

const script = path.join(scratchFolder(), 'worker.js');
buildSync({ entryPoints: ['test/worker/fixture-worker.ts'], outfile: script, bundle: true, platform: 'node' });

function poolOf(size, graceMilliseconds = 60_000, file = script) {
  const pool = new WorkerPool<Jobs>(file, { size, graceMilliseconds });
  onTestFinished(() => pool.dispose());
  return pool;
}

/** Starts a job that never ends, and waits until it runs. */
function startLoop(pool, asks) {
  const controller = new AbortController();
  return new Promise((resolve) => {
    const onUpdate = (thread) => resolve({ thread, outcome, cancel: () => controller.abort('cancelled') });
    const outcome = pool.submit('loop', asks, { signal: controller.signal, onUpdate }).catch((error) => error);
  });
}

test('a job delivers its updates in order, then its output', async () => {
  const updates = [];
  const output = await poolOf(1).submit('count', 3, { onUpdate: (update) => updates.push(update) });
  expect(updates).toEqual([1, 2, 3]);
  expect(output).toEqual(Float64Array.of(3));
});

test('a cancelled job that asks keeps its worker warm for the next', async () => {
  const pool = poolOf(2);
  const { thread, outcome, cancel } = await startLoop(pool, true);
  cancel();
  expect(await pool.submit('identify', undefined)).toBe(thread);
  expect(await outcome).toBe('cancelled');
});

test('a cancelled job that is stuck loses its worker', async () => {
  const pool = poolOf(1, 20);
  const { thread, outcome, cancel } = await startLoop(pool, false);
  cancel();
  expect(await outcome).toBe('cancelled');
  expect(await pool.submit('identify', undefined)).not.toBe(thread);
});

test('a job that is cancelled while it waits never runs', async () => {
  const pool = poolOf(1);
  const controller = new AbortController();
  const first = pool.submit('identify', undefined);
  const fatal = pool.submit('die', undefined, { signal: controller.signal });
  controller.abort('cancelled');
  await expect(fatal).rejects.toBe('cancelled');
  expect(await pool.submit('identify', undefined)).toBe(await first);
});

test('a job that throws rejects with its error and keeps its worker', async () => {
  const pool = poolOf(1);
  const thread = await pool.submit('identify', undefined);
  await expect(pool.submit('fail', undefined)).rejects.toThrow('on purpose');
  expect(await pool.submit('identify', undefined)).toBe(thread);
});

test('a dead worker is replaced, and the jobs behind it still run', async () => {
  const pool = poolOf(1);
  const [fatal, next] = [pool.submit('die', undefined), pool.submit('count', 2)];
  await expect(fatal).rejects.toThrow('code 3');
  expect(await next).toEqual(Float64Array.of(2));
});

test('a worker that cannot start fails its job', async () => {
  await expect(poolOf(1, 20, `${script}.missing.js`).submit('identify', undefined)).rejects.toThrow('missing');
});

test('a long job does not hold up others, and no more workers start than allowed', async () => {
  const pool = poolOf(2);
  const { thread } = await startLoop(pool, true);
  const threads = await Promise.all(Array.from({ length: 10 }, () => pool.submit('identify', undefined)));
  expect(new Set(threads).size).toBe(1);
  expect(threads).not.toContain(thread);
});

test('disposing ends the running jobs, and the pool can be used again', async () => {
  const pool = poolOf(1);
  const { thread, outcome } = await startLoop(pool, false);
  pool.dispose();
  expect(await outcome).toBeInstanceOf(Error);
  expect(await pool.submit('identify', undefined)).not.toBe(thread);
});
