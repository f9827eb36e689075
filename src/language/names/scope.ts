import { once, remember } from '../../numerics/memo';
import { shortened } from '../../text/words';
import type { Range } from '../diagnostic';
import { rewriteAs } from '../edits';
import { ALREADY_REPORTED, refuse } from '../refusal';
import { closest } from '../spelling';
import { spellingKey } from '../syntax/letters';
import { plainName } from '../syntax/lexer';
import { UPRIGHT } from '../syntax/tex-words';
import type { Name, NameSymbol, Node } from '../syntax/tree';
import { walk } from '../syntax/walk';
import { builtInNamed, CORE_FUNCTIONS, FUNCTIONS, METHOD_BUILDERS } from '../vocabulary';
import { readingsOf, splitsOf } from './joined';
import { lowered, type Outline } from './outline';

const CORE_NAMES = new Set(['if', ...CORE_FUNCTIONS.map(({ name }) => name)]);
const FUNCTION_NAMES = ['if', ...FUNCTIONS.map(({ name }) => name)];
const MOST_COMPARED_NAMES = 500;
/** The functions that may be joined to their argument, as in `sinθ`. */
const JOINING = /^(sinh?|cosh?|tanh?|sech?|exp|ln|log|sqrt|sgn)$/;

export function isFunction({ name, symbol }: Name): boolean {
  return symbol ? symbol.kind === 'function' : builtInNamed(name) === name;
}

/** Finds what names mean: an index or argument in force, a name of the file, a built-in one, or two joined. */
export class Scope {
  readonly symbols: NameSymbol[];
  private locals = new Map<string, NameSymbol>();
  private isInMethod = false;
  private isInIndex = false;
  private readonly stateReaders = once(() => this.readersOf(this.unknowns));
  private readonly varying = once(() => this.readersOf(['t', ...this.unknowns]));
  private readonly users = once(() => this.findUsers());
  private readonly readers = new Map<string, Set<string>>();

