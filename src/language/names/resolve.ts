import { type Range, span } from '../diagnostic';
import { rewriteAs } from '../edits';
import { ALREADY_REPORTED, refuse, type Report } from '../refusal';
import type {
  Argument,
  MethodCall,
  Name,
  NameSymbol,
  Node,
  Relation,
  Setting,
  SettingValue,
  Tree,
} from '../syntax/tree';
import { isTime, walk } from '../syntax/walk';
import { SETTINGS } from '../vocabulary';
import { requireCompanions } from './companions';
import { eulerLagrange } from './lagrangian';
import { type Assignment, assignmentOf, type Declaration, Outline } from './outline';
import { builderNamed, builderOf, resolveOwnMethod } from './own-method';
import { refuseRecursion } from './recursion';
import { Resolver } from './resolver';
import { Scope } from './scope';
import { targetOf } from './target';

/** A file in which every name has its meaning. */
export interface Resolved {
  readonly text: string;
  readonly variable: string;
  readonly symbols: readonly NameSymbol[];
  readonly declarations: ReadonlyMap<NameSymbol, Declaration>;
  readonly equations: readonly Relation[];
  /** Those such as y'(1) + y(1) = 0, which hold the unknowns only at given times. */
  readonly conditions: readonly Relation[];
  readonly exact: readonly Assignment[];
  /** All but `exact:` and those with an error. */
  readonly settings: readonly Setting[];
  /** Whether some statement was left out, so that what seems missing may not be. */
  readonly incomplete: boolean;
  /** Where parentheses were understood. */
  readonly implied: readonly Range[];
  /** The name that stands for the formula of `lagrangian:`. */
  readonly lagrangian?: Name;
}

/** The settings that are one equation between two scalars. */
const CONDITIONS = new Set(['section', 'stop', 'constraint']);

