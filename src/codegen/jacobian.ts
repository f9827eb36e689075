import type { SparseMatrix } from '../numerics/sparse';
import { volumeOf } from '../numerics/vector';
import { grouped } from '../text/numbers';
import type { Algebra } from '../program/algebra';
import { residualOf } from '../program/derivative';
import { type Expr, type Fill, spanOf, type Table } from '../program/expression';
import { LimitError, LIMITS } from '../program/limits';
import { inverseOf } from '../program/linear';
import { codeOf, type Memory } from './memory';
import { partialsOf } from '../program/partials';
import { positionIn } from '../program/rewrite';

/** Edges into one table. Each is the partial derivative of one of its elements by one of the source. */
interface Bundle {
  readonly source: Table;
  readonly first: number;
  readonly count: number;
}

/** The derivatives of a table's elements by the input. Their values stand in a shared array from `base` on. */
interface Rows {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly base: number;
}

/** A list of whole numbers whose length is not known beforehand. */
class Growing {
  length = 0;
  items = new Int32Array(64);

  push(item: number): void {
    if (this.length === this.items.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.items);
      this.items = grown;
    }
    this.items[this.length++] = item;
  }
}

export type Differentiate = (t: number, x: Float64Array, v: Float64Array) => SparseMatrix;

/** For A z = b, fills with the same derivative: the inverse of A times b - A z, with the inverse and z held. */
function linearised(g: Algebra, table: Table): Fill[] {
  const { matrix, right } = table.solve!;
  const held = (source: Table, index: Expr): Expr => g.apply('hold', g.load(source, index));
  const { size } = table;
  const residual = residualOf(
    g,
    (index) => g.load(matrix, index),
    (index) => held(table, index),
    (index) => g.load(right, index),
    size,
  );
  const [row, column] = [g.counter(size), g.counter(size)];
  const value = g.mul(held(inverseOf(g, matrix), g.flatIndex([row, column], [size, size])), g.load(residual, column));
  return [{ loops: [row, column], writes: [{ index: row, value }] }];
}

/** The exact, sparse Jacobian of a table by an input. Generated code gives the edges, which are chained into rows. */
export class SparseJacobian {
  /** In an order in which each table comes after its sources. */
  private readonly bundles = new Map<Table, Bundle[]>();
  private readonly partials: Table;
  /** Indices plus one, and zero where there is no edge. */
  private readonly targets: Table;
  private readonly sources: Table;
  private plan?: { readonly rows: Rows; readonly products: Growing; readonly length: number };

  constructor(
    private readonly g: Algebra,
    private readonly root: Table,
    private readonly input: Table,
  ) {
    const fills: [Fill[], Fill[], Fill[]] = [[], [], []];
    let edges = 0;
    const found = new Map<Table, Bundle[]>([[root, []]]);
    const rank = new Map<Table, number>();
    for (const [table, bundles] of found) {
      for (const fill of table.solve ? linearised(g, table) : table.fills) {
        const count = volumeOf(fill.loops.map(spanOf));
        const position = positionIn(g, fill.loops);
        const parts = fill.writes.flatMap(({ index, value }) =>
          [...partialsOf(g, value, input.depends)].map(([load, partial]) => {
            const source = load.table!;
            if (source !== input && !found.has(source)) found.set(source, []);
            // A residual is made after the solution that reads it, and must still come first.
            if (table.solve) rank.set(source, table.id - 0.5);
            bundles.push({ source, first: edges, count });
            edges += count;
            return { at: g.offset(position, edges - count), values: [partial, index, load.operands[0]] };
          }),
        );
        fills.forEach((list, kind) => {
          const writes = parts.map(({ at, values }) => ({ index: at, value: g.offset(values[kind], Math.sign(kind)) }));
          list.push({ ...fill, writes });
        });
      }
    }
    const rankOf = (table: Table): number => rank.get(table) ?? table.id;
    for (const table of [...found.keys()].sort((a, b) => rankOf(a) - rankOf(b))) {
      this.bundles.set(table, found.get(table)!);
    }
    [this.partials, this.targets, this.sources] = fills.map((list) => g.table(edges, 'set', list));
  }

