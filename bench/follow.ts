import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildAll } from '../scripts/bundle';
import { solveProblem } from '../src/analysis/solve-problem';
import { leastSeconds, milliseconds, planOf, printTable } from './shared';

const FOLDER = join('test', 'cases', 'follow');

interface Case {
  readonly file: string;
  /** What AUTO-07p took for each branch, once its settings had been found. */
  readonly auto?: readonly { readonly seconds: number }[];
}

export async function follow(): Promise<void> {
  await buildAll();
  const cases = JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8')) as Case[];
  const rows = cases.map(({ file, auto }) => {
    const text = readFileSync(join(FOLDER, file), 'utf8');
    const command = (): unknown => spawnSync(process.execPath, ['dist/cli.js', 'run', join(FOLDER, file)]);
    const [warm] = planOf(text).system.sweep ? [] : leastSeconds([() => solveProblem(planOf(text))]);
    const peer = auto?.reduce((sum, { seconds }) => sum + seconds, 0);
    return [file, ...[warm, leastSeconds([command])[0], peer].map((seconds) => (seconds ? milliseconds(seconds) : ''))];
  });
  console.log(
    'From the text to the diagram. The targets are 300 ms for Duffing, 3 s for each, and 5 s for exponents.\n',
  );
  printTable(['File', 'Warm', 'As a command', 'AUTO-07p, as recorded'], rows);
}
