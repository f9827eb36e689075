import { eliminate } from '../numerics/elimination';
import { remember } from '../numerics/memo';
import type { Algebra } from '../program/algebra';
import {
  type Constants,
  type Expr,
  type Fill,
  isFixed,
  isWhole,
  nodesOf,
  type Table,
  tablesOf,
} from '../program/expression';
import { COMPARISONS, OPERATIONS } from '../program/operations';
import { polish } from './polish';
import { byShortcut, plainShortcut, type Shortened } from './shortcuts';
import { hoistConstants, peel } from './tighten';

export type Evaluate = (t: number, x: Float64Array, v: Float64Array, out: Float64Array) => void;

/** Generated code, which gives a function for any values of the parameters. */
export type Code = (constants: Constants) => Evaluate;

const INFIX: Partial<Record<Expr['op'], string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  lt: '<',
  le: '<=',
  eq: '===',
  ne: '!==',
};
/** A formula longer than this gets a variable, which bounds the nesting of the generated text. */
const LONGEST_INLINE = 200;

/** Generates the code that fills a table. Its text is made of numbers, slots and fixed words only. */
export function generate(g: Algebra, root: Table): Code {
  const writer = new Writer(g, root);
  const source = writer.source();
  // Generating code is the point here, and no text from the file reaches it.
  const create = new Function('F', 'eliminate', 'K', 'T', 'S', source) as (...parts: unknown[]) => Evaluate;
  const { fixed, arrays, shortcuts } = writer;
  return (constants) =>
    create(
      OPERATIONS,
      eliminate,
      Float64Array.from(fixed, (expr) => constants.number(expr)),
      arrays.map((array) => (typeof array === 'number' ? new Float64Array(array) : constants.table(array))),
      shortcuts.map((by) => plainShortcut(by, constants)),
    );
}

class Writer {
  readonly fixed: Expr[] = [];
  /** A constant table, or the length of an array to work in. */
  readonly arrays: (Table | number)[] = [];
  readonly shortcuts: Shortened[] = [];
  private readonly lines: string[] = [];
  private readonly tableNames = new Map<Table, string>();
  /** Variables outside all loops, which later fills use again. */
  private readonly outerNames = new Map<Expr, string>();

  constructor(
    private readonly g: Algebra,
    private readonly root: Table,
  ) {
    this.tableNames.set(root, 'out');
  }

  source(): string {
    for (const table of tablesOf([this.root], (t) => t === this.root || (t.depends !== 0 && !t.input))) {
      this.table(table);
    }
    const arrays = this.arrays.map((_, slot) => `const a${slot} = T[${slot}];`);
    return ['"use strict";', ...arrays, 'return function (t, x, v, out) {', ...this.lines, '};'].join('\n');
  }

  private array(array: Table | number): string {
    return `a${this.arrays.push(array) - 1}`;
  }

  private nameOf(table: Table): string {
    return remember(this.tableNames, table, () =>
      table.input === 'modes' ? this.array(table) : (table.input ?? this.array(table.depends ? table.size : table)),
    );
  }

  private table(table: Table): void {
    const { g, lines } = this;
    const name = this.nameOf(table);
    if (table.data) lines.push(`${name}.set(${this.array(table)});`);
    if (table.solve) {
      const { matrix, right } = table.solve;
      const space = this.array(2 * matrix.size + Math.sqrt(matrix.size));
      lines.push(`eliminate(${this.nameOf(matrix)}, ${this.nameOf(right)}, ${name}, ${space});`);
    }
    if (table.combine !== 'set') lines.push(`for (let i = 0; i < ${table.size}; i++) ${name}[i] = 0;`);
    for (const fill of table.fills) {
      if (table.combine === 'add' && this.takeShortcut(fill, name)) continue;
      for (const part of peel(g, table.depends ? hoistConstants(g, fill) : fill)) this.fill(table, part);
    }
  }

  private takeShortcut(fill: Fill, target: string): boolean {
    const by = byShortcut(fill);
    if (!by) return false;
    this.lines.push(`S[${this.shortcuts.push(by) - 1}](${this.nameOf(by.source)}, ${target});`);
    return true;
  }

