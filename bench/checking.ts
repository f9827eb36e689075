import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hasErrors } from '../src/language/diagnostic';
import { tabulate } from '../src/numerics/vector';
import { prepare } from '../src/solve/prepare';
import { readDataFiles } from '../src/worker/data-files';
import { milliseconds, printTable, RACE_FOLDER } from './shared';

const WARMING_ROUNDS = 20;
const MEASURED_ROUNDS = 41;

const lines = (count: number, line: (k: number) => string): string => tabulate(count, line).join('\n');

/** For each limit of the language, formulas that pass it. */
const PAST_A_LIMIT: Record<string, () => string> = {
  Text: () => `# ${'x'.repeat(2 ** 24)}`,
  'Numbers, names and signs': () => `a = [${'0, '.repeat(2e6)}0]`,
  Nesting: () => `y' = ${'sin('.repeat(1000)}y${')'.repeat(1000)}`,
  Unknowns: () => "y[i]' = 1 for i in 1..2e6",
  'Indices of an array': () => "y[a, b, c, d, f]' = 1 for a in 1..2, b in 1..2, c in 1..2, d in 1..2, f in 1..2",
  'Elements of one array': () => "a[i] = i for i in 1..1e8\ny' = 1",
  'Entries of M': () => "y'' + ones(5000, 5000) y = 0",
  'Elements of all arrays': () => `${lines(20, (k) => `a${k}[i] = sin(${k} + i) for i in 1..9e6`)}\ny' = 1`,
  'Formulas written out': () => "y' = prod(y - i for i in 1..1e7)",
  Work: () => "y' = sum(cos(i) for i in 1..1e10)",
  'Rows of an inverse': () => "A = tridiag(5000, 1, 3, 1)^-1\ny' = 1",
  Invariants: () => "y' = 1\ninvariant: L = [y + i for i in 1..1000]",
};

function usualFiles(): string[] {
  const files = ['examples', RACE_FOLDER].flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  return files.filter((file) => file.endsWith('.osc'));
}

/** This is all that the editor does after an edit: parse, check, compile, and fit the method to the problem. */
function warmCheck(file: string): number {
  const text = readFileSync(file, 'utf8');
  const files = readDataFiles(text, { folder: dirname(file) });
  const rounds = tabulate(WARMING_ROUNDS + MEASURED_ROUNDS, () => prepare(text, { files }));
  if (hasErrors(rounds[0].diagnostics)) throw new Error(`${file} has errors.`);
  const seconds = rounds.slice(WARMING_ROUNDS).map((round) => round.seconds);
  return seconds.sort((a, b) => a - b)[MEASURED_ROUNDS >> 1];
}

function refusal(what: string, text: string): number {
  const { diagnostics, seconds } = prepare(`${text}\ntime: 1`);
  if (!diagnostics.some(({ code }) => code === 'limit')) throw new Error(`No limit was passed: ${what}.`);
  return seconds;
}

export function checking(): void {
  console.log(`Checking a file, warm: the median of ${MEASURED_ROUNDS} rounds. The target is 20 ms.\n`);
  printTable(
    ['File', 'Time'],
    usualFiles().map((file) => [file, milliseconds(warmCheck(file))]),
  );
  console.log('Refusing a file that is past a limit: one round. The target is 1000 ms.\n');
  printTable(
    ['Limit', 'Time'],
    Object.entries(PAST_A_LIMIT).map(([what, make]) => [what, milliseconds(refusal(what, make()))]),
  );
}
