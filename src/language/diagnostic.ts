/** Offsets into the text in UTF-16 code units; `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The place of what the file does not hold. */
export const NOWHERE: Range = { start: 0, end: 0 };

export function span(first: Range, last: Range): Range {
  return { start: first.start, end: last.end };
}

export interface TextEdit {
  readonly range: Range;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

export type Severity = 'error' | 'warning' | 'info' | 'hint';

export interface Diagnostic {
  readonly severity: Severity;
  /** Stable, in kebab case. Scripts and tests may rely on it, but not on the message. */
  readonly code: string;
  readonly message: string;
  readonly range: Range;
  readonly fixes?: readonly Fix[];
}

export function failure(code: string, range: Range, message: string): Diagnostic {
  return { severity: 'error', code, range, message };
}

export function warningAt(code: string, range: Range, message: string): Diagnostic {
  return { severity: 'warning', code, range, message };
}

export function isError({ severity }: { readonly severity: Severity }): boolean {
  return severity === 'error';
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(isError);
}
