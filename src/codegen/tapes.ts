import { remember } from '../numerics/memo';
import type { Algebra } from '../program/algebra';
import { type Expr, isFixed, nodesOf } from '../program/expression';
import { meaningOf, type Operation } from '../program/operations';
import { polish } from './polish';
import type { BinaryOperation, Instruction, Tape, UnaryOperation } from './tape';

const LONGEST_TAPE = 4000;
const UNARY: ReadonlySet<string> = new Set<UnaryOperation>(['neg', 'abs', 'sqrt', 'floor', 'ceil']);
const BINARY: ReadonlySet<string> = new Set<BinaryOperation>([
  'add',
  'sub',
  'mul',
  'div',
  'min',
  'max',
  'lt',
  'le',
  'eq',
  'ne',
]);

/** Writes the tapes of one program, which share a list of constants. */
export class TapeWriter {
  readonly constants: Expr[] = [];
  private readonly slots = new Map<Expr, number>();

  constructor(private readonly g: Algebra) {}

  /** The elements have no loops, and read only inputs and constants. */
  write(elements: readonly Expr[]): Tape | undefined {
    const roots = polish(this.g, elements);
    const varies = (node: Expr): boolean => !isFixed(node) && node.op !== 'load';
    const nodes = nodesOf(roots, varies);
    if (nodes.length > LONGEST_TAPE) return undefined;
    const places = new Map(nodes.map((node, at) => [node, at]));
    const placeOf = (node: Expr): number => places.get(node)!;
    const instructions = nodes.map((node) => this.instruction(node, varies(node) ? node.operands.map(placeOf) : []));
    return { instructions, outputs: roots.map(placeOf) };
  }

  private instruction(node: Expr, operands: number[]): Instruction {
    const { op } = node;
    const [a, b, c] = operands;
    if (op === 'number') return { op, value: node.value };
    if (isFixed(node))
      return { op: 'constant', index: remember(this.slots, node, () => this.constants.push(node) - 1) };
    if (op === 'time') return { op };
    if (op === 'load') return { op: node.table!.input as 'x' | 'v', index: node.operands[0].value };
    if (op === 'select') return { op, condition: a, a: b, b: c };
    if (UNARY.has(op)) return { op: op as UnaryOperation, a };
    if (BINARY.has(op)) return { op: op as BinaryOperation, a, b };
    return { op: 'call', name: op, apply: meaningOf(op as Operation), operands };
  }
}