export function resolve(tree: Tree, report: Report): Resolved {
  const { text } = tree;
  const raw = new Outline(tree, report);
  const scope = new Scope(text, raw, tree.variable);
  const resolver = new Resolver(text, scope, report);
  const node = (item: Node): Node => resolver.node(item);

  const methods = new Map<string, NameSymbol>();
  for (const { symbol, definitions } of raw.declarations.values()) {
    const builder = symbol.kind === 'definition' && builderOf(definitions[0], scope);
    if (!builder) continue;
    symbol.builder = builder.name;
    const id = symbol.name.toLowerCase();
    if (methods.has(id)) {
      report.note('error', 'duplicate-definition', symbol.range, 'The names of methods must differ in more than case.');
    } else methods.set(id, symbol);
  }
  const assignment = (written: Assignment): Assignment => {
    const builder = builderNamed(scope.symbolOf(written.target.name)?.builder ?? '');
    return resolver.assignment(written, builder && (() => resolveOwnMethod(written, builder, resolver)));
  };

  const declarations = new Map<NameSymbol, Declaration>();
  for (const declaration of raw.declarations.values()) {
    const [definitions, initials] = [declaration.definitions, declaration.initials].map((list) => list.map(assignment));
    declarations.set(declaration.symbol, { ...declaration, definitions, initials });
  }

  refuseRecursion(declarations, report);

  const equation = (relation: Relation): Relation => {
    if (relation.slider) refuse('bad-statement', relation.slider, 'An equation is repeated by for i in a..b.');
    return {
      ...relation,
      ...resolver.within(relation.clause, () => ({ left: node(relation.left), right: node(relation.right) })),
    };
  };

  const condition = (relation: Relation): Relation => {
    if (relation.clause) refuse('bad-setting', relation.clause, 'This must be one equation between two scalars.');
    return equation(relation);
  };

  const exact: Assignment[] = [];
  const addExact = (relation: Relation): void => {
    const target = targetOf(relation.left);
    if (target && raw.doubtful.has(target.name.name)) throw ALREADY_REPORTED;
    const isPosition = target && !target.primes && (target.arguments ?? []).every(isTime);
    const symbol = target && scope.find(target.name.name);
    if (!isPosition || symbol?.kind !== 'unknown') {
      refuse('bad-setting', relation.left, 'exact: gives an unknown, without a prime, as a function of t.');
    }
    exact.push(resolver.assignment(assignmentOf(relation, { ...target, name: { ...target.name, name: symbol.name } })));
  };

  /** A bare word that the file does not define stays as it is, and the method gives it a meaning. */
  const argument = ({ name, value }: Argument): Argument => {
    const word = text.slice(value.start, value.end);
    const isWord = /^\p{L}[\p{L}\d_-]*$/u.test(word) && !word.split('-').some((part) => scope.isDefined(part));
    return { name, value: isWord ? { kind: 'name', name: word, primes: 0, ...span(value, value) } : node(value) };
  };

  const noteMethod = ({ id, idRange }: MethodCall): void => {
    methods.get(id)?.references.push(idRange);
    if (!builderNamed(id)) return;
    refuse('misplaced-method', idRange, `Give the method a name, as in mine = ${id}(...), and write that name here.`);
  };

  const settingValue = (value: SettingValue): SettingValue => {
    switch (value.form) {
      case 'interval':
        return { ...value, first: value.first && node(value.first), last: node(value.last) };
      case 'calls':
        return { ...value, calls: value.calls.map((call) => ({ ...call, arguments: call.arguments.map(argument) })) };
      case 'expressions':
        return {
          ...value,
          items: value.items.map(node),
          against: value.against && node(value.against),
          depth: value.depth && node(value.depth),
        };
      case 'relation': {
        const { left, right, clause } = value.relation;
        if (left.kind !== 'name') refuse('bad-setting', left, 'A conserved quantity is written name = formula.');
        if (clause) refuse('bad-setting', clause, 'For several conserved quantities, write [... for i in a..b].');
        const symbol = scope.symbolOf(left.name);
        const isDefinedHere = symbol?.range.start === left.start;
        return { ...value, relation: { ...value.relation, right: isDefinedHere ? { ...left, symbol } : node(right) } };
      }
      case 'reset':
        return {
          ...value,
          ...resolver.within(value.clause, () => ({
            relation: equation(value.relation),
            assignments: value.assignments.map(equation),
          })),
        };
      case 'variation': {
        const { variable, interval, by, list, until } = value;
        const symbol = scope.find(variable.name);
        if (symbol?.range.start !== variable.start) symbol?.references.push(span(variable, variable));
        const resolved = { ...interval, first: node(interval.first), last: node(interval.last) };
        return {
          ...value,
          variable: { ...variable, name: symbol?.name ?? variable.name, symbol },
          interval: resolved,
          by: by && node(by),
          list: list && node(list),
          until: until && condition(until),
        };
      }
      default:
        return value;
    }
  };

  const array = (item: Node): Node => {
    const name = node(item);
    if (name.kind === 'invalid') throw ALREADY_REPORTED;
    return name.kind === 'name' && name.symbol
      ? name
      : refuse('bad-setting', item, 'periodic: names arrays of this file.');
  };

  const has = (name: string): boolean => raw.settings.some((setting) => setting.name === name);
  const setting = (written: Setting): Setting[] => {
    const { name, value } = written;
    if (!raw.hasUnsorted) requireCompanions(written, has);
    if ((CONDITIONS.has(name) || name === 'law') && value.form === 'relation') {
      const relation = name === 'law' ? equation(value.relation) : condition(value.relation);
      return [{ ...written, value: { ...value, relation } }];
    }
    if ((name === 'method' || name === 'compare') && value.form === 'calls') value.calls.forEach(noteMethod);
    const [word] = name === 'period' && value.form === 'expressions' ? value.items : [];
    if (word?.kind === 'name' && word.name === 'auto' && !scope.symbolOf('auto') && !scope.isJoined('auto'))
      return [{ ...written, value: { form: 'text', text: 'auto' } }];
    if (name === 'periodic' && value.form === 'expressions') {
      return [{ ...written, value: { ...value, items: value.items.map(array) } }];
    }
    if (name !== 'exact' || value.form !== 'relation') return [{ ...written, value: settingValue(value) }];
    addExact(value.relation);
    return [];
  };

  const stated = raw.equations.flatMap((relation) => report.attempt(() => equation(relation)) ?? []);
  const conditions = stated.filter((one) => isEndCondition(one));
  const equations = stated.filter((one) => !conditions.includes(one));
  const settings = raw.settings.flatMap((written) => report.attempt(() => setting(written)) ?? []);
  for (const relation of raw.equations) resolver.doubts.inEquation(relation);
  resolver.doubts.inEquations(equations);
  const { lagrangian, derived } = eulerLagrange(settings, declarations);
  warnOfSettingsAsDefinitions(declarations.values(), report);
  const incomplete =
    raw.doubtful.size > 0 ||
    settings.length + exact.length < raw.settings.length ||
    stated.length < raw.equations.length ||
    raw.hasUnsorted;
  const { symbols } = scope;
  const { implied } = resolver.grouping;
  return {
    text,
    variable: tree.variable,
    symbols,
    declarations,
    equations: [...equations, ...derived],
    conditions,
    exact,
    settings,
    incomplete,
    implied,
    lagrangian,
  };
}

function isEndCondition({ left }: Relation): boolean {
  const nodes = [...walk([left])];
  return (
    nodes.some(({ kind }) => kind === 'initial') &&
    !nodes.some((node) => node.kind === 'name' && node.symbol?.kind === 'unknown')
  );
}

/** `step = 0.1` defines a name, and would otherwise be ignored without a word. */
function warnOfSettingsAsDefinitions(declarations: Iterable<Declaration>, report: Report): void {
  for (const { symbol, definitions } of declarations) {
    const { name, kind, references, range } = symbol;
    const isUnused = (kind === 'parameter' || kind === 'definition') && references.length === 1;
    if (
      !isUnused ||
      ['phi', 'lagrangian', 'figure'].includes(name) ||
      !SETTINGS.some((setting) => setting.name === name.toLowerCase())
    )
      continue;
    const fix = rewriteAs({ start: range.start, end: definitions[0].value.start }, `${name}: `);
    const message = `This defines a name that nothing uses. The setting is written ${name}: ...`;
    report.note('warning', 'setting-as-definition', range, message, [fix]);
  }
}
