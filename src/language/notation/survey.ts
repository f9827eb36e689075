import { splitsOf } from '../names/joined';
import { isAtStart, isEquation, isFunctionHead, primedIn, type Target, targetOf } from '../names/target';
import { spellingKey } from '../syntax/letters';
import { formulasOf } from '../syntax/map';
import type { Clause, Setting, Statement } from '../syntax/tree';
import { referenceIn, walk } from '../syntax/walk';
import { LABELLED } from '../vocabulary';
import { OPERATORS } from './dots';

/** What the statements of a file say about its names, before any other notation is read. */
export class Survey {
  /** The name of the independent variable. */
  variable = 't';
  /** Whether some value has a unit that cannot be a product. */
  hasUnits = false;
  /** Names that are called with square brackets, as Mathematica does. */
  readonly bracketed = new Set<string>();
  /** Names such as `u_i` that a statement with `for i` gives, and that therefore mean `u[i]`. */
  readonly subscripted = new Set<string>();
  /** With `name = ...`, or as a function. */
  readonly defined = new Set<string>();
  readonly functions = new Set<string>();
  /** `x(t0) = ...` is an initial value if x has an equation, and otherwise a function. */
  readonly maybeFunctions = new Set<string>();
  /** With a prime on the left of an equation. */
  readonly primed = new Set<string>();
  /** By the keys of their spellings: those with an initial value, and all that a formula holds. */
  private readonly started = new Set<string>();
  private readonly used = new Set<string>();
  private readonly keys = new Set<string>();

  constructor(statements: readonly Statement[]) {
    const targets: Target[] = [];
    for (const statement of statements) {
      const locals = localsOf(statement);
      for (const node of walk(formulasOf(statement))) {
        if (node.kind === 'name' && !locals.has(node.name)) this.used.add(spellingKey(node.name));
      }
      if (statement.kind === 'broken') for (const name of statement.names) this.keys.add(spellingKey(name));
      if (statement.kind === 'setting') this.noteLabel(statement);
      if (statement.kind !== 'relation') continue;
      for (const node of statement.clause ? walk([statement.left]) : []) {
        if (node.kind === 'index') break;
        if (node.kind === 'name' && locals.has(node.name.split('_')[1])) this.subscripted.add(node.name);
      }
      const target = isEquation(statement) ? undefined : targetOf(statement.left);
      if (target) targets.push(target);
      else for (const { name } of primedIn(statement.left)) this.primed.add(name.name);
    }
    for (const { name, arguments: given } of targets) if (!given) this.defined.add(name.name);
    // Mathematica's D[y[x], x] == ... defines no element of D.
    for (const {
      name,
      indices: [first],
    } of targets) {
      const [by] = name.name === 'D' && first?.kind === 'index' ? first.indices : [];
      if (by?.kind === 'name' && !this.defined.has(by.name) && this.isUsed(by.name)) this.defined.delete('D');
    }
    for (const target of targets) {
      if (!target.arguments) continue;
      const { name } = target.name;
      if (isFunctionHead(target) && !isAtStart(target, (other) => this.defined.has(other))) this.functions.add(name);
      else this.started.add(spellingKey(name));
      if (isFunctionHead(target) && !this.functions.has(name)) this.maybeFunctions.add(name);
    }
    // D(x) = ... is the equation of an x that has an initial value and no other equation.
    for (const { name, arguments: [first] = [] } of targets) {
      const isSought = first?.kind === 'name' && this.isStarted(first.name) && !this.isOwn(first.name);
      if (isSought && OPERATORS.has(name.name) && !this.maybeFunctions.has(first.name))
        this.functions.delete(name.name);
    }
    for (const name of [...this.functions, ...this.maybeFunctions]) this.defined.add(name);
    for (const name of [...this.defined, ...this.primed]) this.keys.add(spellingKey(name));
  }

  isStarted(name: string): boolean {
    return this.started.has(spellingKey(name));
  }

  /** In any spelling. */
  isKnown(name: string): boolean {
    return this.keys.has(spellingKey(name)) || this.isStarted(name);
  }

  isUsed(name: string): boolean {
    return this.used.has(spellingKey(name));
  }

  /** Whether it has a prime as the end of a joined name, as x is in `mx''`. */
  isPrimedInProduct(name: string): boolean {
    return [...this.primed].some(
      (other) => other.endsWith(name) && this.hasMeaning(other.slice(0, -name.length), new Set()),
    );
  }

  isOwn(name: string): boolean {
    return this.defined.has(name) || this.primed.has(name);
  }

  /** Whether a name is the file's own, a constant, or a product of two. Then it keeps that meaning. */
  hasMeaning(name: string, locals: ReadonlySet<string>): boolean {
    const isPart = (part: string): boolean => this.isOwn(part) || locals.has(part) || part === 't' || part === 'π';
    return isPart(name) || name === 'e' || name.toLowerCase() === 'pi' || splitsOf(name, isPart).length > 0;
  }

  private noteLabel({ name, value }: Setting): void {
    if (value.form === 'variation') this.defined.add(value.variable.name);
    const label = value.form === 'relation' && LABELLED.has(name) && value.relation.left;
    if (label && label.kind === 'name') this.defined.add(label.name);
  }
}

/** The indices of a statement, and the parameters of the function that it defines. */
export function localsOf(statement: Statement): Set<string> {
  const value = statement.kind === 'setting' ? statement.value : undefined;
  const own = statement.kind === 'relation' ? statement : value?.form === 'relation' ? value.relation : value;
  const locals = new Set<string>();
  const add = (holder: object | undefined): void => {
    const clause = holder && 'clause' in holder ? (holder.clause as Clause | undefined) : undefined;
    for (const { variable } of clause?.loops ?? []) locals.add(variable.name);
  };
  add(own);
  for (const node of walk(formulasOf(statement))) add(node);
  const target = statement.kind === 'relation' ? targetOf(statement.left) : undefined;
  if (isFunctionHead(target)) for (const node of target!.arguments!) locals.add(referenceIn(node)!.name.name);
  return locals;
}
