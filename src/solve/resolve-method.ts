import type { System } from '../compile/system';
import type { Call } from '../language/settings';
import { readArguments, refuse, refuseWord, type Report } from '../methods/arguments';
import { buildMethod, catalogue, findRecord, methodNames } from '../methods/catalogue';
import { misfit, traitsOf } from '../methods/fit';
import type { Method, MethodRecord } from '../methods/method';
import { withFallbacks } from '../methods/parameter';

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

/** The method that a call names, if it exists and fits the system. Otherwise an error is reported. */
export function resolveMethod(call: Call, system: System, report: Report): Method | undefined {
  const record = findRecord(call.id);
  if (!record) {
    const message = `There is no method ${call.id}; "oscilla methods" lists them.`;
    const known = ['auto', ...methodNames];
    return refuseWord(report, { code: 'unknown-method', range: call.idRange, message }, { word: call.id, known });
  }
  const { id, parameters = [] } = record;
  const given = readArguments(call, parameters, 'method-parameter', report);
  if (!given) return undefined;
  const objection = record.objection?.(withFallbacks(parameters, given));
  if (objection) return refuse(report, 'method-parameter', call.range, objection);

  const method = buildMethod(record, given, traitsOf(system));
  const problem = misfit(method, system);
  if (problem) {
    const message = `${id} ${problem.reason}. These fit: ${alternativesTo(record, system).join(', ')}.`;
    return refuse(report, 'method-does-not-fit', problem.range ?? call.range, message);
  }
  const { order } = buildMethod(record, given);
  if (method.order < order) {
    const message = `${method.name} has order ${method.order} instead of ${order} when the force depends on the velocity.`;
    report({ severity: 'warning', code: 'lower-order', range: system.places.velocity ?? call.range, message });
  }
  return method;
}
