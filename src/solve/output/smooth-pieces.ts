import type { Formulas, System } from '../../compile/system';
import { NODES, Piece } from '../events/piece';
import type { Span } from '../integrator/integrator';
import type { StepPath } from '../integrator/step-path';
import { Stretches } from './stretches';

/** As a part of a formula's range so far. A piece that is this good holds about one period at most. */
const RESOLVED = 1e-7;
/** Halvings towards a singular point. A check stops sooner, so that what lies at such a point shows as an error. */
const MOST_DEPTH = { usual: 24, ofCheck: 16 };

/** Some of the formulas of a file, by their places among them. */
export interface ChosenFormulas {
  readonly formulas: Formulas;
  readonly chosen: readonly number[];
  readonly isCheck?: boolean;
}

/**
 * Cuts a run into pieces on which some formulas are polynomials. The steps follow only the solution, and a formula may
 * have kinks, pulses and frequencies of its own.
 */
export class SmoothPieces extends Stretches {
  /** The times at which the pieces end. */
  readonly ends: number[] = [];
  private readonly chosen: readonly number[];
  private readonly piece = new Piece();
  private readonly mostDepth: number;
  private readonly count: number;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  /** It is spent after `most` pieces. */
  constructor(
    { formulas, chosen, isCheck }: ChosenFormulas,
    system: System,
    span: Span,
    private readonly most: number,
    private readonly onPiece?: (path: StepPath, from: number, to: number) => void,
  ) {
    super(formulas, system, span);
    this.chosen = chosen;
    this.mostDepth = isCheck ? MOST_DEPTH.ofCheck : MOST_DEPTH.usual;
    this.count = formulas.values.values.outputs;
    this.low = new Float64Array(this.count).fill(Infinity);
    this.high = new Float64Array(this.count).fill(-Infinity);
  }

  protected edge(time: number): void {
    if (time !== this.ends.at(-1) && this.ends.push(time) > this.most) this.isSpent = true;
  }

  protected stretch(path: StepPath, from: number, to: number, depth = 0): void {
    if (this.isSpent) return;
    this.sample(path, from, to);
    if (this.chosen.every((i) => this.isResolved(i, depth))) return this.onPiece?.(path, from, to);
    const middle = (from + to) / 2;
    this.stretch(path, from, middle, depth + 1);
    if (!this.isSpent) this.edge(path.timeAt(middle));
    this.stretch(path, middle, to, depth + 1);
  }

  private isResolved(i: number, depth: number): boolean {
    const { piece, low, high } = this;
    piece.load(this.samples, i, this.count);
    if (piece.undefinedCount > 0) return piece.undefinedCount === NODES.length || depth >= this.mostDepth;
    low[i] = Math.min(low[i], piece.low);
    high[i] = Math.max(high[i], piece.high);
    const error = piece.error();
    return error <= RESOLVED * (high[i] - low[i]) || depth >= this.mostDepth || error <= this.noiseOf(i);
  }
}
