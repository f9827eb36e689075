import { Arena } from '../../../codegen/arena';
import type { Terms, VectorOperation } from '../../../codegen/vector-operation';
import { compileVectorProgram } from '../../../codegen/vector-program';
import { NO_VECTOR, tabulate } from '../../../numerics/vector';
import type { Callee, Pooled } from './callee';
import { itself, sum } from './pair-program';
import type { RadauScheme } from './radau-scheme';

const Scalar = { time: 0, step: 1, inverseStep: 2, weights: 3 } as const;

/** The sums and evaluations of Radau's method as compiled code. The linear systems between them are the caller's. */
export class RadauProgram implements Pooled {
  readonly arena = new Arena();
  readonly callee: Callee;
  readonly state: Float64Array;
  readonly trial: Float64Array;
  /** The increments of the stages, their last corrections, and those in the eigenvectors of the method. */
  readonly z: readonly Float64Array[];
  readonly corrections: readonly Float64Array[];
  readonly modal: readonly Float64Array[];
  /** Row by row, what `guess` makes of the increments of the last accepted step. */
  readonly weights: Float64Array;
  readonly guess: () => void;
  /** Puts the right-hand sides in `modal`, and takes the solutions from there. */
  readonly residual: () => void;
  readonly correct: () => void;
  /** Puts in the first two of `modal` the defect at the start, and the last coefficient of the polynomial. */
  readonly defect: () => void;
  readonly accept: () => void;
  private readonly scalars: Float64Array;

  constructor(
    { nodes, derivative, transform, inverse, basis }: RadauScheme,
    size: number,
    calleeIn: (arena: Arena) => Callee,
  ) {
    const { arena } = this;
    const s = nodes.length;
    const scalars = (this.scalars = arena.vector(Scalar.weights + s * s));
    const callable = (this.callee = calleeIn(arena));
    const [z, forces, modal, accepted] = tabulate(4, () => tabulate(s, () => arena.vector(size)));
    const [state, trial] = tabulate(2, () => arena.vector(size));
    [this.z, this.corrections, this.modal, this.state, this.trial] = [z, forces, modal, state, trial];
    this.weights = scalars.subarray(Scalar.weights);
    const compile = (...operations: VectorOperation[]): (() => void) =>
      compileVectorProgram(arena, scalars, operations);
    const row = (matrix: Float64Array, i: number, vectors: Float64Array[]): Terms => ({
      weights: [...matrix.subarray(i * s, (i + 1) * s)],
      vectors,
    });
    const evaluation = (c: number, x: Float64Array, out: Float64Array): VectorOperation => {
      return { op: 'evaluate', callable, time: { origin: Scalar.time, step: Scalar.step, c }, x, v: NO_VECTOR, out };
    };
    const negated = derivative.map((entry) => -entry);
    this.guess = compile(
      ...z.map((out, i) =>
        sum(out, ...accepted.map((old, j) => ({ ...itself(old), factor: Scalar.weights + i * s + j }))),
      ),
    );
    this.residual = compile(
      ...nodes.flatMap((c, j) => [sum(modal[j], itself(z[j]), itself(state)), evaluation(c, modal[j], forces[j])]),
      ...forces.map((force, j) => sum(force, { ...row(negated, j, z), factor: Scalar.inverseStep }, itself(force))),
      ...modal.map((out, j) => sum(out, row(inverse, j, forces))),
    );
    this.correct = compile(
      ...forces.flatMap((correction, j) => [
        sum(correction, row(transform, j, modal)),
        sum(z[j], itself(z[j]), itself(correction)),
      ]),
      sum(trial, itself(z[s - 1]), itself(state)),
    );
    const slope = { factor: Scalar.inverseStep, weights: basis.map((polynomial) => -polynomial[1]), vectors: z };
    this.defect = compile(
      evaluation(0, state, modal[0]),
      sum(modal[0], slope, itself(modal[0])),
      sum(modal[1], { weights: basis.map((polynomial) => polynomial[s]), vectors: z }),
    );
    this.accept = compile(sum(state, itself(trial)), ...accepted.map((out, j) => sum(out, itself(z[j]))));
  }

  begin(time: number, step: number): void {
    const { scalars } = this;
    scalars[Scalar.time] = time;
    scalars[Scalar.step] = step;
    scalars[Scalar.inverseStep] = 1 / step;
    this.callee.activate();
  }
}