  private fill(table: Table, { loops, condition, writes }: Fill): void {
    const values = polish(
      this.g,
      writes.map(({ value }) => value),
    );
    const indices = writes.map(({ index }) => index);
    // Level 0 is outside all loops, and each value is computed at the lowest level that it can be.
    const levels: string[][] = Array.from({ length: loops.length + 1 }, () => []);
    const levelOf = (node: Expr): number => Math.max(0, ...node.loops.map((loop) => loops.indexOf(loop) + 1));
    const names = new Map<Expr, string>();
    const declare = (roots: readonly Expr[]): string[] => this.declare(roots, names, levels, levelOf);

    const bounds = loops.map((loop) => declare(loop.bounds!));
    const inner = levels[loops.length];
    if (condition) inner.push(`if (${declare([condition])[0]} !== 0) {`);
    const texts = declare([...values, ...indices]);
    const totals: string[] = [];
    writes.forEach(({ index }, at) => {
      const [value, target] = [texts[at], `${this.nameOf(table)}[${texts[writes.length + at]}]`];
      if (table.combine === 'max') inner.push(`${target} = Math.max(${target}, ${value});`);
      else if (table.combine === 'set') inner.push(`${target} = ${value};`);
      else if (levelOf(index) === loops.length) inner.push(`${target} += ${value};`);
      else {
        const total = `s${this.lines.length}_${at}`;
        levels[loops.length - 1].push(`let ${total} = 0;`);
        inner.push(`${total} += ${value};`);
        totals.push(`${target} += ${total};`);
      }
    });
    if (condition) inner.push('}');

    const heads = loops.map(
      ({ id }, at) => `for (let i${id} = ${bounds[at][0]}; i${id} <= ${bounds[at][1]}; i${id}++) {`,
    );
    const tails = loops.flatMap((_, at) => (at === 0 ? ['}', ...totals] : ['}']));
    this.lines.push([...levels.flatMap((level, at) => [...level, heads[at] ?? '']), ...tails].join('\n'));
  }

  /** Gives the text of each root, and declares a variable for all that is shared or belongs to an outer level. */
  private declare(
    roots: readonly Expr[],
    names: Map<Expr, string>,
    levels: string[][],
    levelOf: (node: Expr) => number,
  ): string[] {
    const isNew = (node: Expr): boolean => !names.has(node) && !this.outerNames.has(node);
    const nodes = nodesOf(roots, (node) => isNew(node) && !isFixed(node)).filter(isNew);
    const used = new Set<Expr>();
    const named = new Set<Expr>();
    const use = (node: Expr, level: number): void => {
      if (used.has(node) || levelOf(node) < level) named.add(node);
      used.add(node);
    };
    for (const root of roots) use(root, levels.length - 1);
    for (const node of nodes) if (!isFixed(node)) for (const operand of node.operands) use(operand, levelOf(node));

    const inline = new Map<Expr, string>();
    const textOf = (node: Expr): string => inline.get(node) ?? names.get(node) ?? this.outerNames.get(node)!;
    for (const node of nodes) {
      const text = this.formula(node, textOf);
      const isAtom = node.op === 'number' || node.op === 'loop' || node.op === 'time';
      if (isAtom || (!named.has(node) && text.length <= LONGEST_INLINE)) inline.set(node, text);
      else {
        const level = levelOf(node);
        levels[level].push(`const e${node.id} = ${text};`);
        (level === 0 ? this.outerNames : names).set(node, `e${node.id}`);
      }
    }
    return roots.map(textOf);
  }

  private formula(node: Expr, textOf: (node: Expr) => string): string {
    const { op } = node;
    if (op === 'number') return node.value < 0 ? `(${node.value})` : `${node.value}`;
    if (isFixed(node)) return `K[${this.fixed.push(node) - 1}]`;
    if (op === 'loop') return `i${node.id}`;
    if (op === 'time') return 't';
    const operands = node.operands.map(textOf);
    const [a, b, c] = operands;
    if (node.table) return `${this.nameOf(node.table)}[${a}]`;
    if (COMPARISONS.has(op)) return `(${a} ${INFIX[op]} ${b} ? 1 : 0)`;
    if (INFIX[op]) return `(${a} ${INFIX[op]} ${b})`;
    if (op === 'neg') return `(-${a})`;
    if (op === 'select') return `(${a} !== 0 ? ${b} : ${c})`;
    if (op === 'mod' && isWhole(node) && node.operands[1].op === 'number') return `((${a} % ${b} + ${b}) % ${b})`;
    return `${op in Math && op !== 'round' ? 'Math' : 'F'}.${op}(${operands.join(', ')})`;
  }
}
