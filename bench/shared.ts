import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from '../src/solve/plan';
import { prepare } from '../src/solve/prepare';

export const RACE_FOLDER = join('test', 'cases', 'race');

export const WIDE_RACE_FOLDER = join('test', 'cases', 'wide-race');

export function raceText(problem: string, folder = RACE_FOLDER): string {
  return readFileSync(join(folder, `${problem}.osc`), 'utf8');
}

/** The positions at the end of each problem of a race. */
export function endsIn(folder: string): [string, number[]][] {
  const text = readFileSync(join(folder, 'ends.json'), 'utf8');
  const ends = JSON.parse(text) as Record<string, number[] | { values: number[] }>;
  return Object.entries(ends).map(([problem, end]) => [
    problem,
    'values' in end && !Array.isArray(end) ? end.values : (end as number[]),
  ]);
}

export function geometricMean(values: readonly number[]): number {
  return values.reduce((product, value) => product * value, 1) ** (1 / values.length);
}

/** The least seconds of each task. They take turns, so that a busy moment of the machine falls on all alike. */
export function leastSeconds(tasks: readonly (() => unknown)[], budget = 1.5): number[] {
  const least = tasks.map(() => Infinity);
  for (let [round, began] = [0, performance.now()]; round < 3 || performance.now() < began + 1000 * budget; round++) {
    tasks.forEach((task, at) => {
      const started = performance.now();
      task();
      least[at] = Math.min(least[at], (performance.now() - started) / 1000);
    });
  }
  return least;
}

export function planOf(text: string): Plan {
  const { plan, diagnostics } = prepare(text);
  if (!plan) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return plan;
}

export function milliseconds(seconds: number): string {
  return `${Number((1000 * seconds).toPrecision(3))} ms`;
}

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  for (const row of [header, widths.map((width) => '-'.repeat(width)), ...rows]) {
    console.log(`| ${row.map((text, column) => text.padEnd(widths[column])).join(' | ')} |`);
  }
  console.log();
}
