import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildAll } from '../scripts/bundle';
import { milliseconds, printTable } from './shared';

/** Each has the same spectrum at any size, and so about the same steps. */
const MODELS: Record<string, (size: number) => string> = {
  Lattice: (size) => `N = ${size}
    u[i]'' - (u[i-1] - 2 u[i] + u[i+1]) = -u[i]^3 for i in 1..N
    u[i](0) = sin(i^2)/2 for i in 1..N
    periodic: u`,
  Membrane: (size) => `N = ${Math.round(Math.sqrt(size))}
    u[i, j]'' - (u[i-1, j] + u[i+1, j] + u[i, j-1] + u[i, j+1] - 4 u[i, j]) = -u[i, j]^3 for i in 1..N, j in 1..N
    u[i, j](0) = sin(i^2 + j^3)/2 for i in 1..N, j in 1..N
    periodic: u`,
  'Banded masses': (size) => `N = ${size}
    (u[i-1]'' + 4 u[i]'' + u[i+1]'')/6 + u[i]'/10 = u[i-1] - 2 u[i] + u[i+1] for i in 1..N
    u[0] = 0
    u[N+1] = 0
    u[i](0) = sin(i^2)/2 for i in 1..N`,
};

const SIZES = [10_000, 100_000];

/** Has a process print its peak memory, in kilobytes, as it ends. */
const PEAK = 'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))';

function measured(text: string): { seconds: number; megabytes: number; steps: number } {
  const file = join('out', 'growth.osc');
  writeFileSync(file, `${text}\nu'(0) = 0\ntime: 20`);
  const words = ['--import', PEAK, join('dist', 'cli.js'), 'run', file, '--json', '--end-only', '--repeat', '3'];
  const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const { seconds, steps } = JSON.parse(stdout) as { seconds: { setup: number; integrate: number }; steps: number };
  const megabytes = Number(stderr.trim().split('\n').at(-1)) / 1024;
  return { seconds: seconds.setup + seconds.integrate, megabytes, steps };
}

export async function growth(): Promise<void> {
  await buildAll();
  const rows = Object.entries(MODELS).map(([name, model]) => {
    const [small, large] = SIZES.map((size) => measured(model(size)));
    const cells = [small, large].map(
      ({ seconds, megabytes, steps }) => `${milliseconds(seconds)}, ${Math.round(megabytes)} MB, ${steps} steps`,
    );
    const ratio = large.seconds / large.steps / (small.seconds / small.steps);
    return [name, ...cells, ratio.toFixed(1), (large.megabytes / small.megabytes).toFixed(1)];
  });
  console.log('auto on ten times the unknowns, with the peak memory of the process. The target is 15 times.\n');
  printTable(['Model', ...SIZES.map(String), 'Time of a step', 'Memory'], rows);
}
