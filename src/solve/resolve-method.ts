import type { System } from '../compile/system';
import type { Diagnostic, Range } from '../language/diagnostic';
import type { Call } from '../language/settings';
import { buildMethod, catalogue, findRecord, withFallbacks } from '../methods/catalogue';
import type { Method, MethodRecord } from '../methods/method';

export type Report = (diagnostic: Diagnostic) => void;

function refuse(report: Report, code: string, range: Range, message: string): undefined {
  report({ severity: 'error', code, range, message });
  return undefined;
}

function givenValues(
  { id, parameters = [] }: MethodRecord,
  call: Call,
  report: Report,
): Record<string, number> | undefined {
  const values: Record<string, number> = {};
  const takes = parameters.length === 0 ? 'no parameters' : parameters.map(({ name }) => name).join(' and ');
  for (const [index, { name, value, range }] of call.arguments.entries()) {
    const parameter =
      name === undefined ? parameters[index] : parameters.find((known) => known.name === name.toLowerCase());
    if (!parameter) return refuse(report, 'method-parameter', range, `${id} takes ${takes}.`);
    if (parameter.name in values) return refuse(report, 'method-parameter', range, `${parameter.name} is given twice.`);
    const { least, most } = parameter;
    if (typeof value !== 'number' || !Number.isInteger(value) || value < least || value > most) {
      return refuse(
        report,
        'method-parameter',
        range,
        `${parameter.name} must be a whole number from ${least} to ${most}.`,
      );
    }
    values[parameter.name] = value;
  }
  return values;
}

/** Why a method cannot solve a system, and the place in the file that causes it. */
export function misfit(
  { form, allowsVelocity }: Method,
  system: System,
): { reason: string; range?: Range } | undefined {
  if (form === 'first-order') return undefined;
  if (!system.secondOrder) {
    const firstOrder = system.unknowns.find(({ order }) => order === 1);
    return {
      reason: `needs second-order equations, but that of ${firstOrder?.name} is of first order`,
      range: firstOrder?.range,
    };
  }
  if (allowsVelocity || !system.secondOrder.perturbation.usesVelocity) return undefined;
  return { reason: 'needs a force that does not depend on the velocity', range: system.places.velocity };
}

/** The method that a call names, if it exists and fits the system. Otherwise an error is reported. */
export function resolveMethod(call: Call, system: System, report: Report): Method | undefined {
  const record = findRecord(call.id);
  if (!record)
    return refuse(
      report,
      'unknown-method',
      call.idRange,
      `There is no method ${call.id}. "oscilla methods" lists them.`,
    );
  const given = givenValues(record, call, report);
  if (!given) return undefined;
  const objection = record.objection?.(withFallbacks(record, given));
  if (objection) return refuse(report, 'method-parameter', call.range, objection);
  const method = buildMethod(record, given);
  const problem = misfit(method, system);
  if (!problem) return method;
  const fitting = catalogue
    .filter((other) => other.recommended && !misfit(buildMethod(other), system))
    .map(({ id }) => id);
  return refuse(
    report,
    'method-does-not-fit',
    problem.range ?? call.range,
    `${record.id} ${problem.reason}. These fit: ${['auto', ...fitting].join(', ')}.`,
  );
}
