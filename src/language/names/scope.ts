import { remember } from '../../numerics/memo';
import { shortened } from '../../text/words';
import type { Range } from '../diagnostic';
import { rewriteAs } from '../edits';
import { ALREADY_REPORTED, refuse } from '../refusal';
import { closest } from '../spelling';
import { plainName } from '../syntax/lexer';
import type { Name, NameSymbol, Node } from '../syntax/tree';
import { walk } from '../syntax/walk';
import { CONSTANTS, CORE_FUNCTIONS, FUNCTIONS, METHOD_BUILDERS } from '../vocabulary';
import { type Outline, splitsOf } from './outline';

const FUNCTION_NAMES = new Set(['if', ...FUNCTIONS.map(({ name }) => name)]);
const CORE_NAMES = new Set(['if', ...CORE_FUNCTIONS.map(({ name }) => name)]);
const MOST_COMPARED_NAMES = 500;
/** Spellings from other languages. */
const SYNONYMS = new Map(
  Object.entries({ arcsin: 'asin', arccos: 'acos', arctan: 'atan', arsinh: 'asinh', sgn: 'sign', fabs: 'abs' }),
);

export function isFunction({ name, symbol }: Name): boolean {
  return symbol ? symbol.kind === 'function' : FUNCTION_NAMES.has(name);
}

/** Finds what names mean: an index or argument in force, a name of the file, a built-in one, or two joined. */
export class Scope {
  readonly symbols: NameSymbol[];
  private locals = new Map<string, NameSymbol>();
  private isInMethod = false;
  private readsState?: Set<string>;

  constructor(
    private readonly text: string,
    private readonly outline: Outline,
  ) {
    this.symbols = [...outline.declarations.values()].map(({ symbol }) => symbol);
  }

  /** Runs a task, at whose end the local names that it introduced are forgotten. */
  nested<T>(task: () => T): T {
    const outer = this.locals;
    this.locals = new Map(outer);
    try {
      return task();
    } finally {
      this.locals = outer;
    }
  }

  /** Runs a task in which V is the built-in h^2 M. */
  inMethod<T>(task: () => T): T {
    this.isInMethod = true;
    try {
      return task();
    } finally {
      this.isInMethod = false;
    }
  }

  private isBuiltInV(name: string): boolean {
    return name === 'V' && this.isInMethod && !this.locals.has(name);
  }

  introduce(name: Name, kind: 'index' | 'argument'): Name {
    const range = { start: name.start, end: name.end };
    const symbol = { name: name.name + "'".repeat(name.primes), kind, range, references: [range] };
    if (this.locals.get(symbol.name)?.kind === kind) {
      refuse('duplicate-definition', name, `${shortened(symbol.name)} is already an ${kind} here.`);
    }
    this.locals.set(symbol.name, symbol);
    this.symbols.push(symbol);
    return { ...name, primes: 0, symbol };
  }

  symbolOf(name: string): NameSymbol | undefined {
    if (this.isBuiltInV(name)) return undefined;
    return this.locals.get(name) ?? this.outline.declarations.get(name)?.symbol;
  }

  parametersOf(name: string): readonly Name[] | undefined {
    return this.locals.has(name) ? undefined : this.outline.declarations.get(name)?.definitions[0]?.parameters;
  }

  isDefined(name: string): boolean {
    return Boolean(this.symbolOf(name)) || name === 't' || name === 'e' || name.toLowerCase() === 'pi';
  }

