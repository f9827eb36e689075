import { remember } from '../../numerics/memo';
import { shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { insert } from '../edits';
import { ALREADY_REPORTED, refuse, type Report } from '../refusal';
import { spellingKey } from '../syntax/letters';
import { formulasOf } from '../syntax/map';
import type { Clause, Name, NameSymbol, Node, Relation, Setting, Tree } from '../syntax/tree';
import {
  differentiatedIn,
  HIGHEST_ORDER,
  isTime,
  plainNumber,
  type Reference,
  referenceIn,
  walk,
} from '../syntax/walk';
import { CONSTANTS, CORE_FUNCTIONS, LABELLED } from '../vocabulary';
import { type IsPart, readingsOf, splitsOf } from './joined';
import { isAtStart, isEquation, isFunctionHead, primedIn, requireTarget, type Target, targetOf } from './target';

/** A value for a name or for some of its elements: a definition, an initial value or an exact solution. */
export interface Assignment extends Range {
  readonly target: Name;
  readonly targetRange: Range;
  readonly primes: number;
  readonly indices: readonly Node[];
  /** The time of an initial value. */
  readonly time?: Node;
  readonly clause?: Clause;
  readonly value: Node;
  /** Of a function. */
  readonly parameters?: readonly Name[];
  readonly slider?: readonly Node[];
}

/** A name of the whole file, with the statements about it. */
export interface Declaration {
  readonly symbol: NameSymbol;
  readonly definitions: Assignment[];
  readonly initials: Assignment[];
  /** The most primes that it has on the left of an equation. */
  order: number;
  /** Whether its equation comes from `lagrangian:`. */
  isCoordinate?: boolean;
}

export function assignmentOf(relation: Relation, { name, primes, indices }: Reference): Assignment {
  const { left, right, clause, start, end } = relation;
  return { target: name, targetRange: span(left, left), primes, indices, clause, value: right, start, end };
}

function impliedAssignment(target: Name, value: Node): Assignment {
  return { target, targetRange: span(target, target), primes: 0, indices: [], value, ...span(target, value) };
}

/** A derivative of an unknown, as one of the unknown that holds it. */
export function lowered(symbol: NameSymbol, primes: number): [NameSymbol, number] {
  return symbol.higher && primes >= 2 ? lowered(symbol.higher, primes - 2) : [symbol, primes];
}

function isBuiltIn(name: string): boolean {
  return (
    CONSTANTS.some((word) => word.name === name && name !== 'i') ||
    CORE_FUNCTIONS.some((word) => word.name === name.toLowerCase())
  );
}

/** A left side such as y(0) + y(1). With a prime in it, it is sorted as an equation anyway. */
function isConditionOn(differentiated: ReadonlySet<string>, { left }: Relation): boolean {
  const isValue = (node: Node): boolean =>
    node.kind === 'application' && node.callee.kind === 'name' && differentiated.has(node.callee.name);
  return !targetOf(left) && [...walk([left])].some(isValue);
}

/** The statements of a file, sorted by what they are. */
export class Outline {
  readonly declarations = new Map<string, Declaration>();
  readonly equations: Relation[] = [];
  readonly settings: readonly Setting[];
  /** Names that a statement with an error may define, so that their uses give no further errors. */
  readonly doubtful: Set<string>;
  /** Whether some statement could not be sorted, and may have been meant as an equation. */
  readonly hasUnsorted: boolean;
  private readonly others: Relation[] = [];
  private readonly primed: readonly Reference[];
  /** With `name = ...`. */
  private readonly defined = new Set<string>();
  /** The declared names, by the key of their spelling. */
  private readonly spellings = new Map<string, string[]>();

  constructor({ statements }: Tree, report: Report) {
    this.doubtful = new Set(statements.flatMap((statement) => (statement.kind === 'broken' ? statement.names : [])));
    this.settings = statements.filter((statement) => statement.kind === 'setting');
    const { others } = this;
    const primed = statements.flatMap((one) => (one.kind === 'relation' ? primedIn(one.left) : []));
    const differentiated = new Set(primed.map(({ name }) => name.name));
    for (const statement of statements) {
      if (statement.kind === 'relation')
        (isEquation(statement) || isConditionOn(differentiated, statement) ? this.equations : others).push(statement);
    }
    this.primed = this.equations.flatMap(({ left }) => primedIn(left));
    const targets = others.flatMap(({ left }) => targetOf(left) ?? []);
    this.hasUnsorted = targets.length < others.length || statements.some(({ kind }) => kind === 'broken');
    this.declareUnknowns(targets);
    for (const relation of others) {
      if (report.attempt(() => this.add(relation))) continue;
      const target = targetOf(relation.left);
      for (const { name } of target ? [target] : primedIn(relation.right)) this.doubtful.add(name.name);
    }
    for (const setting of this.settings) report.attempt(() => this.declareLabel(setting));
  }

  /** The declaration of a name, or that of its one other spelling. */
  find(name: string): Declaration | undefined {
    const [only, other] = this.spellings.get(spellingKey(name)) ?? [];
    return this.declarations.get(name) ?? (other ? undefined : this.declarations.get(only));
  }

  private declare({ name, start, end }: Name, kind: NameSymbol['kind']): Declaration {
    if (!this.declarations.has(name)) {
      remember(this.spellings, spellingKey(name), () => []).push(name);
      const symbol = { name, kind, range: { start, end }, references: [] };
      this.declarations.set(name, { symbol, definitions: [], initials: [], order: 0 });
    }
    return this.declarations.get(name)!;
  }

  private startsAt(target: Target): boolean {
    return isAtStart(target, (name) => this.defined.has(name));
  }

  /** In `mx''` the unknown is x, if x has an initial value and mx has none. In `V'(x)`, V may be a function. */
  private declareUnknowns(targets: readonly Target[]): void {
    const { defined, others } = this;
    const keysOf = (list: readonly Reference[]): Set<string> => new Set(list.map(({ name }) => spellingKey(name.name)));
    for (const target of targets) if (!target.arguments && target.indices.length === 0) defined.add(target.name.name);
    const known = new Set(targets.map(({ name }) => name.name));
    const starts = targets.filter(
      (target) => target.arguments?.length === 1 && (!isFunctionHead(target) || this.startsAt(target)),
    );
    const [keys, started] = [keysOf(targets), keysOf(starts)];
    const formulas = new Map(
      others.flatMap(({ left, right }) => (left.kind === 'name' ? [[left.name, right] as const] : [])),
    );
    const functions = new Set(targets.filter(isFunctionHead).map(({ name }) => name.name));
    const exactly = new Set(targets.filter((target) => target.arguments?.length === 1).map(({ name }) => name.name));
    const isOldPart: IsPart = (part, isLast) => (isLast ? exactly.has(part) : known.has(part) || part === 't');
    const isPart: IsPart = (part, isLast) =>
      (isLast ? started : keys).has(spellingKey(part)) || (!isLast && /^[ti]$/.test(part));
    const lastPart = (name: string): string => {
      if (known.has(name)) return name;
      const splits = splitsOf(name, isOldPart);
      const readings = splits.length > 0 ? splits.map((at) => [name.slice(at)]) : readingsOf(name, isPart);
      return readings.length === 1 ? readings[0].at(-1)! : name;
    };

    const direct = new Set(this.primed.map(({ name }) => name));
    for (const { left } of this.equations) {
      const called = new Set([...walk([left])].flatMap((node) => (node.kind === 'application' ? node.callee : [])));
      const here = new Map<string, Name>();
      for (const { name: written, primes, outer, head } of differentiatedIn(left, ({ name }) => formulas.get(name))) {
        const last = lastPart(written.name);
        const isStarted = started.has(spellingKey(last));
        const isDirect = outer === 0 || direct.has(written);
        const isFunction =
          functions.has(last) && !isStarted && called.has(head) && head !== left && !this.isSought(last);
        if (primes === 0 || defined.has(last) || last === 't' || isFunction || !(isDirect || isStarted)) continue;
        const name = {
          ...written,
          name: last,
          start: Math.min(written.end, written.start + written.name.length - last.length),
        };
        const declaration = this.declare(
          remember(here, spellingKey(last), () => name),
          'unknown',
        );
        declaration.order = Math.max(declaration.order, primes);
      }
    }
    for (const { name } of this.settings.some(({ name }) => name === 'lagrangian') ? starts : []) {
      if (!this.find(name.name)) Object.assign(this.declare(name, 'unknown'), { order: 2, isCoordinate: true });
    }
    for (const declaration of this.declarations.values()) this.splitHighOrder(declaration);
  }

  /** Whether every equation would be without an unknown, were this name a function. */
  private isSought(name: string): boolean {
    return this.primed.every((other) => other.name.name === name);
  }

  /** x''' = f is x'' = z and z' = f, where z has the name x''. The declaration of z is split in its turn. */
  private splitHighOrder(declaration: Declaration): void {
    const { symbol, order } = declaration;
    if (order <= 2 || order > HIGHEST_ORDER) return;
    const higher = { ...symbol, name: `${symbol.name}''`, isImplied: true };
    this.declarations.set(higher.name, { symbol: higher, definitions: [], initials: [], order: order - 2 });
    [symbol.higher, declaration.order] = [higher, 2];
  }

  /** Files a definition or an initial value under its name. */
  private add(relation: Relation): Declaration {
    const { left, right, slider } = relation;
    const target = requireTarget(relation);
    const { name } = target.name;
    const assignment = assignmentOf(relation, target);
    const other = target.arguments && (!isFunctionHead(target) || this.startsAt(target)) ? this.find(name) : undefined;
    const earlier = other?.symbol.kind === 'unknown' ? other : this.declarations.get(name);
    if (target.arguments && earlier?.symbol.kind === 'unknown') {
      const [time] = target.arguments;
      if (target.arguments.length !== 1 || isTime(time)) {
        const fix = { title: 'Make it the exact solution', edits: [insert(relation.start, 'exact: ')] };
        refuse('bad-statement', left, `${name} is an unknown. Its initial value is written ${name}(0) = ...`, [fix]);
      }
      const [{ name: own }, primes] = lowered(earlier.symbol, target.primes);
      this.declarations.get(own)!.initials.push({ ...assignment, target: { ...target.name, name: own }, primes, time });
      return earlier;
    }
    if (target.arguments && !isFunctionHead(target)) {
      if (this.hasUnsorted || this.primed.some((other) => other.name.name === name)) throw ALREADY_REPORTED;
      const message = `${name} has no equation, so it has no initial value. An element is written ${name}[1] = ...`;
      refuse('missing-equation', left, message);
    }
    const first = earlier?.definitions.at(0);
    if (first && (first.indices.length === 0 || target.indices.length === 0)) {
      refuse('duplicate-definition', target.name, `${shortened(name)} is already defined.`);
    }
    const parameters = target.arguments?.map(referenceIn).map((found) => ({ ...found!.name, primes: found!.primes }));
    const isNumber = target.indices.length === 0 && (slider || plainNumber(right) !== undefined);
    const declaration = this.declare(target.name, parameters ? 'function' : isNumber ? 'parameter' : 'definition');
    declaration.definitions.push({ ...assignment, parameters, slider: slider && [slider.first, slider.last] });
    return declaration;
  }

  private isLabel({ name }: Name): boolean {
    return this.settings.some(
      ({ name: setting, value }) =>
        LABELLED.has(setting) && value.form === 'relation' && referenceIn(value.relation.left)?.name.name === name,
    );
  }

  /** Whether a name is another spelling of a declared one, and no formula holds it as it is. */
  private isRespelled({ name }: Name): boolean {
    const formulas = [...this.equations, ...this.others].flatMap(formulasOf);
    return (
      Boolean(this.find(name)) && ![...walk(formulas)].some((node) => node.kind === 'name' && node.name.includes(name))
    );
  }

  /** The name that `sweep:` or `shoot:` varies needs no definition of its own, and then has its first value. */
  private declareVaried(target: Name, value: Node): void {
    if (this.declarations.has(target.name) || this.doubtful.has(target.name) || this.isRespelled(target)) return;
    this.declare(target, 'parameter').definitions.push(impliedAssignment(target, value));
  }

  /** A control is an unknown that starts at its lower bound. */
  private declareControl(target: Name, lower: Node): void {
    if (this.declarations.has(target.name) || target.name === 't') {
      const message = `${shortened(target.name)} already has a meaning. A control has no definition and no equation.`;
      refuse('duplicate-definition', target, message);
    }
    const declaration = this.declare(target, 'unknown');
    declaration.order = 1;
    declaration.symbol.isControl = true;
    const time = { kind: 'number', value: 0, ...span(target, target) } as const;
    declaration.initials.push({ ...impliedAssignment(target, lower), time });
  }

  /** The label of a conserved quantity names it for `plot:` too, unless the name is taken. */
  private declareLabel({ name: setting, value }: Setting): void {
    if (value.form === 'variation' && setting === 'control') this.declareControl(value.variable, value.interval.first);
    else if (
      value.form === 'variation' &&
      !(setting === 'follow' && value.variable.name === 'energy') &&
      !this.isLabel(value.variable)
    )
      this.declareVaried(value.variable, value.interval.first);
    if (value.form !== 'relation' || !LABELLED.has(setting)) return;
    const { left } = value.relation;
    if (left.kind !== 'name' || this.declarations.has(left.name) || isBuiltIn(left.name)) return;
    this.declare(left, 'definition').definitions.push(assignmentOf(value.relation, referenceIn(left)!));
  }
}
