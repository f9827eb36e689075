import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildAll } from '../scripts/bundle';
import { solve } from '../src/solve/solve';
import {
  endsIn,
  geometricMean,
  leastSeconds,
  milliseconds,
  planOf,
  printTable,
  RACE_FOLDER,
  raceText,
  WIDE_RACE_FOLDER,
} from './shared';

const LARGE_FOLDER = join('test', 'cases', 'large');

function command(...words: string[]): () => void {
  return () => {
    const { status } = spawnSync(process.execPath, [join('dist', 'cli.js'), 'run', ...words], { stdio: 'ignore' });
    if (status !== 0) throw new Error(`oscilla run ${words.join(' ')} failed.`);
  };
}

/** A default run, with its observers and its check, beside the bare solve: warm, and as a new process. */
export async function wholeWait(): Promise<void> {
  await buildAll();
  const ratios: number[] = [];
  const rows = [RACE_FOLDER, WIDE_RACE_FOLDER].flatMap((folder) =>
    endsIn(folder).map(([problem]) => {
      const [plan, file] = [planOf(raceText(problem, folder)), join(folder, `${problem}.osc`)];
      const warm = leastSeconds([() => solve(plan, { endOnly: true }), () => solve(plan)], 3);
      const cold = leastSeconds([command(file, '--end-only'), command(file)], 0);
      ratios.push(warm[1] / warm[0]);
      return [problem, ...[warm, cold].flatMap(([bare, whole]) => [milliseconds(whole), (whole / bare).toFixed(1)])];
    }),
  );
  console.log('The whole wait at the default tolerance, and its ratio to the bare solve. The target is 3.\n');
  printTable(['Problem', 'Warm', 'Ratio', 'oscilla run', 'Ratio'], rows);
  console.log(`Geometric mean of the warm ratios: ${geometricMean(ratios).toFixed(1)}\n`);
}

export async function commands(): Promise<void> {
  await buildAll();
  const files = [LARGE_FOLDER, 'examples'].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.osc'))
      .map((name) => join(folder, name)),
  );
  const times = files
    .map((file) => ({ file, seconds: leastSeconds([command(file)], 0)[0] }))
    .sort((a, b) => b.seconds - a.seconds);
  console.log('oscilla run FILE, the least of three. The target is 3 s.\n');
  printTable(
    ['File', 'Time'],
    times.map(({ file, seconds }) => [file, milliseconds(seconds)]),
  );
}
