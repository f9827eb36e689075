import { type Effort, type Evaluation, minimise, type Optimum } from '../../numerics/optimise';
import { dotProduct } from '../../numerics/vector';
import type { Correction } from '../../solve/tuning';
import { Elements, type Flow, unitFlow } from '../collocation/elements';
import { jumpsOf, stretchesOf } from '../collocation/jumps';
import type { Tick } from '../trials';
import { denseOde, equalPieces, type Piece, type Plant } from './plant';

/** A control with its objective and its constraints. */
export interface Candidate extends Omit<Optimum, 'x' | 'gradients'> {
  readonly pieces: readonly Piece[];
  readonly isBangBang: boolean;
}

const DEGREE = { long: 10, short: 4 };
const MOST_ELEMENTS = 400;
/** A control this near to the constraints needs none of the pieces that have vanished. */
const NEARLY_MET = 1e-3;
/** A piece shorter than this part of the period has vanished. */
const VANISHED = 1e-9;
const EFFORT: Record<'pattern' | 'times' | 'levels', Effort> = {
  pattern: { violation: 1e-5, slope: 1e-5, evaluations: 20 },
  times: { violation: 1e-12, slope: 1e-7, evaluations: 200 },
  levels: { violation: 1e-10, slope: 1e-6, evaluations: 300 },
};

/** The goals, with their derivatives by the end of each piece and by its levels. */
interface Sensitivities {
  readonly values: Float64Array;
  readonly byEnds: readonly number[][];
  readonly byLevels: readonly number[][];
}

/** The problem without an error of discretisation: Gegenbauer elements that end where the control jumps. */
export class Corrector {
  private readonly elements: Record<keyof typeof DEGREE, Elements>;
  private readonly jumps: readonly number[];

  constructor(
    private readonly plant: Plant,
    tick: Tick,
    readonly correction: Correction = {},
  ) {
    // The integrals of the objective and the constraints go along as further components.
    const ode = denseOde(
      plant.outputs,
      (t, z, out) => void plant.evaluate(t, z, out),
      (t, z) => plant.slopes(t, z),
    );
    const [long, short] = [correction.degree ?? DEGREE.long, DEGREE.short].map(
      (degree) => new Elements(ode, degree, MOST_ELEMENTS, tick, correction.alpha),
    );
    this.elements = { long, short };
    this.jumps = jumpsOf(plant.system);
  }

  /** Moves the switches. At first a piece may shrink to nothing, and one may grow at either end of the period. */
  optimiseTimes(given: readonly Piece[]): Candidate | undefined {
    const [first, last] = [given[0], given[given.length - 1]];
    const padded = haveSameLevels(first, last) ? given : [{ ...last, share: 0 }, ...given, { ...first, share: 0 }];
    const rough = this.moveSwitches(padded, EFFORT.pattern);
    return rough && this.moveSwitches(rough.violation < NEARLY_MET ? merged(rough.pieces) : rough.pieces, EFFORT.times);
  }

  private moveSwitches(pattern: readonly Piece[], effort: Effort): Candidate | undefined {
    const totalOf = (lengths: Float64Array): number => lengths.reduce((a, b) => a + b);
    const piecesOf = (lengths: Float64Array): Piece[] =>
      pattern.map(({ levels }, k) => ({ levels, share: lengths[k] / totalOf(lengths) }));
    const evaluate = (lengths: Float64Array): Evaluation | undefined => {
      const pieces = piecesOf(lengths);
      const found = totalOf(lengths) > 0 ? this.follow(pieces, this.elements.long) : undefined;
      if (!found) return undefined;
      const ends = endsOf(pieces);
      // A longer piece delays all later ends, and then all are scaled back into the period.
      const gradients = found.byEnds.map((slopes) =>
        lengths.map(
          (_, k) => slopes.reduce((sum, slope, j) => sum + slope * (Number(j >= k) - ends[j]), 0) / totalOf(lengths),
        ),
      );
      return { values: found.values, gradients };
    };
    const optimum = minimise(
      evaluate,
      Float64Array.from(pattern, ({ share }) => share / 2),
      effort,
    );
    return optimum && { ...optimum, pieces: piecesOf(optimum.x), isBangBang: true };
  }

  /** Moves the levels of equal pieces. */
  optimiseLevels(start: Float64Array): Candidate | undefined {
    const { length } = this.plant.problem.controls;
    const evaluate = (levels: Float64Array): Evaluation | undefined => {
      const found = this.follow(equalPieces(levels, length), this.elements.short);
      return found && { values: found.values, gradients: found.byLevels.map((slopes) => Float64Array.from(slopes)) };
    };
    const optimum = minimise(evaluate, start, EFFORT.levels);
    return optimum && { ...optimum, pieces: equalPieces(optimum.x, length), isBangBang: false };
  }

  /** Forwards through the pieces, and then backwards with the adjoint of each goal. */
  private follow(pieces: readonly Piece[], elements: Elements): Sensitivities | undefined {
    const { plant } = this;
    const { period, goals } = plant;
    const times = [0, ...endsOf(pieces).map((end) => end * period)];
    const start = new Float64Array(plant.outputs);
    start.set(plant.system.initial);
    const flows: Flow[] = [];
    for (const [k, { levels }] of pieces.entries()) {
      let flow: Flow | undefined = unitFlow(plant.steer((flows.at(-1)?.state ?? start).slice(), levels), plant.size);
      for (const [from, to] of stretchesOf(times[k], times[k + 1], this.jumps))
        flow &&= elements.advance(flow, from, to);
      if (!flow) return undefined;
      flows.push(flow);
    }

    const jumps = flows.slice(0, -1).map(({ state }, k) => {
      const after = plant.evaluate(times[k + 1], plant.steer(state.slice(), pieces[k + 1].levels));
      return plant.evaluate(times[k + 1], state).map((before, i) => before - after[i]);
    });
    const byEnds = goals.map(() => jumps.map(() => 0));
    const byLevels = goals.map((goal, at) => {
      const adjoint = start.map((_, i) => Number(i === goal) / period);
      const slopes: number[][] = [];
      for (let k = flows.length - 1; k >= 0; k--) {
        if (k < jumps.length) byEnds[at][k] = period * dotProduct(adjoint, jumps[k]);
        adjoint.set(flows[k].columns.map((column) => dotProduct(adjoint, column)));
        slopes[k] = plant.byLevels(adjoint);
        for (const { index } of plant.problem.controls) adjoint[index] = 0;
      }
      return slopes.flat();
    });
    const end = flows[flows.length - 1].state;
    return { values: Float64Array.from(goals, (goal) => (end[goal] - start[goal]) / period), byEnds, byLevels };
  }
}

function haveSameLevels(a: Piece, b: Piece): boolean {
  return a.levels.every((level, control) => level === b.levels[control]);
}

/** The same control in the fewest pieces. */
export function merged(pieces: readonly Piece[]): Piece[] {
  const kept: Piece[] = [];
  for (const piece of pieces.filter(({ share }) => share > VANISHED)) {
    const before = kept.length > 0 && haveSameLevels(piece, kept[kept.length - 1]) ? kept.pop()!.share : 0;
    kept.push({ ...piece, share: before + piece.share });
  }
  return kept;
}

/** As parts of the period. The last is exactly 1. */
export function endsOf(pieces: readonly Piece[]): number[] {
  let sum = 0;
  return pieces.map(({ share }, k) => (k === pieces.length - 1 ? 1 : Math.min(1, (sum += share))));
}
