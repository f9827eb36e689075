import type { Instruction, Tape } from '../tape';
import { type Address, type Code, f64, f64x2, flow, i32, sumOf } from './binary';
import { applied } from './elementary';
import { FunctionBuilder } from './function';

/** Numbers that begin this far beyond the pointer. */
type Placed = Pick<Float64Array, 'byteOffset'>;

export function addressOf(array: Placed, index = 0, pointer?: Code): Address {
  return { offset: array.byteOffset + 8 * index, pointer };
}

/** Of the sixteen that x86 has. */
export const FREE_REGISTERS = 15;
const MOST_SUMS_AT_ONCE = 3;

const LEAST_NORMAL = 2 ** -1022;

/** Splits a list into batches for `weightedSums`. */
export function inBatches<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / MOST_SUMS_AT_ONCE) }, (_, batch) =>
    items.slice(batch * MOST_SUMS_AT_ONCE, (batch + 1) * MOST_SUMS_AT_ONCE),
  );
}

/** The first vector of a kernel's memory holds nothing. */
const SCRATCH: Address = { offset: 0 };

/** What a tape is applied to. Each is a vector with a lane for each of up to two evaluations. */
export interface TapeArguments {
  readonly time: Code;
  readonly x: readonly Code[];
  readonly v: readonly Code[];
  /** Holds the tape's numbers and constants. */
  readonly values: Placed;
  /** With 1, the second lane may hold anything. */
  readonly lanes: number;
  /** With one lane: whether all that follows waits for the results, so that latency counts for more than work. */
  readonly isAwaited?: boolean;
}

/** Writes the small matrices and the tapes of a kernel. */
export class Emitter extends FunctionBuilder {
  /** Lane `lane` of a held vector, in both lanes. */
  spread(vector: Code, lane: number): Code {
    return f64x2.pick(vector, vector, lane, lane);
  }

  /** The greater lane of a vector, in both lanes. */
  greaterLane(vector: Code): Code {
    const held = this.hold(vector);
    return this.hold(f64x2.greater(held, f64x2.pick(held, held, 1, 0)));
  }

  /**
   * For each list of vectors, its sum with the same weights. All are loads or locals. V8 would load everything before
   * it multiplies anything, and run out of registers; storing the sums so far after every few terms keeps it from that.
   */
  weightedSums(weights: readonly Code[], lists: readonly (readonly Code[])[]): Code[] {
    const chunks = Math.ceil(weights.length / Math.floor((FREE_REGISTERS - lists.length) / (lists.length + 1)));
    let sums = lists.map(() => f64x2.zero);
    for (let chunk = 0; chunk < chunks; chunk++) {
      const [from, to] = [chunk, chunk + 1].map((index) => Math.round((index * weights.length) / chunks));
      const shared = weights.slice(from, to).map((weight) => (lists.length > 1 ? this.hold(weight) : weight));
      sums = lists.map((list, at) => {
        const part = sumOf(shared.map((weight, term) => f64x2.mul(weight, list[from + term])));
        return this.hold(chunk === 0 ? part : f64x2.add(sums[at], part));
      });
      this.emit(sums.map((sum) => f64x2.store(SCRATCH, sum)));
    }
    return sums;
  }

  /** A square matrix in memory times a list of vectors. An empty matrix is the identity. */
  transform(matrix: Float64Array, vectors: readonly Code[]): readonly Code[] {
    if (matrix.length === 0) return vectors;
    const rowOf = (row: number): Code[] =>
      vectors.map((_, column) => f64x2.loadBoth(addressOf(matrix, row * vectors.length + column)));
    return inBatches(vectors.map((_, row) => row)).flatMap((rows) => this.weightedSums(vectors, rows.map(rowOf)));
  }

  run({ instructions, outputs }: Tape, given: TapeArguments): Code[] {
    const results: Code[] = [];
    instructions.forEach((instruction, index) => {
      // A number is loaded where it is used, which costs less than the register it would hold.
      const isNumber = instruction.op === 'number' || instruction.op === 'constant';
      results.push(
        isNumber
          ? f64x2.loadBoth(addressOf(given.values, index))
          : this.hold(
              (given.isAwaited && this.overRoot(instruction, instructions, results)) ||
                this.operation(instruction, results, given),
            ),
      );
    });
    return outputs.map((index) => results[index]);
  }

  /**
   * a/(p sqrt(s)), as in 1/r^3, found as a/(p s) times sqrt(s): the division then need not wait for the root. Where
   * that would leave the normal numbers, it is found as written.
   */
  private overRoot(quotient: Instruction, all: Tape['instructions'], results: readonly Code[]): Code | undefined {
    if (quotient.op !== 'div') return undefined;
    const divisor = all[quotient.b];
    if (divisor.op !== 'mul') return undefined;
    const [p, root] = all[divisor.a].op === 'sqrt' ? [divisor.b, divisor.a] : [divisor.a, divisor.b];
    const rooted = all[root];
    if (rooted.op !== 'sqrt') return undefined;
    const product = this.hold(f64x2.mul(results[p], results[rooted.a]));
    const part = this.hold(f64x2.div(results[quotient.a], product));
    const result = this.variable(f64x2.mul(part, results[root]));
    const [below, size] = [product, part].map((value) => f64x2.lane(f64x2.abs(value), 0));
    const least = f64.of(LEAST_NORMAL);
    const isNormal = i32.and(i32.and(f64.ge(below, least), f64.ge(size, least)), f64.lt(size, f64.of(Infinity)));
    this.emit(flow.when(i32.not(isNormal), result.set(f64x2.div(results[quotient.a], results[quotient.b]))));
    return result.get;
  }

  private operation(
    instruction: Exclude<Instruction, { op: 'number' | 'constant' }>,
    results: readonly Code[],
    given: TapeArguments,
  ): Code {
    switch (instruction.op) {
      case 'time':
        return given.time;
      case 'x':
      case 'v':
        return given[instruction.op][instruction.index];
      case 'lt':
      case 'le':
      case 'eq':
      case 'ne':
        return f64x2.and(f64x2[instruction.op](results[instruction.a], results[instruction.b]), f64x2.both(f64.of(1)));
      case 'select':
        return f64x2.select(
          f64x2.ne(results[instruction.condition], f64x2.zero),
          results[instruction.a],
          results[instruction.b],
        );
      case 'call':
        return applied(
          this,
          instruction,
          instruction.operands.map((operand) => results[operand]),
          given.lanes,
        );
      default:
        return 'b' in instruction
          ? f64x2[instruction.op](results[instruction.a], results[instruction.b])
          : f64x2[instruction.op](results[instruction.a]);
    }
  }
}
