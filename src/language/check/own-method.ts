import type { Memory } from '../../codegen/memory';
import { ANALYTIC } from '../../numerics/complex';
import { functionOfV, type Instruction } from '../../numerics/formula-in-v';
import { type Expr, nodesOf, STATE, TIME } from '../../program/expression';
import { counted } from '../../text/words';
import { type Range, span } from '../diagnostic';
import type { Declaration } from '../names/outline';
import { ALREADY_REPORTED, refuse } from '../refusal';
import type { OwnCoefficient, OwnMethod } from '../settings';
import type { Node } from '../syntax/tree';
import { type Context, type Frame, requireReal } from './context';
import type { Bound } from './settings';
import { describe, elementsOf } from './value';

const MOST_STAGES = 40;
const HIGHEST_PHI = 40;

interface Entry {
  readonly expr: Expr;
  readonly range: Range;
}

function itemsOf(node: Node): readonly Node[] | undefined {
  return node.kind === 'list' && (node.rows.length === 1 || node.rows[0].length === 1) ? node.rows.flat() : undefined;
}

/** Reads the coefficients of one method. */
class Reader {
  private readonly V: Expr;
  private readonly frame: Frame;

  constructor(private readonly context: Context) {
    const { g, top } = context;
    // V varies, as the time does, so that nothing takes it for an index or a size.
    this.V = g.load(g.input('x', 1, TIME), g.zero);
    this.frame = { ...top, V: this.V };
  }

  vector(name: string, node: Node, least: number, most: number): Entry[] {
    const value = this.context.lower(node, this.frame);
    const [length] = value.shape;
    if (value.shape.length !== 1 || length < least || length > most) {
      const wanted = least === most ? `${least}, one for each node` : `at most ${most}`;
      refuse('shape-mismatch', node, `${name} must be a vector of ${wanted}, not ${describe(value.shape)}.`);
    }
    const items = itemsOf(node);
    return elementsOf(this.context.g, value).map((expr, at) => ({ expr, range: items?.[at] ?? node }));
  }

  /** Rows that are written as lists may stop short, as in a printed tableau. */
  table(name: string, node: Node, stages: number): Entry[][] {
    const rows = itemsOf(node);
    if (rows?.every(({ kind }) => kind === 'list')) {
      if (rows.length !== stages) {
        const message = `${name} needs ${counted(stages, 'row')}, one for each node. A row of zeros is written [0].`;
        refuse('shape-mismatch', node, message);
      }
      const table = rows.map((row) => this.vector(`A row of ${name}`, row, 0, stages));
      const spaced = rows.find((row, at) => row.kind === 'list' && row.spaced && table[at].length > 1);
      if (spaced && table.some(({ length }) => length < stages)) {
        refuse('ambiguous-literal', spaced, 'Write commas between the entries of this row, or * between its factors.');
      }
      return table;
    }
    const value = this.context.lower(node, this.frame);
    if (value.shape.length !== 2 || value.shape.some((length) => length !== stages)) {
      refuse('shape-mismatch', node, `${name} must be ${describe([stages, stages])}, not ${describe(value.shape)}.`);
    }
    const entries = elementsOf(this.context.g, value).map((expr) => ({ expr, range: node }));
    return Array.from({ length: stages }, (_, row) => entries.slice(row * stages, (row + 1) * stages));
  }

