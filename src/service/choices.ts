import type { System } from '../compile/system';
import { buildMethod, catalogue, findRecord } from '../methods/catalogue';
import { misfit, needsOf, traitsOf } from '../methods/fit';
import type { Method, MethodRecord } from '../methods/method';
import {
  describeDomain,
  formatCall,
  formatValue,
  type Parameter,
  type ParameterValues,
  withFallbacks,
} from '../methods/parameter';
import { CORRECTORS, ITERATIONS, type Option, PHI_OPTIONS } from '../solve/tuning';
import { capitalised } from '../text/words';
import { code, paragraphs, plain } from './markdown';

/** An id that a setting takes: a method, an iteration, or a way to compute the phi functions. */
export interface Choice extends Option {
  readonly record?: MethodRecord;
}

const AUTO: Choice = {
  id: 'auto',
  meaning: 'Chooses the method and the steps that reach the tolerance. This is the default.',
  parameters: [],
};

const METHODS: readonly Choice[] = [
  AUTO,
  ...catalogue.map((record) => ({ id: record.id, meaning: record.use, parameters: record.parameters ?? [], record })),
];

const CHOICES = new Map<string | undefined, readonly Choice[]>([
  ['method', METHODS],
  ['compare', METHODS],
  ['iteration', ITERATIONS],
  ['corrector', CORRECTORS],
  ['phi', PHI_OPTIONS],
]);

/** None for a setting that takes no ids. */
export function choicesFor(setting: string | undefined): readonly Choice[] {
  return CHOICES.get(setting) ?? [];
}

/** By its id or an alias. */
export function findChoice(setting: string | undefined, name: string): Choice | undefined {
  const id = findRecord(name)?.id ?? name;
  return choicesFor(setting).find((choice) => choice.id === id);
}

/** A method as it would run on a problem. */
export interface Candidate {
  readonly method: Method;
  /** Why it cannot, to follow its id. */
  readonly objection?: string;
}

export function candidate(record: MethodRecord, system: System | undefined, given: ParameterValues = {}): Candidate {
  const method = buildMethod(record, given, system && traitsOf(system));
  return { method, objection: system && misfit(method, system)?.reason };
}

export function describeParameter({ parameters }: Choice, { name, meaning, domain }: Parameter): string {
  const fallback = withFallbacks(parameters, {})[name];
  const byDefault = fallback === undefined ? '' : `; by default ${formatValue(fallback)}`;
  return plain(`${capitalised(meaning)} (${describeDomain(domain)}${byDefault}).`);
}

function describeTraits(method: Method): string {
  const { order, properties, energyDegree, fitted } = method;
  const traits = properties.map((property) =>
    property === 'energy-preserving' && energyDegree ? `${property} up to degree ${energyDegree}` : property,
  );
  return [`order ${order}`, ...traits, ...(fitted ? ['fitted to a frequency'] : [])].join(' · ');
}

/** All that there is to say of a choice, in Markdown. A method's order and properties are those of the candidate. */
export function card(choice: Choice, { method, objection }: Partial<Candidate> = {}): string {
  const { id, meaning, parameters, record } = choice;
  const needs = method ? needsOf(method) : [];
  return paragraphs(
    code(method?.name ?? formatCall(id, parameters, withFallbacks(parameters, {}))),
    objection && `**Does not fit this problem:** it ${plain(objection)}.`,
    record && method && `**${plain(record.family)}** · ${describeTraits(method)}`,
    plain([meaning, record?.caveat].filter(Boolean).join(' ')),
    parameters.map((parameter) => `- \`${parameter.name}\` ${describeParameter(choice, parameter)}`).join('\n'),
    needs.length > 0 && plain(`Needs: ${needs.join('; ')}.`),
    record && `*${plain(record.source)}*`,
  );
}
