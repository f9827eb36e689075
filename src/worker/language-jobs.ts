import type { Diagnostic } from '../language/diagnostic';
import { prepare } from '../solve/prepare';

/** The questions that an editor asks about a text. */
export const languageJobs = {
  check: ({ text }: { text: string }): readonly Diagnostic[] => prepare(text).diagnostics,
};
