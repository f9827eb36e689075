import { BandedLU } from './banded-lu';
import { dotProduct, maxDistance, maxNorm, scattered } from './vector';

/** The objective and then the constraints, which must vanish, each with its gradient. */
export interface Evaluation {
  readonly values: Float64Array;
  readonly gradients: readonly Float64Array[];
}

export interface Optimum extends Evaluation {
  readonly x: Float64Array;
  /** About how far x is from meeting the constraints. */
  readonly violation: number;
  readonly converged: boolean;
}

export interface Effort {
  /** The distance from the constraints, and the slope along them as a part of the objective's, at which to stop. */
  readonly violation: number;
  readonly slope: number;
  readonly evaluations: number;
}

/** A step must improve on the worst of this many before it. */
const MEMORY = 4;
/** A violation this small that no longer shrinks is the rounding of the constraints. */
const ROUNDING = 1e-9;
const NEARBY = 0.05;
const STEP = { first: 1, least: 1e-8, most: 1e5, change: 5 };
const PENALTY = { first: 1e3, high: 1e8, most: 1e12 };

const clip = (value: number): number => Math.min(1, Math.max(0, value));

/** The gradient of the Lagrangian. The first multiplier is that of the objective. */
function combined({ gradients }: Evaluation, multipliers: Float64Array): Float64Array {
  const sum = new Float64Array(gradients[0].length);
  gradients.forEach((gradient, k) => gradient.forEach((slope, i) => (sum[i] += multipliers[k] * slope)));
  return sum;
}

/** f + lambda c + penalty c^2 / 2. */
function merit(values: Float64Array, multipliers: Float64Array, penalty: number): number {
  return values.reduce((sum, value, k) => sum + multipliers[k] * value + (k > 0 ? (penalty * value ** 2) / 2 : 0), 0);
}

interface Step {
  readonly to: Float64Array;
  /** The values there, by the linear model. */
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
}

/**
 * A projected gradient step that foresees the penalty: it minimises the merit of the linearised problem plus
 * |step|^2 / (2 length) within the box. The dual of that has one variable for each constraint, and yields to Newton.
 */
function projectedStep(at: Evaluation, x: Float64Array, base: Float64Array, penalty: number, length: number): Step {
  const count = base.length - 1;
  const stepFor = (multipliers: Float64Array): Step & { readonly dual: number } => {
    const slope = combined(at, multipliers);
    const to = x.map((value, i) => clip(value - length * slope[i]));
    const move = to.map((value, i) => value - x[i]);
    const values = at.values.map((value, k) => value + dotProduct(at.gradients[k], move));
    const shift = multipliers.reduce((sum, multiplier, k) => sum + (multiplier - base[k]) ** 2, 0);
    const dual = dotProduct(multipliers, values) + dotProduct(move, move) / (2 * length) - shift / (2 * penalty);
    return { to, values, multipliers, dual };
  };
  const lu = new BandedLU(count, count);
  let step = stepFor(base);
  for (let round = 0; round < 50 && count > 0; round++) {
    const { to, values, multipliers, dual } = step;
    const free = at.gradients.slice(1).map((row) => row.map((slope, i) => (to[i] > 0 && to[i] < 1 ? slope : 0)));
    lu.setToIdentity();
    free.forEach((row, k) => free.forEach((other, l) => lu.add(k, l, penalty * length * dotProduct(row, other))));
    lu.factor();
    const change = values.map((value, k) => penalty * value + base[k] - multipliers[k]);
    change[0] = 0;
    lu.solve(change.subarray(1));
    let share = 1;
    const rounding = 8 * Number.EPSILON * Math.abs(dual);
    do step = stepFor(multipliers.map((multiplier, k) => multiplier + share * change[k]));
    while (step.dual < dual - rounding && (share /= 4) > 1e-14);
    const isSameFace = step.to.every((value, i) => value === to[i] || (value % 1 !== 0 && to[i] % 1 !== 0));
    if (share === 1 && isSameFace) break;
  }
  return step;
}

