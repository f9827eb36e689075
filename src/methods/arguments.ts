import { type Diagnostic, failure, type Range } from '../language/diagnostic';
import type { Call } from '../language/settings';
import { closest } from '../language/spelling';
import { listedInFull } from '../text/words';
import { describeDomain, isIn, type Parameter, type ParameterValue, type ParameterValues } from './parameter';

export type Report = (diagnostic: Diagnostic) => void;

export function refuse(report: Report, code: string, range: Range, message: string): undefined {
  report(failure(code, range, message));
  return undefined;
}

/** Refuses a word, and offers the known one that it most likely stands for. `at` is the word itself. */
export function refuseWord(
  report: Report,
  { code, range, message }: Pick<Diagnostic, 'code' | 'range' | 'message'>,
  { word, at = range, known }: { word: string; at?: Range; known: readonly string[] },
): undefined {
  const meant = closest(word, known);
  if (meant === undefined) return refuse(report, code, range, message);
  // What an override gave does not stand in the file, and cannot be edited there.
  const fixes =
    at.end - at.start === word.length ? [{ title: `Change to ${meant}`, edits: [{ range: at, text: meant }] }] : [];
  report({ severity: 'error', code, range, message: `${message} Did you mean ${meant}?`, fixes });
  return undefined;
}

/** The values that a call gives, by name or in order. Nothing if one is wrong, which is reported under `code`. */
export function readArguments(
  call: Call,
  parameters: readonly Parameter[],
  code: string,
  report: Report,
): ParameterValues | undefined {
  const values: Record<string, ParameterValue> = {};
  const names = parameters.map(({ name }) => name);
  for (const [index, { name, value: written, range }] of call.arguments.entries()) {
    const parameter = parameters[name === undefined ? index : names.indexOf(name.toLowerCase())];
    if (!parameter) {
      const message = `${call.id} takes ${listedInFull(names) || 'no parameters'}.`;
      if (name === undefined) return refuse(report, code, range, message);
      const at = { start: range.start, end: Math.min(range.end, range.start + name.length) };
      return refuseWord(report, { code, range, message }, { word: name, at, known: names });
    }
    const { domain } = parameter;
    if (parameter.name in values) return refuse(report, code, range, `${parameter.name} is given twice.`);
    const value = typeof written === 'string' ? written.toLowerCase() : written;
    if (!isIn(domain, value)) {
      const message = `${parameter.name} must be ${describeDomain(domain)}.`;
      if (domain.kind !== 'word' || typeof value !== 'string') return refuse(report, code, range, message);
      const at = { start: Math.max(range.start, range.end - value.length), end: range.end };
      return refuseWord(report, { code, range, message }, { word: value, at, known: domain.words });
    }
    values[parameter.name] = value;
  }
  return values;
}
