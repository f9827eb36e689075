import type { Diagnostic, Severity } from '../language/diagnostic';
import { type Position, positionsIn } from '../language/position';

/** A diagnostic for a reader who does not have the text. */
export interface LocatedDiagnostic extends Position {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
}

export function locate(diagnostics: readonly Diagnostic[], text: string): LocatedDiagnostic[] {
  if (diagnostics.length === 0) return [];
  const positionAt = positionsIn(text);
  return diagnostics.map(({ severity, code, message, range }) => ({
    severity,
    code,
    ...positionAt(range.start),
    message,
  }));
}
