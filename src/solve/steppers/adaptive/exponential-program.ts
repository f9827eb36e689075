import { Arena } from '../../../codegen/arena';
import type { VectorOperation } from '../../../codegen/vector-operation';
import { compileVectorProgram } from '../../../codegen/vector-program';
import { legendreProjection } from '../../../methods/families/collocation';
import { gaussRule } from '../../../numerics/legendre';
import { NO_VECTOR, tabulate, volumeOf } from '../../../numerics/vector';
import { transformOf, type Waves } from '../../linear/waves';
import type { Callee, Pooled } from './callee';
import { itself, sum } from './pair-program';

/** Exponential collocation on the waves of some fields, as compiled code. Forces are spectra times the number of points. */
export class ExponentialProgram implements Pooled {
  readonly arena = new Arena();
  readonly callee: Callee;
  /** The time and the step. */
  readonly scalars = this.arena.vector(2);
  /** The state on the grid, which `begin` reads; the stages there; and the end of the step. */
  readonly state: Float64Array;
  readonly points: readonly Float64Array[];
  readonly trial: Float64Array;
  /** For each stage and then the end, the weights of the state and of each force. */
  readonly weights: Float64Array;
  /** Less the symbol, times the number of points. */
  readonly linear: Float64Array;
  /** The last two Legendre terms of the force, and two from half as far along. */
  readonly terms: readonly Float64Array[];
  readonly begin: () => void;
  readonly guess: () => void;
  readonly pass: () => void;
  readonly finish: () => void;
  readonly accept: () => void;

  constructor(waves: Waves, k: number, calleeIn: (arena: Arena) => Callee) {
    const { arena, scalars } = this;
    const { fields, length, pairs, isWhole } = waves;
    const [all, points] = [fields * length, volumeOf(waves.shape)];
    const callable = (this.callee = calleeIn(arena));
    const [force, state, trial, ...stages] = tabulate(k + 3, () => arena.vector(fields * points));
    const [modes, stage, spare, carried, linear, one, ...forces] = tabulate(k + 6, () => arena.vector(all));
    [this.state, this.trial, this.points, this.linear] = [state, trial, stages, linear];
    this.terms = tabulate(4, () => arena.vector(all));
    this.weights = arena.vector((k + 1) * (k + 1) * all);
    const constants = (...values: [number, number][]): Float64Array[] =>
      values.map(([re, im]) => {
        const vector = arena.vector(length);
        for (let at = 0; at < length; at++) vector[at] = at % 2 === 0 ? re : im;
        return vector;
      });
    for (let at = 0; at < all; at += 2) one[at] = 1;
    const [unit, up, down, half, halfUp, halfDown] = constants(
      [1, 0],
      [0, 1],
      [0, -1],
      [1 / 2, 0],
      [0, 1 / 2],
      [0, -1 / 2],
    );
    const part = (vector: Float64Array, field: number): Float64Array =>
      vector.subarray(field * length, (field + 1) * length);
    const mixed = (
      out: Float64Array,
      from: Float64Array,
      first: Float64Array[],
      second: Float64Array[],
    ): VectorOperation[] =>
      tabulate(fields, (field): VectorOperation => {
        const pair = pairs.find((two) => two.includes(field));
        if (!pair) return sum(part(out, field), itself(part(from, field)));
        const vectors = pair.map((member) => part(from, member));
        return { op: 'complex-sum', out: part(out, field), weights: field === pair[0] ? first : second, vectors };
      });
    const toModes = (out: Float64Array, input: Float64Array): VectorOperation[] => [
      { op: 'fourier', task: transformOf(waves, false), input, out: pairs.length > 0 ? spare : out },
      ...(pairs.length > 0 ? mixed(out, spare, [unit, up], [unit, down]) : []),
    ];
    const toGrid = (out: Float64Array, from: Float64Array): VectorOperation[] => [
      ...(pairs.length > 0 ? mixed(spare, from, [half, half], [halfDown, halfUp]) : []),
      { op: 'fourier', task: transformOf(waves, true), input: pairs.length > 0 ? spare : from, out },
    ];
    const row = (i: number): VectorOperation => {
      const weights = tabulate(k + 1, (j) =>
        this.weights.subarray((i * (k + 1) + j) * all, (i * (k + 1) + j + 1) * all),
      );
      return { op: 'complex-sum', out: stage, weights, vectors: [modes, ...forces] };
    };
    const forceAt = (c: number, x: Float64Array, inModes: Float64Array, out: Float64Array): VectorOperation[] => [
      { op: 'evaluate', callable, time: { origin: 0, step: 1, c }, x, v: NO_VECTOR, out: force },
      ...toModes(out, force),
      ...(isWhole ? [{ op: 'complex-sum', out, weights: [one, linear], vectors: [out, inModes] } as const] : []),
    ];
    const compile = (...operations: VectorOperation[]): (() => void) =>
      compileVectorProgram(arena, scalars, operations);
    const rule = gaussRule(k);
    const projection = legendreProjection(rule, k);
    const degrees = [k - 1, k - 2, (k >> 1) - 1, (k >> 1) - 2].map((degree) => Math.max(0, degree));
    this.begin = compile(
      ...toModes(modes, state),
      sum(modes, { weights: [1 / points], vectors: [modes] }),
      ...forceAt(0, state, modes, carried),
    );
    this.guess = compile(...forces.map((out) => sum(out, itself(carried))));
    this.pass = compile(
      ...rule.nodes.flatMap((c, i) => [
        row(i),
        ...toGrid(stages[i], stage),
        ...forceAt(c, stages[i], stage, forces[i]),
      ]),
    );
    this.finish = compile(
      row(k),
      ...toGrid(trial, stage),
      ...degrees.map((degree, at) =>
        sum(this.terms[at], { weights: projection.map((weights) => weights[degree] / points), vectors: forces }),
      ),
    );
    this.accept = compile(sum(modes, itself(stage)), sum(state, itself(trial)), sum(carried, itself(forces[k - 1])));
  }
}
