import { writeSync } from 'node:fs';
import type { LocatedDiagnostic } from '../worker/locate';
import type { ProgressReport } from '../worker/progress';

const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Standard output cannot be written, as on a full disk. */
export class OutputError extends Error {}

/** Whether the reader has seen enough, as `head` does. The command still goes on to its exit status. */
let isClosed = false;

/** Waits for the reader, since a run never yields to the event loop and a stream would hold all of its output. */
export function write(text: string): void {
  clearProgress();
  const bytes = Buffer.from(text);
  if (process.stdout.isTTY) return void process.stdout.write(bytes);
  for (let written = 0; written < bytes.length && !isClosed;) {
    try {
      written += writeSync(process.stdout.fd, bytes, written);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(sleeper, 0, 0, 1);
      else isClosed = true;
      if (code !== 'EAGAIN' && code !== 'EPIPE')
        throw new OutputError(`The output cannot be written: ${code === 'ENOSPC' ? 'the disk is full' : message}.`);
    }
  }
}

export function print(text: string): void {
  write(`${text}\n`);
}

/** Gives up some long printing once nobody reads it. */
export function whileRead(work: (printLine: (text: string) => void) => void): void {
  const unread = new Error('Nobody reads this.');
  try {
    work((text) => {
      print(text);
      if (isClosed) throw unread;
    });
  } catch (error) {
    if (error !== unread) throw error;
  }
}

export function printError(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

/** As it stands at some depth of a larger value. */
export function jsonAt(depth: number, value: unknown): string {
  return JSON.stringify(value, null, 2).replaceAll('\n', `\n${'  '.repeat(depth)}`);
}

/** The lists in an object are written element by element, since the whole may be too long for a string. */
export function printJson(value: object): void {
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  if (Array.isArray(value) || entries.length === 0) return print(jsonAt(0, value));
  entries.forEach(([key, part]: [string, unknown], at) => {
    write(`${at > 0 ? ',' : '{'}\n  ${JSON.stringify(key)}: `);
    if (!Array.isArray(part) || typeof part[0] !== 'object') return write(jsonAt(1, part));
    part.forEach((element, index) => write(`${index > 0 ? ',' : '['}\n    ${jsonAt(2, element)}`));
    write('\n  ]');
  });
  print('\n}');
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
