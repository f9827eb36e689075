import { remember } from '../numerics/memo';

/** Operations that every back end has as an instruction. Comparisons give 1 or 0, and NaN compares as in IEEE 754. */
export type UnaryOperation = 'neg' | 'abs' | 'sqrt' | 'floor' | 'ceil';
export type BinaryOperation = 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'lt' | 'le' | 'eq' | 'ne';

/** An operand is the index of an earlier instruction. */
export type Instruction =
  | { readonly op: 'number'; readonly value: number }
  /** `System.constants[index]`: a value that depends on the parameters alone. */
  | { readonly op: 'constant'; readonly index: number }
  | { readonly op: 'time' }
  | { readonly op: 'x' | 'v'; readonly index: number }
  | { readonly op: UnaryOperation; readonly a: number }
  | { readonly op: BinaryOperation; readonly a: number; readonly b: number }
  /** `a` where the condition is not 0, else `b`. */
  | { readonly op: 'select'; readonly condition: number; readonly a: number; readonly b: number }
  /** Any other function. `name` identifies it among the calls of all tapes. */
  | {
      readonly op: 'call';
      readonly name: string;
      readonly apply: (...values: number[]) => number;
      readonly operands: readonly number[];
    };

/** A small vector function with its loops unrolled: straight-line code, nothing computed twice, nothing dead. */
export interface Tape {
  readonly instructions: readonly Instruction[];
  readonly outputs: readonly number[];
}

const spellings = new WeakMap<object, string>();

/** All of a tape, or of other plain data, that shows in its code. Numbers and constants are read from memory. */
export function spelling(part: object): string {
  return remember(spellings, part, () =>
    JSON.stringify(part, (_, value: { op?: string }) =>
      value?.op === 'number' || value?.op === 'constant' ? 0 : value,
    ),
  );
}

/** Puts each number and constant of a tape under the index of its instruction. */
export function writeValues({ instructions }: Tape, constants: Float64Array, values: Float64Array): void {
  instructions.forEach((instruction, index) => {
    if (instruction.op === 'number') values[index] = instruction.value;
    if (instruction.op === 'constant') values[index] = constants[instruction.index];
  });
}
