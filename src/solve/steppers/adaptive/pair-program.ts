import { Arena } from '../../../codegen/arena';
import type { Terms, VectorOperation } from '../../../codegen/vector-operation';
import { compileVectorProgram, type VectorProgram } from '../../../codegen/vector-program';
import type { NystromPair, RkPair } from '../../../methods/pairs';
import { NO_VECTOR } from '../../../numerics/vector';
import type { Callee, Pooled } from './callee';

/** `rough` is the difference from a formula of still lower order, if the pair has one. */
export type Pair = (RkPair & { readonly rough?: readonly number[] }) | NystromPair;

const Scalar = { time: 0, step: 1, stepSquared: 2 } as const;

const WAITS_UP_TO = 12;

/** A step of an explicit pair as compiled code, with the vectors that it works on. */
export class PairProgram implements Pooled {
  readonly arena = new Arena();
  /** The time, the step and its square. */
  readonly scalars = this.arena.vector(3);
  readonly callee: Callee;
  readonly state: Float64Array;
  readonly carry: Float64Array;
  /** The state that the last attempt began with. */
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly change: Float64Array;
  readonly error: Float64Array;
  readonly rough: Float64Array;
  readonly forces: readonly Float64Array[];
  readonly accept: VectorProgram;
  readonly firstStage: VectorProgram;
  readonly otherStages: VectorProgram;

  constructor(pair: Pair, size: number, calleeIn: (arena: Arena) => Callee) {
    const { arena, scalars } = this;
    const vector = (): Float64Array => arena.vector('bbar' in pair ? 2 * size : size);
    [this.state, this.carry, this.origin] = [vector(), vector(), vector()];
    [this.trial, this.change, this.error] = [vector(), vector(), vector()];
    this.rough = 'rough' in pair ? vector() : NO_VECTOR;
    this.forces = pair.c.map(() => arena.vector(size));
    this.callee = calleeIn(arena);
    const { state, carry, change } = this;
    const compile = (...operations: VectorOperation[]): VectorProgram =>
      compileVectorProgram(arena, scalars, operations);
    this.firstStage = compile(sum(this.origin, itself(state)), this.evaluation(0, 0, state.subarray(0, size)));
    this.otherStages = compile(
      ...('bbar' in pair ? this.nystromStages(pair, size) : this.rungeKuttaStages(pair, size)),
      sum(this.trial, itself(carry), itself(change), itself(state)),
    );
    this.accept = compile({ op: 'compensated-add', state, carry, change });
  }

  /** `isNew` says that the state has changed since the last attempt. */
  attempt(time: number, step: number, isNew: boolean): void {
    const { scalars } = this;
    scalars[Scalar.time] = time;
    scalars[Scalar.step] = step;
    scalars[Scalar.stepSquared] = step * step;
    this.callee.activate();
    if (isNew) this.firstStage();
    this.otherStages();
  }

  private evaluation(stage: number, c: number, x: Float64Array): VectorOperation {
    const time = { origin: Scalar.time, step: Scalar.step, c };
    return { op: 'evaluate', callable: this.callee, time, x, v: NO_VECTOR, out: this.forces[stage] };
  }

  private weighted(factor: number, weights: readonly number[]): Terms {
    const vectors = this.forces.filter((_, j) => j < weights.length && weights[j] !== 0);
    return { factor, weights: weights.filter((weight) => weight !== 0), vectors };
  }

  /** A small system waits for each force, so the newest is added last. */
  private stageSum(
    out: Float64Array,
    others: readonly Terms[],
    factor: number,
    row: readonly number[],
    start: Float64Array,
  ): VectorOperation {
    const newest = out.length <= WAITS_UP_TO ? row.length - 1 : row.length;
    const [older, last] = [row.slice(0, newest), row.map((weight, j) => (j === newest ? weight : 0))];
    const groups = [...others, this.weighted(factor, older), itself(start), this.weighted(factor, last)];
    return sum(out, ...groups.filter(({ vectors }) => vectors.length > 0));
  }

  private rungeKuttaStages({ c, a, b, error, rough }: Exclude<Pair, NystromPair>, size: number): VectorOperation[] {
    const point = this.arena.vector(size);
    const slope = (weights: readonly number[]): Terms => this.weighted(Scalar.step, weights);
    return [
      ...c.flatMap((node, i) =>
        i === 0 ? [] : [this.stageSum(point, [], Scalar.step, a[i], this.state), this.evaluation(i, node, point)],
      ),
      sum(this.change, slope(b)),
      sum(this.error, slope(error)),
      ...(rough ? [sum(this.rough, slope(rough))] : []),
    ];
  }

  private nystromStages({ c, a, bbar, b, errorBbar, errorB }: NystromPair, size: number): VectorOperation[] {
    const point = this.arena.vector(size);
    const halves = (y: Float64Array): Float64Array[] => [y.subarray(0, size), y.subarray(size)];
    const [[x, v], change, error] = [this.state, this.change, this.error].map(halves);
    const drift = (part: number): Terms => ({ factor: Scalar.step, weights: [part], vectors: [v] });
    const bend = (weights: readonly number[]): Terms => this.weighted(Scalar.stepSquared, weights);
    return [
      ...c.flatMap((node, i) =>
        i === 0
          ? []
          : [this.stageSum(point, [drift(node)], Scalar.stepSquared, a[i], x), this.evaluation(i, node, point)],
      ),
      sum(change[0], bend(bbar), drift(1)),
      sum(change[1], this.weighted(Scalar.step, b)),
      sum(error[0], bend(errorBbar)),
      sum(error[1], this.weighted(Scalar.step, errorB)),
    ];
  }
}

export function itself(vector: Float64Array): Terms {
  return { weights: [1], vectors: [vector] };
}

export function sum(out: Float64Array, ...groups: Terms[]): VectorOperation {
  return { op: 'sum', out, groups };
}
