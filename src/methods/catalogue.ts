import { faultOf } from './check';
import { arknMethods } from './families/arkn';
import { averageField } from './families/average-field';
import { classical } from './families/classical';
import { collocation } from './families/collocation';
import { continuousRk } from './families/continuous-rk';
import { discreteGradient } from './families/discrete-gradient';
import { dormandPrince } from './families/dormand-prince';
import { embeddedPairs } from './families/embedded-pairs';
import { erknMethods } from './families/erkn';
import { extrapolation } from './families/extrapolation';
import { filon } from './families/filon';
import { filteredMethods } from './families/filtered';
import { fittedDirk } from './families/fitted-dirk';
import { fittedGauss } from './families/fitted-gauss';
import { fittedHybrid } from './families/fitted-hybrid';
import { hybridMethods } from './families/hybrid';
import { obayomi } from './families/obayomi';
import { splittings } from './families/splittings';
import { symplectic } from './families/symplectic';
import { textbook } from './families/textbook';
import { twoStepErkn } from './families/two-step-erkn';
import { needsOf } from './fit';
import type { Method, MethodRecord, Property, Traits } from './method';
import { describeDomain, formatCall, type ParameterValue, type ParameterValues, withFallbacks } from './parameter';

export const families: readonly (readonly MethodRecord[])[] = [
  collocation,
  continuousRk,
  symplectic,
  splittings,
  erknMethods,
  arknMethods,
  filteredMethods,
  filon,
  averageField,
  discreteGradient,
  twoStepErkn,
  hybridMethods,
  fittedHybrid,
  fittedGauss,
  fittedDirk,
  embeddedPairs,
  dormandPrince,
  extrapolation,
  obayomi,
  classical,
  textbook,
];

/** Every method, the recommended ones first. */
export const catalogue: readonly MethodRecord[] = [
  ...families.flat().filter(({ recommended }) => recommended),
  ...families.flat().filter(({ recommended }) => !recommended),
];

const byName = new Map(
  catalogue.flatMap((record) => [record.id, ...(record.aliases ?? [])].map((name) => [name, record] as const)),
);

/** Ids and aliases. */
export const methodNames: readonly string[] = [...byName.keys()];

export function findRecord(id: string): MethodRecord | undefined {
  return byName.get(id);
}

/** With these a method takes its most general form and has its full order. */
const ANY_PROBLEM: Traits = { secondOrder: false, usesVelocity: false };

function assemble(record: MethodRecord, given: ParameterValues, problem: Traits): Method {
  const { id, parameters = [] } = record;
  const values = withFallbacks(parameters, given);
  return { ...record.build(values, problem), name: formatCall(id, parameters, values) };
}

const checked = new Set<string>();

/** A tableau of the catalogue is checked the first time that it is built. */
export function buildMethod(record: MethodRecord, given: ParameterValues = {}, problem = ANY_PROBLEM): Method {
  const method = assemble(record, given, problem);
  const key = `${method.name} ${method.form}`;
  if (record.isOwn || checked.has(key)) return method;
  const fault = faultOf(method);
  if (fault) throw new Error(`In the tableau of ${method.name}, ${fault}.`);
  checked.add(key);
  return method;
}

/** A method that the engine itself relies on. It is not checked again at every start. */
export function builtIn(id: string, given: ParameterValues = {}): Method {
  const record = findRecord(id);
  if (!record) throw new Error(`The catalogue has no method ${id}.`);
  return assemble(record, given, ANY_PROBLEM);
}

/** What `auto` reports when it solves a linear problem exactly. It has the stability region of Gauss's methods. */
export function exactSolution(): Method {
  return { ...builtIn('gauss', { s: 8 }), name: 'expm' };
}

export interface ParameterDescription {
  readonly name: string;
  readonly meaning: string;
  /** In words: "a whole number from 2 to 32". */
  readonly values: string;
  /** When no parameter is given. */
  readonly default?: ParameterValue;
}

export interface MethodDescription {
  readonly id: string;
  /** The id with its parameters at their defaults, which `order` and `properties` describe. */
  readonly signature: string;
  readonly aliases: readonly string[];
  readonly family: string;
  readonly parameters: readonly ParameterDescription[];
  readonly order: number;
  readonly properties: readonly Property[];
  /** The highest degree of a polynomial energy that is kept, if not every energy is. */
  readonly energyDegree?: number;
  readonly needs: readonly string[];
  /** Whether it takes `frequency:`. */
  readonly fitted: boolean;
  readonly use: string;
  readonly source: string;
  readonly recommended: boolean;
  readonly caveat?: string;
}

export function describeMethod(record: MethodRecord): MethodDescription {
  const { id, aliases = [], family, parameters = [], use, source, recommended = false, caveat } = record;
  const method = buildMethod(record);
  const { name: signature, order, properties, energyDegree, fitted = false } = method;
  const defaults = withFallbacks(parameters, {});
  return {
    id,
    signature,
    aliases,
    family,
    parameters: parameters.map(({ name, meaning, domain }) => ({
      name,
      meaning,
      values: describeDomain(domain),
      default: defaults[name],
    })),
    order,
    properties,
    energyDegree,
    needs: needsOf(method),
    fitted,
    use,
    source,
    recommended,
    caveat,
  };
}
