import { writeSync } from 'node:fs';
import type { LocatedDiagnostic } from '../worker/locate';
import type { ProgressReport } from '../worker/progress';

const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Waits for the reader, since a run never yields to the event loop and a stream would hold all of its output. */
export function print(text: string): void {
  clearProgress();
  const bytes = Buffer.from(`${text}\n`);
  if (process.stdout.isTTY) return void process.stdout.write(bytes);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(process.stdout.fd, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has seen enough, as `head` has.
      if (code === 'EPIPE') process.exit(0);
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(sleeper, 0, 0, 1);
    }
  }
}

export function printError(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => (control === '\t' ? ' ' : '\uFFFD'));
}

export function formatDiagnostic(file: string, { line, column, severity, message }: LocatedDiagnostic): string {
  return printable(`${file}:${line}:${column}: ${severity}: ${message}`);
}

export function formatTable(rows: readonly (readonly string[])[], indent = ''): string {
  const widths = rows[0].map((_cell, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => indent + row.map((cell, column) => cell.padEnd(widths[column])).join('  '));
  return lines.map((line) => printable(line).trimEnd()).join('\n');
}

const CLEAR_LINE = '\r\x1b[K';
let showsProgress = false;

export function showProgress({ text }: ProgressReport): void {
  process.stderr.write(CLEAR_LINE + text);
  showsProgress = true;
}

function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
  showsProgress = false;
}