  /** The name with its meaning, or the two names that it joins. */
  lookUp(node: Name, primes: number, isCalled: boolean): Name[] {
    const { name } = node;
    if (this.isBuiltInV(name)) return [{ ...node, primes }];
    const primedArgument = primes > 0 ? this.locals.get(name + "'".repeat(primes)) : undefined;
    const symbol = primedArgument ?? this.symbolOf(name);
    if (symbol) {
      symbol.references.push({ start: node.start, end: node.end });
      if (symbol.builder) {
        refuse('misplaced-method', node, `${shortened(name)} is a method. It stands after method: or compare:.`);
      }
      return [{ ...node, primes: primedArgument ? 0 : primes, symbol }];
    }
    if (this.outline.doubtful.has(name)) throw ALREADY_REPORTED;
    const builtIn = { ...node, name: name.toLowerCase(), primes };
    if (this.isDefined(name) || (isCalled && CORE_NAMES.has(builtIn.name))) return [builtIn];

    const splits = this.splits(name);
    if (splits.length === 1) {
      const middle = this.offsetIn(node, splits[0]);
      const first = { ...node, name: name.slice(0, splits[0]), end: middle };
      const second = { ...node, name: plainName(name.slice(splits[0])), start: middle };
      return [...this.lookUp(first, 0, false), ...this.lookUp(second, primes, isCalled)];
    }
    if (splits.length > 1) {
      const readings = splits.map((at) => `${name.slice(0, at)} ${name.slice(at)}`);
      const fixes = readings.map((reading) => rewriteAs(node, reading));
      refuse('ambiguous-name', node, `${name} is not defined, and can be read as ${readings.join(' or as ')}.`, fixes);
    }
    return isFunction(builtIn) ? [builtIn] : this.refuseUndefined(node, isCalled);
  }

  /** Whether an unknown stands in an expression or in a definition that it uses. An argument may hold one. */
  mentionsUnknown(root: Node): boolean {
    return this.namesIn(root).some((name) =>
      this.locals.has(name) ? this.locals.get(name)!.kind === 'argument' : this.stateReaders().has(name),
    );
  }

  private splits(name: string): number[] {
    if (name === 'tt') return [];
    return splitsOf(name, (part, isLast) => {
      const symbol = this.symbolOf(part);
      return symbol ? isLast || symbol.kind !== 'function' : part === 't' || part === 'π' || this.isBuiltInV(part);
    });
  }

  private namesIn(root: Node): string[] {
    return [...walk([root])].flatMap((node) => {
      if (node.kind !== 'name') return [];
      const { name } = node;
      const [at] = this.isDefined(name) || CORE_NAMES.has(name) ? [] : this.splits(name);
      return at ? [name.slice(0, at), name.slice(at)] : name;
    });
  }

  private stateReaders(): Set<string> {
    if (this.readsState) return this.readsState;
    const readers = new Set<string>();
    const users = new Map<string, string[]>();
    for (const [name, { symbol, definitions }] of this.outline.declarations) {
      if (symbol.kind === 'unknown') readers.add(name);
      for (const { value, parameters } of definitions) {
        for (const used of this.namesIn(value)) {
          if (parameters?.some((parameter) => parameter.name === used)) continue;
          remember(users, used, () => []).push(name);
        }
      }
    }
    for (const name of readers) for (const user of users.get(name) ?? []) readers.add(user);
    return (this.readsState = readers);
  }

  /** Where in the text a name has its first `length` characters behind it; pasted letters may be longer there. */
  private offsetIn({ start, end }: Range, length: number): number {
    let at = end;
    while (at > start && plainName(this.text.slice(start, at)).length > length) at--;
    return at;
  }

  private refuseUndefined(node: Name, isCalled: boolean): never {
    const lower = node.name.toLowerCase();
    if (isCalled && METHOD_BUILDERS.some(({ name }) => name === lower)) {
      refuse('misplaced-method', node, `A method has a statement of its own, such as mine = ${lower}(...).`);
    }
    if (node.name === 'V' && this.symbols.some(({ builder }) => builder)) {
      refuse('undefined-name', node, 'V is h^2 M only within a method. Here, write a function of it: b1(V) = ...');
    }
    const prefix = [...FUNCTION_NAMES].find(
      (name) => lower.startsWith(name) && this.isDefined(node.name.slice(name.length)),
    );
    if (prefix && !isCalled) {
      const call = `${prefix}(${node.name.slice(prefix.length)})`;
      refuse('missing-parentheses', node, `${node.name} is not defined. Did you mean ${call}?`, [
        rewriteAs(node, call),
      ]);
    }
    const own = [...this.locals.keys(), ...this.symbols.slice(0, MOST_COMPARED_NAMES).map(({ name }) => name)];
    const builtIn = isCalled ? FUNCTION_NAMES : CONSTANTS.map(({ name }) => name);
    const meant = SYNONYMS.get(lower) ?? closest(node.name, [...own.filter((name) => this.symbolOf(name)), ...builtIn]);
    const message = `${shortened(node.name)} is not defined.${meant ? ` Did you mean ${meant}?` : ''}`;
    refuse('undefined-name', node, message, meant ? [rewriteAs(node, meant)] : []);
  }
}
