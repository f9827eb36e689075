import { compile } from '../compile/compile';
import type { System } from '../compile/system';
import { check } from '../language/check/check';
import { type Diagnostic, isError } from '../language/diagnostic';
import { withoutQuotedLine } from '../language/overrides';
import type { Call, OwnMethod } from '../language/settings';
import { parse } from '../language/syntax/parse';
import { buildMethod } from '../methods/catalogue';
import { traitsOf } from '../methods/fit';
import type { Method, MethodRecord } from '../methods/method';
import type { ParameterValues } from '../methods/parameter';
import { readCall } from '../solve/resolve-method';
import { readPhiFunctions, type Tuning } from '../solve/tuning';

/** The text does not name a method. */
export class NoSuchMethod extends Error {}

export interface Named {
  readonly record: MethodRecord;
  readonly given: ParameterValues;
  readonly isOwn: boolean;
}

function refuse({ message }: Diagnostic): never {
  throw new NoSuchMethod(withoutQuotedLine(message));
}

function callOf(name: string, setting: 'method' | 'phi' = 'method'): Call {
  const { system, diagnostics } = compile("_y' = 0\n_y(0) = 0\ntime: 1", { [setting]: name });
  return system?.settings[setting] ?? refuse(diagnostics.find(isError)!);
}

/** What a text such as `tfc(k=4)` names, in the catalogue or among a file's own methods. */
export function findMethod(name: string, ownMethods: readonly OwnMethod[] = []): Named {
  const call = callOf(name);
  if (call.id === 'auto') throw new NoSuchMethod('auto chooses a method for each problem. Name one, such as tfc(k=8).');
  const found = readCall(call, ownMethods, refuse)!;
  return { ...found, isOwn: ownMethods.some((own) => own.name === found.record.id) };
}

/** What a text such as `taylor(degree=6)` names. */
export function findPhiFunctions(name: string): Tuning['functionsOf'] {
  return readPhiFunctions(callOf(name, 'phi'), refuse)?.functionsOf;
}

/** The method as it runs on a system. */
export function methodOn(system: System, name: string): Method {
  const { record, given } = findMethod(name, system.settings.ownMethods);
  return buildMethod(record, given, traitsOf(system));
}

/** The methods that a text defines, which needs no equation for that, and the errors that may have cost it others. */
export function ownMethodsIn(text: string): { ownMethods: readonly OwnMethod[]; errors: Diagnostic[] } {
  const { system, diagnostics } = compile(text);
  if (system) return { ownMethods: system.settings.ownMethods, errors: [] };
  const errors = diagnostics.filter(({ severity, code }) => severity === 'error' && code !== 'missing-equation');
  const isReadable = errors.every(({ code }) => code !== 'limit' && code !== 'internal');
  return { ownMethods: isReadable ? check(parse(text).tree).ownMethods : [], errors };
}
