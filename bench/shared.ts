import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan } from '../src/solve/plan';
import { prepare } from '../src/solve/prepare';

export const RACE_FOLDER = join('test', 'cases', 'race');

export function raceText(problem: string): string {
  return readFileSync(join(RACE_FOLDER, `${problem}.osc`), 'utf8');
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
