export type ParameterValue = number | string | readonly number[];
export type ParameterValues = Readonly<Record<string, ParameterValue | undefined>>;

/** The values of parameters that are all numbers. */
export type Numbers = Readonly<Record<string, number>>;

interface Bounds {
  readonly least: number;
  readonly most: number;
  readonly whole?: boolean;
}

export type Domain =
  | ({ readonly kind: 'number' } & Bounds)
  | ({ readonly kind: 'list' } & Bounds)
  | { readonly kind: 'word'; readonly words: readonly string[] };

export interface Parameter {
  readonly name: string;
  readonly meaning: string;
  readonly domain: Domain;
  /** May depend on the parameters that the file gave, and on those before it. Without it there may be no value. */
  fallback?(given: ParameterValues): ParameterValue;
}

export function wholeNumbers(least: number, most: number): Domain {
  return { kind: 'number', least, most, whole: true };
}

export function numbers(least: number, most: number): Domain {
  return { kind: 'number', least, most };
}

export function isIn(domain: Domain, value: ParameterValue): boolean {
  if (domain.kind === 'word') return typeof value === 'string' && domain.words.includes(value);
  const fits = (x: number): boolean => x >= domain.least && x <= domain.most && (!domain.whole || Number.isInteger(x));
  if (domain.kind === 'list') return typeof value === 'object' && value.every(fits);
  return typeof value === 'number' && fits(value);
}

/** To follow "must be". */
export function describeDomain(domain: Domain): string {
  if (domain.kind === 'word') return domain.words.join(' or ');
  const number = domain.whole ? 'whole number' : 'number';
  return `${domain.kind === 'list' ? `a list of ${number}s` : `a ${number}`} from ${domain.least} to ${domain.most}`;
}

export function withFallbacks(parameters: readonly Parameter[], given: ParameterValues): ParameterValues {
  const values = { ...given };
  for (const parameter of parameters) values[parameter.name] ??= parameter.fallback?.(values);
  return values;
}

/** As a file would write it. */
export function formatValue(value: ParameterValue): string {
  return typeof value === 'object' ? `[${value.join(', ')}]` : String(value);
}

export function formatCall(id: string, parameters: readonly Parameter[], values: ParameterValues): string {
  let list = '';
  for (const { name } of parameters) {
    const value = values[name];
    if (value !== undefined) list += `${list && ', '}${name}=${formatValue(value)}`;
  }
  return list ? `${id}(${list})` : id;
}
