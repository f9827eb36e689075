// A problem as a program states it: a rate, a start and a span, each under a name.

import { span } from '../diagnostic';
import { isEquation, isFunctionHead, primedIn, targetOf } from '../names/target';
import { spellingKey } from '../syntax/letters';
import { formulasOf, mapChildren, mapFormulas } from '../syntax/map';
import { rangeOf, SPAN } from '../syntax/statements';
import type { Name, Node, Relation, Statement } from '../syntax/tree';
import { callOf, equalitiesIn, isTime, plainNumber, referenceIn, walk } from '../syntax/walk';
import { OPERATORS, spelledOut } from './dots';
import { Survey } from './survey';

/** Each takes a pass over the file. Any others get the warning of a missing initial value. */
const MOST_STARTS = 100;

function relationsIn(statements: readonly Statement[]): Relation[] {
  return statements.filter((statement) => statement.kind === 'relation');
}

function namesIn(statements: readonly Statement[]): Name[] {
  return [...walk(statements.flatMap(formulasOf))].filter((node) => node.kind === 'name');
}

function countsOf(names: readonly Name[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { name } of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

function hasSetting(statements: readonly Statement[], ...names: string[]): boolean {
  return statements.some((one) => one.kind === 'setting' && names.includes(one.name));
}

/** `tspan = [0 10]` and `t = linspace(0, 10, 101)` are the range of a file that gives no other. */
function withSpanAsTime(statements: Statement[]): Statement[] {
  if (hasSetting(statements, 'time', 'period', 'follow')) return statements;
  return statements.map((statement) => {
    if (statement.kind !== 'relation') return statement;
    const { left, right } = statement;
    if (left.kind !== 'name' || !(isTime(left) || SPAN.test(left.name))) return statement;
    const isGrid =
      right.kind === 'application' && /^(linspace|arange)$/.test(referenceIn(right.callee)?.name.name ?? '');
    const ends = isGrid
      ? right.arguments.slice(0, 2).map(({ value }) => value)
      : right.kind === 'list'
        ? right.rows.flat()
        : [];
    return ends.length === 2 ? rangeOf(left, { first: ends[0], last: ends[1] }, span(statement, statement)) : statement;
  });
}

/** `eqn = diff(y, t) == -y` is the equation itself, and `Dy = diff(y, t)` only says what Dy already means. */
function withoutLabels(written: Statement[]): Statement[] {
  const labels = new Set(
    relationsIn(written).flatMap(({ left, right }) => (left.kind === 'name' && equalitiesIn(right) ? left.name : [])),
  );
  // As in odes = [ode1; ode2].
  const gathers = ({ right }: Relation): boolean =>
    right.kind === 'list' && right.rows.flat().every((node) => node.kind === 'name' && labels.has(node.name));
  const statements = written.filter((one) => one.kind !== 'relation' || !gathers(one));
  const counts = countsOf(namesIn(statements));
  const isDerivative = (node: Node): boolean =>
    node.kind === 'prime' || (node.kind === 'application' && OPERATORS.has(referenceIn(node.callee)?.name.name ?? ''));
  const statedBy = (statement: Statement): Relation[] | undefined =>
    statement.kind === 'relation' && statement.left.kind === 'name' && counts.get(statement.left.name) === 1
      ? equalitiesIn(statement.right)
      : undefined;
  const stated = statements.flatMap((statement) => statedBy(statement) ?? []);
  if (![...walk(stated.flatMap(formulasOf))].some(isDerivative)) return written;
  const isAlias = ({ left, right }: Relation): boolean => {
    const alias = left.kind === 'name' && left.name.startsWith('D') && spelledOut(left.name, 't');
    if (!alias || right.kind !== 'application' || !isDerivative(right)) return false;
    const [operand, , order] = right.arguments.map(({ value }) => value);
    return operand?.kind === 'name' && operand.name === alias.name && (order ? plainNumber(order) : 1) === alias.order;
  };
  return statements.flatMap((one) => statedBy(one) ?? (one.kind === 'relation' && isAlias(one) ? [] : one));
}

/** A statement that gives the rate of an unknown, with that unknown. */
interface Rate {
  readonly relation: Relation;
  readonly unknown: Name;
  /** In the plain notation. Absent where the name says it all, as `dydt` does. */
  readonly left?: Node;
}

class Program {
  private readonly survey: Survey;
  private readonly names: readonly Name[];
  private readonly counts: ReadonlyMap<string, number>;
  /** The definitions such as `y0 = ...`, by the key of the name that each could start. */
  private readonly starts = new Map<string, Relation>();

  constructor(
    private readonly text: string,
    private readonly statements: Statement[],
  ) {
    this.survey = new Survey(statements);
    this.names = namesIn(statements);
    this.counts = countsOf(this.names);
    for (const relation of relationsIn(statements)) {
      const key = relation.left.kind === 'name' ? spellingKey(relation.left.name) : '';
      if (key.endsWith('0') && !relation.slider) this.starts.set(key.slice(0, -1), relation);
    }
  }

  read(): Statement[] {
    const relations = relationsIn(this.statements);
    const found = [this.named, this.short, this.function].map((kind) =>
      relations.flatMap((relation) => kind(relation) ?? []).filter(({ unknown }) => this.isSought(unknown.name)),
    );
    // Beside any other derivative, dx is more likely a step, and f(t, y) a helper.
    const otherLefts = relations.flatMap(({ left }) => (targetOf(left) && primedIn(left).length === 0 ? [] : left));
    const rates = otherLefts.length > 0 ? found[0] : (found.find((some) => some.length > 0) ?? []);
    const concentrations = [...walk(otherLefts)]
      .filter((node) => node.kind === 'name')
      .filter(({ name, start }) => this.text[start] === '[' && this.isSought(name));
    const unknowns = new Set([...rates.map(({ unknown }) => unknown), ...concentrations].map(({ name }) => name));
    const lefts = new Map<Statement, Node | undefined>(rates.map(({ relation, left }) => [relation, left]));
    let statements = this.statements.map((one) => (lefts.get(one) ? { ...one, left: lefts.get(one)! } : one));
    for (const name of [...unknowns].slice(0, MOST_STARTS)) {
      const start = this.survey.isStarted(name) ? undefined : this.starts.get(spellingKey(name));
      if (start) statements = this.started(statements, name, start);
    }
    return statements;
  }

  private isSought(name: string): boolean {
    const { survey } = this;
    return !survey.isOwn(name) && name !== 't' && (survey.isStarted(name) || this.starts.has(spellingKey(name)));
  }

  /** `dydt = ...` and `xdot(1) = ...` */
  private readonly named = (relation: Relation): Rate | undefined => {
    const name = targetOf(relation.left)?.name;
    const derived = name && spelledOut(name.name, /d(.)\d?$/u.exec(name.name)?.[1] ?? 't');
    if (!derived || name.name.startsWith('D')) return undefined;
    // A flow such as Qdot may be a mere constant, beside a Q0 and with no Q.
    if (!this.survey.isUsed(derived.name) && this.counts.get(name.name)! > 1) return undefined;
    return this.rate(relation, derived.name, derived.order, derived.margins!);
  };

  /** `dv = ...` and `yp = ...`. With a dt in the file, the first could be an increment. */
  private readonly short = (relation: Relation): Rate | undefined => {
    const written = targetOf(relation.left)?.name.name ?? '';
    const [, after, before, suffix = ''] = /^(?:d(.+)|(.+?)(_?p(?:rime)?))$/u.exec(written) ?? [];
    if (after ? this.survey.isUsed('dt') : !before || !this.survey.isUsed(before)) return undefined;
    const rate = this.rate(relation, after ?? before, 1, [after ? 1 : 0, suffix.length]);
    return rate && { ...rate, left: rate.left ?? primed(rate.unknown, 1, relation.left) };
  };

  /** `f(t, y) = ...`, which nothing calls. */
  private readonly function = (relation: Relation): Rate | undefined => {
    const target = targetOf(relation.left);
    const [unknown, other] = target?.arguments?.filter((node) => !isTime(node)) ?? [];
    const isRate = isFunctionHead(target) && target!.arguments!.length === 2 && unknown?.kind === 'name' && !other;
    if (!isRate || this.counts.get(target!.name.name)! > 1) return undefined;
    return { relation, unknown, left: primed(unknown, 1, relation.left) };
  };

  private rate(relation: Relation, name: string, order: number, margins: readonly number[]): Rate | undefined {
    const target = targetOf(relation.left)!;
    const { start, end } = target.name;
    const unknown = { ...target.name, name, start: start + margins[0], end: end - margins[1] };
    const indices = [...target.indices, ...(target.arguments ?? [])];
    if (indices.length === 0) return { relation, unknown };
    if (this.survey.isStarted(name) || !indices.every((index) => index.kind === 'number')) return undefined;
    const element = callOf(unknown, indices, relation.left);
    const operand: Node = target.arguments
      ? element
      : { kind: 'index', array: unknown, indices, ...span(element, element) };
    return { relation, unknown, left: primed(operand, order, relation.left) };
  }

  /** Makes `y0` the value of y at the start. Then `y(1)` is an element, and so is Python's `y[0]`. */
  private started(statements: readonly Statement[], name: string, { left }: Relation): Statement[] {
    const range = statements.find((one) => one.kind === 'setting' && one.value.form === 'interval');
    const first = range?.kind === 'setting' && range.value.form === 'interval' ? range.value.first : undefined;
    const isIt = (node: Node): boolean => node.kind === 'name' && node.name === name;
    const isFromZero = [...walk(statements.flatMap(formulasOf))].some(
      (node) => node.kind === 'index' && isIt(node.array) && plainNumber(node.indices[0]) === 0,
    );
    const change = (written: Node): Node => {
      const node = mapChildren(written, change);
      if (node.kind === 'name' && node.name === (left as Name).name) {
        const isBare = this.text.startsWith(name, node.start);
        const unknown = { ...node, name, end: isBare ? node.start + name.length : node.end };
        const time = first ?? ({ kind: 'number', value: 0, start: node.end, end: node.end } as const);
        return { ...callOf(unknown, [time], node), parentheses: { start: unknown.end, end: node.end } };
      }
      if (node.kind === 'application' && isIt(node.callee) && node.arguments.some(({ value }) => plainNumber(value))) {
        return {
          kind: 'index',
          array: node.callee,
          indices: node.arguments.map(({ value }) => value),
          ...span(node, node),
        };
      }
      if (!isFromZero || node.kind !== 'index' || !isIt(node.array)) return node;
      return { ...node, indices: node.indices.map(counted) };
    };
    return statements.map((statement) => mapFormulas(statement, change));
  }
}

function primed(operand: Node, count: number, { start, end }: Node): Node {
  return { kind: 'prime', operand, count, isSpelledOut: true, start, end };
}

/** An index from 0, as one from 1. */
function counted(index: Node): Node {
  const one = { kind: 'number', value: 1, start: index.end, end: index.end } as const;
  if (index.kind === 'number') return { ...index, value: index.value + 1 };
  return { kind: 'sum', terms: [index, one].map((node) => ({ negative: false, node })), ...span(index, index) };
}

/** Only a file that has no equation in the plain notation is read so. */
export function readProgram(text: string, written: Statement[]): Statement[] {
  const statements = withSpanAsTime(written);
  const isPlain = (one: Relation): boolean =>
    isEquation(one) && !text.slice(one.left.end, one.right.start).includes('==');
  if (hasSetting(statements, 'lagrangian') || relationsIn(statements).some(isPlain)) return statements;
  return new Program(text, withoutLabels(statements)).read();
}
