import { shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { insert } from '../edits';
import { ALREADY_REPORTED, refuse, type Report } from '../refusal';
import type { Clause, Name, NameSymbol, Node, Relation, Setting, Tree } from '../syntax/tree';
import { isTime, plainNumber, type Reference, referenceIn } from '../syntax/walk';
import { CONSTANTS, CORE_FUNCTIONS } from '../vocabulary';
import { isEquation, isFunctionHead, primedIn, requireTarget, type Target, targetOf } from './target';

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
}

const LONGEST_JOINED_NAME = 64;

/** Every place at which a name falls into two known ones. */
export function splitsOf(name: string, isKnown: (part: string, isLast: boolean) => boolean): number[] {
  const splits: number[] = [];
  for (let at = 1; at < name.length && name.length <= LONGEST_JOINED_NAME; at++) {
    if (isKnown(name.slice(0, at), false) && isKnown(name.slice(at), true)) splits.push(at);
  }
  return splits;
}

export function assignmentOf(relation: Relation, { name, primes, indices }: Reference): Assignment {
  const { left, right, clause, start, end } = relation;
  return { target: name, targetRange: span(left, left), primes, indices, clause, value: right, start, end };
}

function impliedAssignment(target: Name, value: Node): Assignment {
  return { target, targetRange: span(target, target), primes: 0, indices: [], value, ...span(target, value) };
}

function isBuiltIn(name: string): boolean {
  return (
    CONSTANTS.some((word) => word.name === name) || CORE_FUNCTIONS.some((word) => word.name === name.toLowerCase())
  );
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
  private readonly primed: readonly Reference[];

  constructor({ statements }: Tree, report: Report) {
    this.doubtful = new Set(statements.flatMap((statement) => (statement.kind === 'broken' ? statement.names : [])));
    this.settings = statements.filter((statement) => statement.kind === 'setting');
    const others: Relation[] = [];
    for (const statement of statements) {
      if (statement.kind === 'relation') (isEquation(statement) ? this.equations : others).push(statement);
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

  private declare({ name, start, end }: Name, kind: NameSymbol['kind']): Declaration {
    if (!this.declarations.has(name)) {
      const symbol = { name, kind, range: { start, end }, references: [] };
      this.declarations.set(name, { symbol, definitions: [], initials: [], order: 0 });
    }
    return this.declarations.get(name)!;
  }

  /** In `mx''` the unknown is x, if x has an initial value and mx has none. */
  private declareUnknowns(targets: readonly Target[]): void {
    const namesOf = (list: readonly Reference[]): Set<string> => new Set(list.map(({ name }) => name.name));
    const known = namesOf(targets);
    const started = namesOf(targets.filter((target) => target.arguments?.length === 1));
    const defined = namesOf(targets.filter((target) => !target.arguments && target.indices.length === 0));
    const isPart = (part: string, isLast: boolean): boolean =>
      isLast ? started.has(part) : known.has(part) || part === 't';
    for (const { name: written, primes } of this.primed) {
      const splits = known.has(written.name) ? [] : splitsOf(written.name, isPart);
      const cut = splits.length === 1 ? splits[0] : 0;
      const name = { ...written, name: written.name.slice(cut), start: written.start + cut };
      if (defined.has(name.name) || name.name === 't') continue;
      const declaration = this.declare(name, 'unknown');
      declaration.order = Math.max(declaration.order, primes);
    }
  }

  /** Files a definition or an initial value under its name. */
  private add(relation: Relation): Declaration {
    const { left, right, slider } = relation;
    const target = requireTarget(relation);
    const { name } = target.name;
    const assignment = assignmentOf(relation, target);
    const earlier = this.declarations.get(name);
    if (target.arguments && earlier?.symbol.kind === 'unknown') {
      const [time] = target.arguments;
      if (target.arguments.length !== 1 || isTime(time)) {
        const fix = { title: 'Make it the exact solution', edits: [insert(relation.start, 'exact: ')] };
        refuse('bad-statement', left, `${name} is an unknown. Its initial value is written ${name}(0) = ...`, [fix]);
      }
      earlier.initials.push({ ...assignment, time });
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

  /** The name that `sweep:` or `shoot:` varies needs no definition of its own, and then has its first value. */
  private declareVaried(target: Name, value: Node): void {
    if (this.declarations.has(target.name) || this.doubtful.has(target.name)) return;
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
    else if (value.form === 'variation') this.declareVaried(value.variable, value.interval.first);
    if (value.form !== 'relation' || (setting !== 'invariant' && setting !== 'energy')) return;
    const { left } = value.relation;
    if (left.kind !== 'name' || this.declarations.has(left.name) || isBuiltIn(left.name)) return;
    this.declare(left, 'definition').definitions.push(assignmentOf(value.relation, referenceIn(left)!));
  }
}