  coefficient({ expr, range }: Entry, memory: Memory): OwnCoefficient {
    const finite = (constant: Expr): number => {
      const value = memory.number(constant);
      return Number.isFinite(value) ? value : refuse('not-finite', range, 'This coefficient is not a finite number.');
    };
    if (!requireReal(expr, 'A coefficient', range).depends) return finite(expr);
    const nodes = nodesOf([expr], (node) => node.depends !== 0 && node !== this.V);
    const formula = nodes.map((node): Instruction => {
      const { op, depends, operands } = node;
      if (!depends) return finite(node);
      if (node === this.V) return 'V';
      if (op === 'time' || depends & STATE) {
        refuse('not-constant', range, 'A coefficient may depend on V, but not on the time or on an unknown.');
      }
      if (op === 'load') refuse('limit', range, 'A sum with V in it has at most 8 terms. Write it as several.');
      if (!Object.hasOwn(ANALYTIC, op)) {
        refuse('bad-coefficient', range, 'V is a matrix: it takes arithmetic, powers, phi and elementary functions.');
      }
      const k = op === 'phi' ? finite(operands[0]) : 0;
      if (!Number.isInteger(k) || k < 0 || k > HIGHEST_PHI) {
        refuse('bad-coefficient', range, `The k of phi(k, V) must be a whole number from 0 to ${HIGHEST_PHI}.`);
      }
      return { op, operands: operands.map((operand) => nodes.indexOf(operand)) };
    });
    const message = 'A coefficient must be a power series in V, but this one has no limit, or is not smooth, at V = 0.';
    return functionOfV(formula) ?? refuse('bad-coefficient', range, message);
  }
}

function lowerOwnMethod(context: Context, { symbol, definitions: [definition] }: Declaration): Bound<OwnMethod> {
  const { value } = definition;
  if (value.kind !== 'application') throw ALREADY_REPORTED;
  const builder = symbol.builder!;
  const reader = new Reader(context);
  const given = new Map(value.arguments.map(({ name, value: node }) => [name!.name, node]));
  const nodes = reader.vector('c', given.get('c')!, 1, MOST_STAGES);
  const stages = nodes.length;
  const [a, abar] = ['a', 'abar'].map((name) => given.has(name) && reader.table(name, given.get(name)!, stages));
  const [b, bbar, d, gamma] = ['b', 'bbar', 'd', 'gamma'].map(
    (name) => given.has(name) && reader.vector(name, given.get(name)!, stages, stages),
  );

  return (memory) => {
    const bind = (entries: readonly Entry[]): OwnCoefficient[] =>
      entries.map((entry) => reader.coefficient(entry, memory));
    const c = bind(nodes).map((node, at) =>
      typeof node === 'number' || gamma
        ? node
        : refuse('bad-coefficient', nodes[at].range, 'A node cannot depend on V.'),
    );
    const [[tableA, tableAbar], [weightsB, weightsBbar, kicks, factors]] = [
      [a, abar].map((rows) => (rows ? rows.map(bind) : undefined)),
      [b, bbar, d, gamma].map((weights) => (weights ? bind(weights) : undefined)),
    ];
    if (builder === 'hybrid') {
      const message = 'The first two stages of a hybrid method are the last two points:';
      if (c[0] !== -1 || c[1] !== 0) refuse('bad-coefficient', given.get('c')!, `${message} c begins with -1 and 0.`);
      const stray = [0, 1].flatMap((row) => (a as Entry[][])[row].filter((_, j) => tableA![row][j] !== 0));
      if (stray.length > 0) refuse('bad-coefficient', stray[0].range, `${message} their rows of a are zero.`);
    }
    const coefficients = { c, a: tableA, abar: tableAbar, b: weightsB, bbar: weightsBbar, d: kicks, gamma: factors };
    return { name: symbol.name, builder, range: span(symbol.range, symbol.range), ...coefficients };
  };
}

/** The methods that a file defines, but for those with an error. */
export function lowerOwnMethods(context: Context, declarations: Iterable<Declaration>): Bound<OwnMethod[]> {
  const methods = [...declarations].flatMap((declaration) => {
    if (!declaration.symbol.builder) return [];
    const lower = (): Bound<OwnMethod> => {
      const bound = lowerOwnMethod(context, declaration);
      const first = bound(context.constants.memory);
      return (memory) => (memory === context.constants.memory ? first : bound(memory));
    };
    return context.scheduler.attempt(declaration.definitions[0], lower) ?? [];
  });
  return (memory) => methods.map((method) => method(memory));
}
