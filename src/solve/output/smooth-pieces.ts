import type { Formulas, System } from '../../compile/system';
import { Occupancy } from '../events/cells';
import { NODES, Piece } from '../events/piece';
import { Slack } from '../events/slack';
import type { Span } from '../integrator/integrator';
import type { StepPath } from '../integrator/step-path';
import { Stretches } from './stretches';

/** As a part of a formula's range so far. A piece that is this good holds about one period at most. */
const RESOLVED = 1e-7;
/** Halvings towards a singular point, and towards the edge of a formula's domain. */
const MOST_DEPTH = { defined: 24, partly: 12 };

/** Some of the formulas of a file, by their places among them. */
export interface ChosenFormulas {
  readonly formulas: Formulas;
  readonly chosen: readonly number[];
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
  private readonly slack: Slack;
  private readonly count: number;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  /** It is spent after `most` pieces. */
  constructor(
    { formulas, chosen }: ChosenFormulas,
    system: System,
    span: Span,
    private readonly most: number,
    private readonly onPiece?: (path: StepPath, from: number, to: number) => void,
  ) {
    super(formulas, system, span);
    const { values, items } = formulas.values;
    this.chosen = chosen;
    this.count = values.outputs;
    this.slack = new Slack(values, new Occupancy(items).roles, system.initial.length);
    this.low = new Float64Array(this.count).fill(Infinity);
    this.high = new Float64Array(this.count).fill(-Infinity);
  }

  protected edge(time: number): void {
    if (time !== this.ends.at(-1) && this.ends.push(time) > this.most) this.isSpent = true;
  }

  protected stretch(path: StepPath, from: number, to: number, depth = 0): void {
    if (this.isSpent) return;
    this.sample(path, from, to);
    this.slack.moveTo(path, to);
    if (this.chosen.every((i) => this.isResolved(i, depth))) return this.onPiece?.(path, from, to);
    const middle = (from + to) / 2;
    this.stretch(path, from, middle, depth + 1);
    if (!this.isSpent) this.edge(path.timeAt(middle));
    this.stretch(path, middle, to, depth + 1);
  }

  private isResolved(i: number, depth: number): boolean {
    const { piece, low, high } = this;
    piece.load(this.samples, i, this.count);
    if (piece.undefinedCount > 0) return piece.undefinedCount === NODES.length || depth >= MOST_DEPTH.partly;
    low[i] = Math.min(low[i], piece.low);
    high[i] = Math.max(high[i], piece.high);
    const error = piece.error();
    return error <= RESOLVED * (high[i] - low[i]) || depth >= MOST_DEPTH.defined || error <= 4 * this.slack.of(i, 0);
  }
}
