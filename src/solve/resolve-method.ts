import type { System } from '../compile/system';
import { warningAt } from '../language/diagnostic';
import type { Call, OwnMethod } from '../language/settings';
import { readArguments, refuse, refuseWord, type Report } from '../methods/arguments';
import { buildMethod, catalogue, findRecord, methodNames } from '../methods/catalogue';
import { misfit, traitsOf } from '../methods/fit';
import type { Method, MethodRecord } from '../methods/method';
import { ownRecord } from '../methods/own';
import { type ParameterValues, withFallbacks } from '../methods/parameter';

/** Whether a method, with its parameters at their defaults, can solve a system. */
export function fits(record: MethodRecord, system: System): boolean {
  return !misfit(buildMethod(record, {}, traitsOf(system)), system);
}

/** A few of the method's own family, and then the recommended ones. */
function alternativesTo({ family }: MethodRecord, system: System): string[] {
  const relatives = catalogue.filter((other) => other.family === family && fits(other, system)).slice(0, 3);
  const recommended = catalogue.filter((other) => other.recommended && fits(other, system));
  return ['auto', ...new Set([...relatives, ...recommended].map(({ id }) => id))];
}

/** The record that a call names, with the values of its parameters. A file's own method hides a built-in one. */
export function readCall(
  call: Call,
  ownMethods: readonly OwnMethod[],
  report: Report,
): { record: MethodRecord; given: ParameterValues } | undefined {
  const own = ownMethods.find(({ name }) => name.toLowerCase() === call.id.normalize('NFKC'));
  const record = own ? ownRecord(own) : findRecord(call.id);
  if (!record) {
    const message = `There is no method ${call.id}.`;
    const known = ['auto', ...ownMethods.map(({ name }) => name), ...methodNames];
    return refuseWord(report, { code: 'unknown-method', range: call.idRange, message }, { word: call.id, known });
  }
  const { parameters = [] } = record;
  const given = readArguments(call, parameters, 'method-parameter', report);
  if (!given) return undefined;
  const objection = record.objection?.(withFallbacks(parameters, given));
  return objection ? refuse(report, 'method-parameter', call.range, objection) : { record, given };
}

/** The method that a call names, if it exists and fits the system. Otherwise an error is reported. */
export function resolveMethod(call: Call, system: System, report: Report): Method | undefined {
  const named = readCall(call, system.settings.ownMethods, report);
  if (!named) return undefined;
  const { record, given } = named;
  const method = buildMethod(record, given, traitsOf(system));
  const problem = misfit(method, system);
  if (problem) {
    const message = `${record.id} ${problem.reason}. These fit: ${alternativesTo(record, system).join(', ')}.`;
    return refuse(report, 'method-does-not-fit', problem.range ?? call.range, message);
  }
  const { order } = buildMethod(record, given);
  if (method.order === 0) {
    const message = `${method.name} has order 0: its error does not vanish with the step. "Oscilla: Analyze Method" names the condition that fails.`;
    if (!system.settings.step && !system.settings.steps && call === system.settings.method) {
      return refuse(report, 'inconsistent-method', call.range, message);
    }
    report(warningAt('inconsistent-method', call.range, message));
  } else if (method.order < order) {
    const message = `${method.name} has order ${method.order} instead of ${order} when the force depends on the velocity.`;
    report(warningAt('lower-order', system.places.velocity ?? call.range, message));
  }
  return method;
}
