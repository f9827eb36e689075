import type { Range } from '../diagnostic';
import { insert, refuse, type Report, shortened, span } from '../refusal';
import type { Clause, Name, NameSymbol, Node, Relation, Setting, Tree } from '../syntax/tree';
import { isTime, plainNumber, type Reference, referenceIn, walk } from '../syntax/walk';
import { CONSTANTS, FUNCTIONS } from '../vocabulary';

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

/** The statements of a file, sorted by what they are. */
export interface Outline {
  readonly declarations: ReadonlyMap<string, Declaration>;
  readonly equations: readonly Relation[];
  readonly settings: readonly Setting[];
  /** Names that a statement with an error may define, so that their uses give no further errors. */
  readonly doubtful: ReadonlySet<string>;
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

/** The left of a statement as `name[indices](arguments)`, where it has that form. */
export function targetOf(left: Node): (Reference & { readonly arguments?: readonly Node[] }) | undefined {
  // In a product, a space stands before the parentheses, as in `q' (0)`.
  const [first, second] = left.kind === 'product' && left.factors.length === 2 ? left.factors : [];
  if (first && !second.operator && second.node.kind === 'group' && plainNumber(second.node.inner) !== undefined) {
    const reference = referenceIn(first.node);
    return reference && { ...reference, arguments: [second.node.inner] };
  }
  if (left.kind !== 'application') return referenceIn(left);
  const reference = left.clause || left.arguments.some(({ name }) => name) ? undefined : referenceIn(left.callee);
  return reference && { ...reference, arguments: left.arguments.map(({ value }) => value) };
}

export function assignmentOf(relation: Relation, { name, primes, indices }: Reference): Assignment {
  const { left, right, clause, start, end } = relation;
  return { target: name, targetRange: span(left, left), primes, indices, clause, value: right, start, end };
}

function primedIn(left: Node): Reference[] {
  return [...walk([left])].flatMap((node) => {
    if (node.kind !== 'prime') return [];
    const { operand } = node;
    const inner =
      operand.kind === 'application' &&
      operand.arguments.every(({ value }) => isTime(value) || value.kind === 'number');
    return referenceIn(inner ? { ...node, operand: operand.callee } : node) ?? [];
  });
}

function isFunctionHead(target: ReturnType<typeof targetOf>): boolean {
  const isPlain = (reference: Reference | undefined): boolean => reference?.indices.length === 0;
  return Boolean(target?.arguments?.every((node) => isPlain(referenceIn(node)))) && isPlain(target) && !target!.primes;
}

function isEquation({ left }: Relation): boolean {
  const target = targetOf(left);
  if (isFunctionHead(target)) return false;
  if (target?.primes && target.arguments?.length === 1) {
    const isVariable = (node: Node): boolean =>
      isTime(node) || (node.kind === 'name' && node.name === target.name.name);
    return [...walk(target.arguments)].some((node) => isVariable(node) || node.kind === 'prime');
  }
  return primedIn(left).length > 0;
}

export function outline({ statements }: Tree, report: Report): Outline {
  const declarations = new Map<string, Declaration>();
  const doubtful = new Set(statements.flatMap((statement) => (statement.kind === 'broken' ? statement.names : [])));
  const settings = statements.filter((statement) => statement.kind === 'setting');
  const equations: Relation[] = [];
  const others: Relation[] = [];
  for (const statement of statements) {
    if (statement.kind === 'relation') (isEquation(statement) ? equations : others).push(statement);
  }

  const declare = ({ name, start, end }: Name, kind: NameSymbol['kind']): Declaration => {
    if (!declarations.has(name)) {
      const symbol = { name, kind, range: { start, end }, references: [] };
      declarations.set(name, { symbol, definitions: [], initials: [], order: 0 });
    }
    return declarations.get(name)!;
  };

  const targets = others.flatMap(({ left }) => targetOf(left) ?? []);
  const namesOf = (list: readonly Reference[]): Set<string> => new Set(list.map(({ name }) => name.name));
  const started = namesOf(targets.filter((target) => target.arguments?.length === 1));
  const known = namesOf(targets);
  const defined = namesOf(targets.filter((target) => !target.arguments && target.indices.length === 0));
  for (const { name: written, primes } of equations.flatMap(({ left }) => primedIn(left))) {
    const isPart = (part: string, isLast: boolean): boolean =>
      isLast ? started.has(part) : known.has(part) || part === 't';
    const splits = known.has(written.name) ? [] : splitsOf(written.name, isPart);
    const name = splits.length === 1 ? { ...written, name: written.name.slice(splits[0]) } : written;
    if (defined.has(name.name) || name.name === 't') continue;
    const declaration = declare(
      { ...name, start: splits.length === 1 ? name.end - name.name.length : name.start },
      'unknown',
    );
    declaration.order = Math.max(declaration.order, primes);
  }

  const sort = (relation: Relation): void => {
    const { left, right, clause, slider } = relation;
    const target = targetOf(left);
    if (!target) {
      const message = 'The left of = must be a name, a function such as f(q), an element, or hold a derivative.';
      refuse('bad-statement', left, message);
    }
    const { name } = target.name;
    if (name === 't') refuse('bad-statement', target.name, 't is the time. Its range is set by time: a .. b.');
    const assignment = assignmentOf(relation, target);
    const earlier = declarations.get(name);
    if (clause && target.indices.length === 0) {
      refuse(
        'bad-statement',
        clause,
        `for needs an index on the left, as in ${name}[${clause.loops[0].variable.name}].`,
      );
    }
    const isParameter = !target.arguments && target.indices.length === 0;
    if (slider && !isParameter) refuse('bad-statement', slider, 'Only a parameter has a range: a = 2 in 0 .. 5.');

    if (target.arguments && earlier?.symbol.kind === 'unknown') {
      const [time] = target.arguments;
      if (target.arguments.length === 1 && !isTime(time)) return void earlier.initials.push({ ...assignment, time });
      const fix = { title: 'Make it the exact solution', edits: [insert(relation.start, 'exact: ')] };
      refuse('bad-statement', left, `${name} is an unknown. Its initial value is written ${name}(0) = ...`, [fix]);
    }
    if (target.arguments && !isFunctionHead(target)) {
      if (doubtful.has(name) || defined.has(name)) return;
      const message = `${name} has no equation, so it has no initial value. An element is written ${name}[1] = ...`;
      refuse('missing-equation', left, message);
    }
    const [first] = earlier?.definitions ?? [];
    if (first && (first.indices.length === 0 || target.indices.length === 0)) {
      refuse('duplicate-definition', target.name, `${shortened(name)} is already defined.`);
    }
    const parameters = target.arguments?.map((node) => ({
      ...referenceIn(node)!.name,
      primes: referenceIn(node)!.primes,
    }));
    const kind = parameters
      ? 'function'
      : isParameter && (slider || plainNumber(right) !== undefined)
        ? 'parameter'
        : 'definition';
    declare(target.name, kind).definitions.push({
      ...assignment,
      parameters,
      slider: slider && [slider.first, slider.last],
    });
  };
  for (const relation of others) {
    if (report.attempt(() => (sort(relation), true))) continue;
    const target = targetOf(relation.left);
    for (const { name } of target ? [target] : primedIn(relation.right)) doubtful.add(name.name);
  }

  for (const { name: setting, value } of settings) {
    if (setting === 'control' && value.form === 'variation') doubtful.add(value.variable.name);
    if (value.form !== 'relation' || (setting !== 'invariant' && setting !== 'energy')) continue;
    // The label of a conserved quantity names it for `plot:` too, unless the name is taken.
    const { left } = value.relation;
    if (left.kind !== 'name' || declarations.has(left.name) || isBuiltIn(left.name)) continue;
    declare(left, 'definition').definitions.push(assignmentOf(value.relation, referenceIn(left)!));
  }
  return { declarations, equations, settings, doubtful };
}

function isBuiltIn(name: string): boolean {
  return CONSTANTS.some((word) => word.name === name) || FUNCTIONS.some((word) => word.name === name.toLowerCase());
}
