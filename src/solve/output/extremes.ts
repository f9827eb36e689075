import type { Formulas, System } from '../../compile/system';
import { NODES, Piece } from '../events/piece';
import type { Integrator, Span } from '../integrator/integrator';
import type { StepPath } from '../integrator/step-path';
import { Stretches } from './stretches';

/** A piece is halved until its polynomial is this good beside its range, which puts a peak's height right to 1e-12. */
const RESOLVED = 1e-6;
/** A check goes deeper, so that a value that grows without end, as a logarithm does, shows as an error. */
const MOST_DEPTH = { usual: 24, ofCheck: 32 };
/** For each period in a step. */
const MOST_HALVINGS = 256;
/** A piece that is all rounding is never resolved, so halving ends where it gains nothing on this scale. */
const NEGLIGIBLE = 1e-13;
/** A peak on the dense output is worth a shorter step if it comes within this part of the piece's range of the best. */
const CLOSE = 1e-3;
/** Over 24 halvings, 1/sqrt|x| grows by 4096 towards its pole. What grows this much and is still unresolved has one. */
const POLE_GROWTH = 1e3;

/** Towards a limit of the form 0/0 the search ends where noise is this part of the formula. A finer run gets nearer. */
const CANCELLED = 1e-3;

/** The greatest values of some formulas, each times a sign, over the path of every step. */
export class Extremes extends Stretches {
  private readonly piece = new Piece();
  /** The largest magnitude of each formula so far. Then that at the ends of the present stretch, and its noise there. */
  private readonly sizes: Float64Array;
  private readonly atEnds: Float64Array;
  private readonly noise: Float64Array;
  /** Whether its domain ends in that stretch. */
  private readonly hasEdge: boolean[] = [];
  /** Those that this step may still have. */
  private halvings = 0;

  /** A sign of 0 leaves a formula out. `best` is raised as the run goes. */
  constructor(
    formulas: Formulas,
    system: System,
    span: Span,
    private readonly signs: readonly number[],
    private readonly best: number[],
    private readonly isCheck = false,
  ) {
    super(formulas, system, span);
    this.sizes = Float64Array.from(best, (value) => Math.abs(value) || 0);
    this.atEnds = new Float64Array(signs.length);
    this.noise = new Float64Array(signs.length);
  }

  override look(integrator: Integrator): void {
    this.halvings = MOST_HALVINGS * (1 + (integrator.path!.stepper.periods?.() ?? 0));
    super.look(integrator);
  }

  protected edge(time: number, y: Float64Array): void {
    const { signs, best } = this;
    this.valuesAt(time, y).forEach((value, i) => (best[i] = signs[i] * value > best[i] ? signs[i] * value : best[i]));
  }

  protected stretch(path: StepPath, from: number, to: number, depth = 0): void {
    const { signs, samples, piece, best, sizes, atEnds, noise } = this;
    const count = signs.length;
    this.sample(path, from, to);
    for (let at = 0; at < samples.length; at++) samples[at] *= signs[at % count];
    for (let i = 0; i < count && depth === 0; i++) {
      atEnds[i] = Math.max(Math.abs(samples[i]), Math.abs(samples[(NODES.length - 1) * count + i]));
      noise[i] = this.noiseOf(i);
      piece.load(samples, i, count);
      this.hasEdge[i] = piece.undefinedCount > 0;
    }
    const peaks: [number, number][] = [];
    for (let i = 0; i < count; i++) {
      piece.load(samples, i, count);
      if (piece.high === Infinity) best[i] = Infinity;
      const range = piece.high - piece.low;
      if (!(range > 0 && range < Infinity)) continue;
      sizes[i] = Math.max(sizes[i], Math.abs(piece.high), Math.abs(piece.low));
      // The greatest value may be the limit at the edge of the formula's domain, as for sin(t)/t.
      const error = piece.undefinedCount > 0 ? Infinity : piece.error();
      if (depth > 0 && this.hasEdge[i] && this.noiseOf(i) > CANCELLED * sizes[i]) continue;
      if (this.hasEdge[i] && error < Infinity) best[i] = Math.max(best[i], piece.high);
      if (error < CLOSE * range && piece.high + range < best[i]) continue;
      if (error > RESOLVED * range && error > Math.max(noise[i], NEGLIGIBLE * sizes[i])) {
        if (depth < (this.isCheck ? MOST_DEPTH.ofCheck : MOST_DEPTH.usual) && this.halvings-- > 0) {
          this.stretch(path, from, (from + to) / 2, depth + 1);
          return this.stretch(path, (from + to) / 2, to, depth + 1);
        }
        const isPole = error > CLOSE * range && piece.high > POLE_GROWTH * Math.max(atEnds[i], noise[i]);
        best[i] = isPole ? Infinity : Math.max(best[i], piece.high);
        if (piece.undefinedCount > 0) continue;
      }
      for (const u of piece.turningPoints()) {
        const height = signs[i] * this.valuesOn(path, from + (to - from) * u)[i];
        if (height + CLOSE * range > best[i] && height + CLOSE * range >= piece.high)
          peaks.push([i, from + (to - from) * u]);
      }
    }
    for (const [i, offset] of peaks) {
      const height = signs[i] * this.valuesAt(path.timeAt(offset), path.exactlyAt(offset))[i];
      if (height > best[i]) best[i] = height;
    }
  }
}
