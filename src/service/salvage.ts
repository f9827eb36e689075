import { compile } from '../compile/compile';
import type { System } from '../compile/system';
import { type Diagnostic, isError } from '../language/diagnostic';
import type { DataFiles } from '../language/settings';
import type { Layout, Phrase } from './phrases';

export interface Salvaged {
  readonly system: System;
  /** Whether every formula is in it, so that at most settings were left out. */
  readonly isWhole: boolean;
}

/** Leaving a statement out can put errors into others. */
const MOST_ATTEMPTS = 4;

/** The problem that a file states once the statements with errors are left out. Its ranges are those of the file. */
export function salvage(text: string, { phrases }: Layout, files?: DataFiles): Salvaged | undefined {
  let isWhole = true;
  for (let attempt = 0; attempt < MOST_ATTEMPTS && phrases.length > 0; attempt++) {
    const { system, diagnostics } = compile(text, { files });
    if (system) return { system, isWhole };
    const errors = diagnostics.filter(isError);
    const lacksTime = ({ code }: Diagnostic): boolean => code === 'missing-time';
    const isFaulty = ({ start, end }: Phrase): boolean =>
      errors.some((error) => !lacksTime(error) && start <= error.range.start && error.range.start <= end);
    const faulty = phrases.filter(isFaulty);
    if (faulty.length === 0 && !errors.some(lacksTime)) break;
    for (const { start, end, setting } of faulty) {
      text = text.slice(0, start) + ' '.repeat(end - start) + text.slice(end);
      isWhole &&= setting !== undefined;
    }
    if (errors.some(lacksTime)) text += '\ntime: 1';
  }
  return undefined;
}
