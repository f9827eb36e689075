import type { Diagnostic, Fix, Range, Severity } from './diagnostic';

/** Every code that reading and checking a file can give. They are stable. */
export type DiagnosticCode =
  | 'ambiguous-literal'
  | 'ambiguous-name'
  | 'ambiguous-product'
  | 'arithmetic-comment'
  | 'bad-coefficient'
  | 'bad-data'
  | 'bad-derivative'
  | 'bad-impulse'
  | 'bad-index'
  | 'bad-reset'
  | 'bad-setting'
  | 'bad-statement'
  | 'conflicting-settings'
  | 'cycle'
  | 'decimal-comma'
  | 'delay'
  | 'doubtful-reading'
  | 'duplicate-definition'
  | 'duplicate-element'
  | 'duplicate-equation'
  | 'duplicate-setting'
  | 'exponent-letter'
  | 'index-out-of-range'
  | 'initial-time'
  | 'internal'
  | 'joined-names'
  | 'limit'
  | 'lost-impulse'
  | 'matrix-operation'
  | 'misplaced-grad'
  | 'misplaced-method'
  | 'misplaced-prime'
  | 'missing-equation'
  | 'missing-initial-value'
  | 'missing-parentheses'
  | 'missing-time'
  | 'nonlinear-in-derivative'
  | 'not-a-function'
  | 'not-constant'
  | 'not-finite'
  | 'not-real'
  | 'not-whole'
  | 'number-as-factor'
  | 'order-too-high'
  | 'other-language'
  | 'parentheses-as-index'
  | 'partial-exact'
  | 'read-as-product'
  | 'read-as-unit'
  | 'scalar-plus-matrix'
  | 'setting-as-definition'
  | 'shape-mismatch'
  | 'singular-derivative'
  | 'singular-mass'
  | 'syntax'
  | 'thousands-separator'
  | 'unclosed-bracket'
  | 'undefined-name'
  | 'unexpected-character'
  | 'unknown-setting'
  | 'unreadable-data'
  | 'wrong-arguments';

export function diagnose(
  severity: Severity,
  code: DiagnosticCode,
  range: Range,
  message: string,
  fixes: readonly Fix[] = [],
): Diagnostic {
  const diagnostic = { severity, code, message, range: { start: range.start, end: range.end } };
  return fixes.length > 0 ? { ...diagnostic, fixes } : diagnostic;
}

/** Ends the work on one statement. Without a diagnostic, the cause was reported elsewhere. */
export class Refusal extends Error {
  constructor(readonly diagnostic?: Diagnostic) {
    super(diagnostic?.message);
  }
}

/** Ends the work on the whole file. */
class Abort extends Error {}

export const ALREADY_REPORTED = new Refusal();

export function refuse(code: DiagnosticCode, range: Range, message: string, fixes?: readonly Fix[]): never {
  throw new Refusal(diagnose('error', code, range, message, fixes));
}

const MOST_OF_A_SEVERITY = 100;

/** Collects diagnostics, each once, and gives up on a file that has very many errors. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private readonly counts: Record<Severity, number> = { error: 0, warning: 0, info: 0, hint: 0 };

  get failed(): boolean {
    return this.counts.error > 0;
  }

  add(diagnostic: Diagnostic): void {
    const { severity, code, range } = diagnostic;
    const key = `${code} ${range.start} ${range.end} ${severity === 'error' ? '' : diagnostic.message}`;
    if (this.seen.has(key) || this.counts[severity] === MOST_OF_A_SEVERITY) return;
    this.seen.add(key);
    this.diagnostics.push(diagnostic);
    if (++this.counts[severity] === MOST_OF_A_SEVERITY && severity === 'error') throw new Abort();
  }

  note(...details: Parameters<typeof diagnose>): void {
    this.add(diagnose(...details));
  }

  abort(code: DiagnosticCode, range: Range, message: string): never {
    this.note('error', code, range, message);
    throw new Abort();
  }

  /** Runs a task, and reports its refusal if there is one. */
  attempt<T>(task: () => T): T | undefined {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.diagnostic) this.add(error.diagnostic);
      return undefined;
    }
  }

  /** Runs a task up to its end or its abort. */
  complete<T>(task: () => T): T | undefined {
    try {
      return task();
    } catch (error) {
      if (error instanceof Abort) return undefined;
      throw error;
    }
  }
}
