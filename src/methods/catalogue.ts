import { classical } from './families/classical';
import { collocation } from './families/collocation';
import { symplecticErkn } from './families/symplectic-erkn';
import type { Method, MethodRecord, ParameterValues, Property, Scheme } from './method';

const records = [...collocation, ...symplecticErkn, ...classical];

/** Every method, the recommended ones first. */
export const catalogue: readonly MethodRecord[] = [
  ...records.filter(({ recommended }) => recommended),
  ...records.filter(({ recommended }) => !recommended),
];

export function findRecord(id: string): MethodRecord | undefined {
  return catalogue.find((record) => record.id === id || record.aliases?.includes(id));
}

export function withFallbacks({ parameters = [] }: MethodRecord, given: ParameterValues): ParameterValues {
  const values = { ...given };
  for (const { name, fallback } of parameters) values[name] ??= fallback(values);
  return values;
}

export function buildMethod(record: MethodRecord, given: ParameterValues = {}): Method {
  const values = withFallbacks(record, given);
  const list = record.parameters?.map(({ name }) => `${name}=${values[name]}`).join(', ');
  return { ...record.build(values), name: list ? `${record.id}(${list})` : record.id };
}

/** A method that the engine itself relies on. */
export function builtIn(id: string, given: ParameterValues = {}): Method {
  const record = findRecord(id);
  if (!record) throw new Error(`The catalogue has no method ${id}.`);
  return buildMethod(record, given);
}

export interface MethodDescription {
  readonly id: string;
  /** The id with its parameters at their defaults, which `order` and `properties` describe. */
  readonly signature: string;
  readonly aliases: readonly string[];
  readonly family: string;
  readonly order: number;
  readonly properties: readonly Property[];
  readonly needs: readonly string[];
  readonly use: string;
  readonly source: string;
  readonly recommended: boolean;
  readonly caveat?: string;
}

function needsOf({ form, allowsVelocity }: Scheme): string[] {
  if (form === 'first-order') return [];
  return ['second-order equations', ...(allowsVelocity ? [] : ["no q' in f"])];
}

export function describeMethod(record: MethodRecord): MethodDescription {
  const { id, aliases = [], family, use, source, recommended = false, caveat } = record;
  const method = buildMethod(record);
  const { name: signature, order, properties } = method;
  const needs = needsOf(method);
  return { id, signature, aliases, family, order, properties, needs, use, source, recommended, caveat };
}