/**
 * A local minimum within the unit box: an augmented Lagrangian round a projected gradient method with the steps of
 * Barzilai and Borwein. `evaluate` gives nothing for a point that it rejects, and so does this if that is the start.
 */
export function minimise(
  evaluate: (x: Float64Array) => Evaluation | undefined,
  start: Float64Array,
  effort: Effort,
): Optimum | undefined {
  const first = evaluate(start);
  if (!first) return undefined;
  // The start may be so near to the minimum that its own slopes say nothing of their scale.
  const nearby = evaluate(start.map((value, i) => clip(value + NEARBY * (scattered(i) - 1 / 2)))) ?? first;
  const scales = first.gradients.map(
    (gradient, k) => Math.sqrt(Math.max(...[gradient, nearby.gradients[k]].map((one) => dotProduct(one, one)))) || 1,
  );
  const pointAt = (x: Float64Array, raw: Evaluation): Evaluation & { x: Float64Array; raw: Evaluation } => ({
    x,
    raw,
    values: raw.values.map((value, k) => value / scales[k]),
    gradients: raw.gradients.map((gradient, k) => gradient.map((slope) => slope / scales[k])),
  });
  let here = pointAt(start, first);
  let multipliers: Float64Array = first.values.map((_, k) => Number(k === 0));
  let [penalty, length, left, previous] = [PENALTY.first, STEP.first, effort.evaluations, Infinity];

  /** Minimises the merit, and gives the multipliers that hold at its minimum. */
  const descend = (): Float64Array => {
    const recent: number[] = [];
    length = Math.max(length, STEP.first);
    for (let pass = 0; ; pass++) {
      const unit = projectedStep(here, here.x, multipliers, penalty, 1);
      const enough = Math.max(effort.slope, 1e-3 * maxNorm(here.values.subarray(1)));
      if ((pass > 0 && maxDistance(unit.to, here.x) <= enough) || left <= 0) return unit.multipliers;
      const now = merit(here.values, multipliers, penalty);
      const bound = Math.max(now, ...recent.slice(-MEMORY)) + 64 * Number.EPSILON * Math.abs(here.values[0]);
      let next: typeof here | undefined;
      let step = unit;
      while (!next) {
        if (length < STEP.least || left-- <= 0) return unit.multipliers;
        step = projectedStep(here, here.x, multipliers, penalty, length);
        const gain = Math.min(0, merit(step.values, multipliers, penalty) - now);
        const raw = evaluate(step.to);
        const trial = raw && pointAt(step.to, raw);
        if (trial && merit(trial.values, multipliers, penalty) <= bound + 1e-4 * gain) next = trial;
        else length /= STEP.change;
      }
      const [before, after] = [here, next].map((point) => combined(point, step.multipliers));
      const move = next.x.map((value, i) => value - here.x[i]);
      const curvature = dotProduct(move, after) - dotProduct(move, before);
      const wanted = curvature > 0 ? dotProduct(move, move) / curvature : Infinity;
      length = Math.min(STEP.most, STEP.change * length, Math.max(STEP.least, wanted));
      here = next;
      recent.push(merit(here.values, multipliers, penalty));
    }
  };

  for (;;) {
    multipliers = descend();
    const violation = maxNorm(here.values.subarray(1));
    const isLevel = maxDistance(projectedStep(here, here.x, multipliers, penalty, 1).to, here.x) <= 10 * effort.slope;
    const isRounding = violation <= ROUNDING && violation > previous / 2 && penalty >= PENALTY.high;
    const converged = isLevel && (violation <= effort.violation || isRounding);
    if (converged || left <= 0 || penalty > PENALTY.most) return { ...here.raw, x: here.x, violation, converged };
    if (violation > previous / 30 || violation <= effort.violation) penalty *= 10;
    previous = violation;
    // A long step magnifies the rounding of the gradient, which would then limit how well the constraints are met.
    if (isLevel) length = Math.min(length, STEP.first);
  }
}