  bind(memory: Memory): Differentiate {
    const { rows, products, length } = (this.plan ??= this.chain(memory));
    const { rowStart, columns, base } = rows;
    const steps = products.items;
    const stepCount = products.length;
    const isConstant = !this.partials.depends;
    const partials = isConstant ? memory.table(this.partials) : new Float64Array(this.partials.size);
    const evaluate = isConstant ? undefined : codeOf(this.g, this.partials)(memory);
    const values = new Float64Array(length);
    return (t, x, v) => {
      evaluate?.(t, x, v, partials);
      values.fill(0);
      values[0] = 1;
      for (let at = 0; at < stepCount; at += 3) {
        const partial = partials[steps[at + 1]];
        if (partial !== 0) values[steps[at]] += partial * values[steps[at + 2]];
      }
      return { size: this.root.size, rowStart, columns, values: values.slice(base) };
    };
  }

  /** Finds the pattern, and the steps `values[a] += partials[b] * values[c]` that fill it. `values[0]` is 1. */
  private chain(memory: Memory): { rows: Rows; products: Growing; length: number } {
    const [targets, sources] = [memory.table(this.targets), memory.table(this.sources)];
    const rowsOf = new Map<Table, Rows>();
    const products = new Growing();
    const slots = new Int32Array(this.input.size);
    const nextEdge = new Int32Array(targets.length);
    const bundleOf = new Int32Array(targets.length);
    let base = 1;
    for (const [table, bundles] of this.bundles) {
      const firstEdge = new Int32Array(table.size).fill(-1);
      const inner = bundles.map(({ source }) => rowsOf.get(source));
      let needed = products.length / 3;
      bundles.forEach(({ source, first, count }, bundle) => {
        const starts = inner[bundle]?.rowStart;
        for (let edge = first; edge < first + count; edge++) {
          const [row, from] = [targets[edge] - 1, sources[edge] - 1];
          if (!(row >= 0 && row < table.size && from >= 0 && from < source.size)) continue;
          nextEdge[edge] = firstEdge[row];
          firstEdge[row] = edge;
          bundleOf[edge] = bundle;
          needed += starts ? starts[from + 1] - starts[from] : 1;
        }
      });
      // A dense matrix passes through the table of its sums, and then into the result.
      if (needed > 2 * LIMITS.elements) {
        throw new LimitError(`The unknowns are coupled by more than ${grouped(LIMITS.elements)} matrix entries.`);
      }

      const rowStart = new Int32Array(table.size + 1);
      const columns = new Growing();
      const note = (column: number, edge: number, value: number, row: number): void => {
        if (slots[column] !== -row - 1) columns.push(column);
        slots[column] = -row - 1;
        products.push(column);
        products.push(edge);
        products.push(value);
      };
      for (let row = 0; row < table.size; row++) {
        const firstProduct = products.length;
        for (let edge = firstEdge[row]; edge >= 0; edge = nextEdge[edge]) {
          const [through, from] = [inner[bundleOf[edge]], sources[edge] - 1];
          if (!through) note(from, edge, 0, row);
          else {
            const end = through.rowStart[from + 1];
            for (let at = through.rowStart[from]; at < end; at++) {
              note(through.columns[at], edge, through.base + at, row);
            }
          }
        }
        rowStart[row + 1] = columns.length;
        sortRange(columns.items, rowStart[row], columns.length);
        for (let at = rowStart[row]; at < columns.length; at++) slots[columns.items[at]] = base + at;
        for (let at = firstProduct; at < products.length; at += 3) products.items[at] = slots[products.items[at]];
      }
      rowsOf.set(table, { rowStart, columns: columns.items.slice(0, columns.length), base });
      base += columns.length;
    }
    return { rows: rowsOf.get(this.root)!, products, length: base };
  }
}

/** A lattice has very many short rows, for which insertion is much faster than making a view to sort. */
function sortRange(items: Int32Array, start: number, end: number): void {
  if (end - start > 16) return void items.subarray(start, end).sort();
  for (let at = start + 1; at < end; at++) {
    const item = items[at];
    let to = at;
    for (; to > start && items[to - 1] > item; to--) items[to] = items[to - 1];
    items[to] = item;
  }
}
