import { remember } from '../numerics/memo';
import { NO_VECTOR } from '../numerics/vector';
import type { Algebra } from '../program/algebra';
import { type Constants, type Expr, nodesOf, type Table, tablesOf } from '../program/expression';
import { type Code, generate } from './javascript';
import { LimitError } from '../program/limits';
import { meaningOf, type Operation } from '../program/operations';

const codes = new WeakMap<Table, Code>();

/** The code of a table, generated once for all values of the parameters. */
export function codeOf(g: Algebra, table: Table): Code {
  return remember(codes, table, () => generate(g, table));
}

/** Evaluates constants at given values of the parameters, each once and only when it is asked for. */
export class Memory implements Constants {
  private readonly numbers = new Map<Expr, number>();
  private readonly tables = new Map<Table, Float64Array>();

  constructor(
    private readonly g: Algebra,
    private readonly parameters: readonly number[],
  ) {}

  /** With further parameters after these. */
  extended(more: ArrayLike<number>): Memory {
    return new Memory(this.g, [...this.parameters, ...Array.from(more)]);
  }

  /** The same constants, and an array for the input `modes`, which its owner may change between evaluations. */
  withModes(modes: Float64Array): Memory {
    const table = (root: Table): Float64Array => (root.input === 'modes' ? modes : this.table(root));
    return Object.assign(Object.create(this) as Memory, { table });
  }

  number(root: Expr): number {
    if (root.op === 'number') return root.value;
    const { numbers } = this;
    const isNew = (node: Expr): boolean => !numbers.has(node);
    for (const node of nodesOf([root], isNew).filter(isNew)) {
      const operands = node.operands.map((operand) => numbers.get(operand)!);
      numbers.set(node, this.evaluate(node, operands));
    }
    return numbers.get(root)!;
  }

  table(root: Table): Float64Array {
    for (const table of tablesOf([root], (t) => !this.tables.has(t))) {
      this.tables.set(table, table.data ?? this.fill(table));
    }
    return this.tables.get(root)!;
  }

  private evaluate(node: Expr, operands: number[]): number {
    if (node.op === 'number') return node.value;
    if (node.op === 'parameter') return this.parameters[node.value];
    return node.table ? (this.table(node.table)[operands[0]] ?? NaN) : meaningOf(node.op as Operation)(...operands);
  }

  private fill(table: Table): Float64Array {
    if (table.isVirtual)
      throw new LimitError('This needs the inverse of the matrix of the masses, which is too large.');
    const values = new Float64Array(table.size);
    if (table.solve || table.combine !== 'set' || table.fills.some((fill) => fill.loops.length > 0 || fill.condition)) {
      codeOf(this.g, table)(this)(NaN, NO_VECTOR, NO_VECTOR, values);
    } else {
      for (const { writes } of table.fills) {
        for (const { index, value } of writes) values[this.number(index)] = this.number(value);
      }
    }
    return values;
  }
}