  constructor(
    private readonly text: string,
    private readonly outline: Outline,
    private readonly variable: string,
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

  /** Runs a task in which an i that is not defined is a forgotten index, and not the imaginary unit. */
  inIndex<T>(task: () => T): T {
    const outer = this.isInIndex;
    this.isInIndex = true;
    try {
      return task();
    } finally {
      this.isInIndex = outer;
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

  /** By any of its spellings. */
  find(name: string): NameSymbol | undefined {
    const key = spellingKey(name);
    const local = (): NameSymbol | undefined =>
      [...this.locals.values()].find((other) => spellingKey(other.name) === key);
    return this.symbolOf(name) ?? local() ?? this.outline.find(name)?.symbol;
  }

  isJoined(name: string): boolean {
    return this.splits(name).length > 0;
  }

  hasReading(name: string): boolean {
    return (
      name !== '' && (this.isDefined(name) || this.outline.doubtful.has(name) || this.readings(name, false).length > 0)
    );
  }

  parametersOf(name: string): readonly Name[] | undefined {
    return this.locals.has(name) ? undefined : this.outline.find(name)?.definitions[0]?.parameters;
  }

  isDefined(name: string): boolean {
    return Boolean(this.symbolOf(name)) || name === 't' || name === 'e' || name.toLowerCase() === 'pi';
  }

  /** The name with its meaning, or the names that it joins. */
  lookUp(node: Name, primes: number, isCalled: boolean): Name[] {
    const { name } = node;
    if (this.isBuiltInV(name) || (/^[ei]$/.test(name) && this.isUpright(node))) return [{ ...node, primes }];
    if (this.symbolOf(name) || this.locals.has(name + "'".repeat(primes))) return [this.own(node, name, primes)];
    if (this.outline.doubtful.has(name)) throw ALREADY_REPORTED;
    const builtIn = { ...node, name: name.toLowerCase(), primes };
    if (this.isDefined(name) || (isCalled && CORE_NAMES.has(builtIn.name))) return [builtIn];

    const readings = this.readings(name, isCalled, this.text[node.start] === '\\');
    if (readings[0]?.[0] === 'i' && !this.find('i') && this.isIndexNearby(node)) this.refuseUndefined(node, isCalled);
    if (readings.length > 1) {
      const spaced = readings.map((parts) => parts.join(' '));
      const fixes = spaced.map((reading) => rewriteAs(node, reading));
      refuse('ambiguous-name', node, `${name} is not defined, and can be read as ${spaced.join(' or as ')}.`, fixes);
    }
    const [parts] = readings;
    if (!parts) this.refuseUndefined(node, isCalled);
    let [length, start] = [0, node.start];
    return parts.map((part, at) => {
      const isLast = at === parts.length - 1;
      const end = isLast ? node.end : this.offsetIn(node, (length += part.length));
      const one: Name = { ...node, name: plainName(part), start, end, primes: isLast ? primes : 0 };
      start = end;
      return this.part(one, isLast && isCalled);
    });
  }

  /** Whether an unknown stands in an expression or in a definition that it uses. An argument may hold one. */
  mentionsUnknown(root: Node): boolean {
    return this.mentions(root, this.stateReaders());
  }

  /** Whether it holds neither an unknown nor the time. */
  isConstant(root: Node): boolean {
    return !this.mentions(root, this.varying());
  }

  /** Whether a name stands in an expression, or in a definition that it uses. */
  dependsOn(root: Node, { name }: Name): boolean {
    const readers = remember(this.readers, name, () => this.readersOf([name]));
    return this.namesIn(root).some((used) => readers.has(used));
  }

  /** Whether a letter is set apart from the file's own, as `\mathrm{e}` is beside an eccentricity e. */
  isUpright(node: Name): boolean {
    const hasFont = ({ start, end }: Range): boolean => UPRIGHT.test(this.text.slice(start, end));
    const own = this.symbolOf(node.name);
    return own !== undefined && hasFont(node) && !hasFont(own.range);
  }

  /** Whether i counts something elsewhere on this line, so that here it has more likely left its sum. */
  private isIndexNearby({ start }: Range): boolean {
    const [before, after] = [this.text.slice(Math.max(0, start - 500), start), this.text.slice(start, start + 500)];
    return /(for|,)\s+i\s+in\b/.test(before.split(/[\r\n]/).at(-1)! + after.split(/[\r\n]/)[0]);
  }

  private mentions(root: Node, names: ReadonlySet<string>): boolean {
    return this.namesIn(root).some((name) =>
      this.locals.has(name) ? this.locals.get(name)!.kind === 'argument' : names.has(name),
    );
  }

  private own(node: Name, name: string, primes: number): Name {
    const primedArgument = primes > 0 ? this.locals.get(name + "'".repeat(primes)) : undefined;
    const found = primedArgument ?? this.symbolOf(name)!;
    found.references.push({ start: node.start, end: node.end });
    if (found.builder) {
      refuse('misplaced-method', node, `${shortened(name)} is a method. It stands after method: or compare:.`);
    }
    const [symbol, left] = primedArgument ? [found, 0] : lowered(found, primes);
    return { ...node, name: symbol.isImplied ? symbol.name : name, primes: left, symbol };
  }

  /** One name of a reading. */
  private part(node: Name, isCalled: boolean): Name {
    const { name, primes } = node;
    if (this.isBuiltInV(name)) return node;
    const symbol = this.find(name);
    if (symbol && name !== 'pi') return this.own(node, symbol.name, primes);
    if (this.symbolOf(name)) return this.own(node, name, primes);
    if (name === this.variable) return name === 't' ? node : { ...node, name: 't', spelling: name };
    return { ...node, name: isCalled && spellingKey(name) === 'delta' ? 'dirac' : (builtInNamed(name) ?? name) };
  }

  /** Of a name that the file does not define. A product of two of its names comes before all that is built in. */
  private readings(name: string, isCalled: boolean, isTex = false): string[][] {
    const pairs = this.splits(name).map((at) => [name.slice(0, at), name.slice(at)]);
    const isRespelled = this.find(name) !== undefined;
    if (pairs.length > 0 && !(isRespelled && (isTex || pairs.length > 1))) return pairs;
    const isImaginary = (part: string): boolean => part === 'i' && !this.isInIndex;
    if (isRespelled || builtInNamed(name) || isImaginary(name) || (isCalled && spellingKey(name) === 'delta'))
      return [[name]];
    return readingsOf(name, (part, isLast, isFirst) => {
      const symbol = this.find(part);
      if (symbol) return isLast || symbol.kind !== 'function';
      return (
        part === this.variable ||
        part === 'π' ||
        (isFirst && isImaginary(part)) ||
        (JOINING.test(part) && (isCalled || !isLast))
      );
    });
  }

  private splits(name: string): number[] {
    if (name === 'tt') return [];
    return splitsOf(name, (part, isLast) => {
      const symbol = this.symbolOf(part);
      return symbol
        ? isLast || symbol.kind !== 'function'
        : part === this.variable || part === 'π' || this.isBuiltInV(part);
    });
  }

  private namesIn(root: Node): string[] {
    return [...walk([root])].flatMap((node) => {
      if (node.kind !== 'name') return [];
      const { name } = node;
      const [parts = [name]] = this.isDefined(name) || CORE_NAMES.has(name) ? [] : this.readings(name, true);
      return parts.map((part) => this.find(part)?.name ?? (part === this.variable ? 't' : part));
    });
  }

  private get unknowns(): string[] {
    return [...this.outline.declarations].flatMap(([name, { symbol }]) => (symbol.kind === 'unknown' ? name : []));
  }

  /** Some names, and all that is defined by them. */
  private readersOf(names: readonly string[]): Set<string> {
    const readers = new Set(names);
    for (const name of readers) for (const user of this.users().get(name) ?? []) readers.add(user);
    return readers;
  }

  /** For each name, the definitions that hold it. */
  private findUsers(): Map<string, string[]> {
    const users = new Map<string, string[]>();
    for (const [name, { definitions }] of this.outline.declarations) {
      for (const { value, parameters } of definitions) {
        for (const used of this.namesIn(value)) {
          if (parameters?.some((parameter) => parameter.name === used)) continue;
          remember(users, used, () => []).push(name);
        }
      }
    }
    return users;
  }

  /** Where in the text a name has its first `length` characters behind it; pasted letters may be longer there. */
  private offsetIn({ start, end }: Range, length: number): number {
    if (this.text[start] === '\\') return end - 1;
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
    const own = [...this.locals.keys(), ...this.symbols.slice(0, MOST_COMPARED_NAMES).map(({ name }) => name)];
    const builtIn = isCalled ? FUNCTION_NAMES : ['pi', 'e', 't'];
    const meant = closest(node.name, [...own.filter((name) => this.symbolOf(name)), ...builtIn]);
    if (node.name === '∂') refuse('bad-derivative', node, '∂ stands above and below, as in ∂H/∂p.');
    const message = `${shortened(node.name)} is not defined.${meant ? ` Did you mean ${meant}?` : ''}`;
    refuse('undefined-name', node, message, meant ? [rewriteAs(node, meant)] : []);
  }
}
