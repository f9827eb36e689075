import type { System } from '../../compile/system';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { dampedNewton } from '../../numerics/newton';
import { solveInPlace } from '../../numerics/small-systems';
import { denseEntries } from '../../numerics/sparse';
import { dotProduct, maxNorm, NO_VECTOR, scattered, tabulate } from '../../numerics/vector';
import type { Slice } from './slice';

export interface Equilibrium {
  readonly state: Float64Array;
  /** Such as "saddle" or "stable spiral". */
  readonly type: string;
  readonly stability: 'stable' | 'neutral' | 'unstable';
  /** Real and imaginary parts, by falling real part. */
  readonly eigenvalues: readonly (readonly [number, number])[];
}

/** Newton's method starts from a grid with this many points along a side. */
const SEEDS = { fine: 11, rough: 5 };
/** More than this are a line of them, or too many to tell apart. */
const MOST = 24;
/** A real part below this share of its eigenvalue is rounding. An imaginary one is up to the root of it, at a double eigenvalue. */
const ZERO = 1e-13;
/** In shares of the box. A multiple root is found to a hundredth of this, so a move by it changes a vanishing eigenvalue by far more than itself. */
const NUDGE = 1e-5;

/** In shares of the box: well above the error of a simple root, and too little for smooth terms to bend. */
const SWITCH_NUDGE = 1e-8;

export function jacobianAt({ firstOrder, settings }: System, state: Float64Array): Float64Array {
  return denseEntries(firstOrder.jacobian(settings.time.value.start, state, NO_VECTOR).byPosition);
}

function converge(system: System, state: Float64Array, scales: Float64Array): boolean {
  const n = state.length;
  const [slope, correction] = [new Float64Array(n), new Float64Array(n)];
  const { converged } = dampedNewton(
    {
      residual() {
        system.firstOrder.evaluate(system.settings.time.value.start, state, NO_VECTOR, slope);
        return maxNorm(slope.map((rate, i) => rate / scales[i]));
      },
      solve() {
        if (maxNorm(slope) === 0) return void correction.fill(0);
        const jacobian = jacobianAt(system, state);
        const rows = new Float64Array(n * (n + 1));
        for (let i = 0; i < n; i++) rows.set([...jacobian.subarray(i * n, (i + 1) * n), -slope[i]], i * (n + 1));
        solveInPlace(rows, n, n + 1);
        correction.set(tabulate(n, (i) => rows[i * (n + 1) + n]));
      },
      move(share) {
        correction.forEach((change, i) => (state[i] += share * change));
        return maxNorm(correction.map((change, i) => change / scales[i]));
      },
    },
    { iterations: 80 },
  );
  return converged;
}

/** By falling modulus. */
function spectrumAt(system: System, state: Float64Array): [number, number][] {
  const { real = [], imaginary = [] } = eigenvalues(jacobianAt(system, state), state.length) ?? {};
  return tabulate(real.length, (k): [number, number] => [real[k], imaginary[k]]).sort(
    (a, b) => Math.hypot(...b) - Math.hypot(...a),
  );
}

/** Whether the equations have a jump or a kink at a point, so that its Jacobian says nothing of the motion around it. */
function isOnSwitch(system: System, root: Float64Array, scales: Float64Array): boolean {
  if (!system.switches.inState) return false;
  const n = root.length;
  const nudged = (sign: number): Float64Array =>
    root.map((value, i) => value + sign * (1 + scattered(i)) * (SWITCH_NUDGE * scales[i] + 1e-11 * Math.abs(value)));
  const [ahead, behind] = [1, -1].map((sign) => {
    const [state, slope] = [nudged(sign), new Float64Array(n)];
    system.firstOrder.evaluate(system.settings.time.value.start, state, NO_VECTOR, slope);
    return { state, slope, jacobian: jacobianAt(system, state) };
  });
  // On both sides the same linear law must hold.
  const moves = tabulate(n, (j) => ahead.state[j] - behind.state[j]);
  const misses = tabulate(n, (i) => {
    const along = (jacobian: Float64Array): number => dotProduct(moves, jacobian.subarray(i * n));
    const size = moves.reduce((sum, move, j) => sum + Math.abs(ahead.jacobian[i * n + j] * move), 0);
    const change = ahead.slope[i] - behind.slope[i];
    return Math.max(...[ahead, behind].map(({ jacobian }) => Math.abs(change - along(jacobian)))) / size;
  });
  return misses.some((miss) => miss > 1e-3);
}

function classify(system: System, root: Float64Array, scales: Float64Array): Equilibrium | undefined {
  if (isOnSwitch(system, root, scales))
    return { state: root, type: 'non-smooth equilibrium', stability: 'neutral', eigenvalues: [] };
  const spectrum = spectrumAt(system, root);
  if (spectrum.length === 0) return undefined;
  const nudged = [1, -1].map((sign) =>
    spectrumAt(
      system,
      root.map((value, i) => value + sign * NUDGE * scales[i] * (1 + scattered(i))),
    ),
  );
  const values = spectrum
    .map(([real, imaginary], k): [number, number] => {
      const modulus = Math.hypot(real, imaginary);
      const vanishes =
        modulus <= Number.EPSILON * Math.hypot(...spectrum[0]) ||
        nudged.every((other) => other[k] && Math.hypot(...other[k]) > 2 * modulus);
      const tidy = (part: number, zero: number): number => (vanishes || Math.abs(part) <= zero * modulus ? 0 : part);
      return [tidy(real, ZERO), tidy(imaginary, Math.sqrt(ZERO))];
    })
    .sort((a, b) => b[0] - a[0] || b[1] - a[1]);
  const isMultiple = values.some(([real, imaginary]) => real === 0 && imaginary === 0);
  const state = root.map((value, i) => {
    const unit = 10 ** Math.floor(Math.log10(NUDGE * scales[i]));
    return isMultiple ? unit * Math.round(value / unit) + 0 : value;
  });
  const [grows, decays] = [values[0][0] > 0, values.at(-1)![0] < 0];
  const turns = values.some(([, imaginary]) => imaginary !== 0);
  const found = { state, eigenvalues: values };
  if (isMultiple) return { ...found, type: 'degenerate', stability: grows ? 'unstable' : 'neutral' };
  if (grows && decays) return { ...found, type: turns ? 'saddle-focus' : 'saddle', stability: 'unstable' };
  if (!grows && values[0][0] === 0) {
    // Nonlinear terms may still wind an orbit in or out, unless there is an energy that is kept.
    const isKept = system.firstOrder.isAffine() || (state.length === 2 && !system.whyNoEnergy && !system.balance());
    return { ...found, type: isKept && !decays ? 'centre' : 'linear centre', stability: 'neutral' };
  }
  const stability = grows ? 'unstable' : 'stable';
  return { ...found, type: `${stability} ${turns ? 'spiral' : 'node'}`, stability };
}

export interface Equilibria {
  readonly isolated: readonly Equilibrium[];
  /** Whether others are left out: a curve of them, or more than can be told apart. */
  readonly areMore: boolean;
}

/** The equilibria of the whole system that lie in the box, seen along its other components. */
export function equilibriaIn(slice: Slice, others: readonly Float64Array[], isRough: boolean): Equilibria {
  const { system, axes, box } = slice;
  const sides = [box.x, box.y].map(({ min, max }) => max - min);
  const scales = system.initial.map(
    (value, i) => sides[axes.indexOf(i)] ?? (Math.max(Math.abs(value), ...others.map((one) => Math.abs(one[i]))) || 1),
  );
  const found: Float64Array[] = [];
  const searchFrom = (state: Float64Array): void => {
    if (found.length > MOST || !converge(system, state, scales)) return;
    const isInside = slice.sharesOf({ t: 0, state }).every((share) => share >= 0 && share <= 1);
    const isKnown = found.some((other) => other.every((value, i) => Math.abs(value - state[i]) < NUDGE * scales[i]));
    if (isInside && !isKnown) found.push(state.map((value, i) => (Math.abs(value) < 1e-12 * scales[i] ? 0 : value)));
  };
  // A grid that finds one for every third of its columns may well have stepped over others.
  for (let side = isRough ? SEEDS.rough : SEEDS.fine; ; side = 2 * side + 1) {
    for (let at = 0; at < side ** 2; at++)
      searchFrom(slice.stateAt(slice.pointAt((at % side) / (side - 1), Math.floor(at / side) / (side - 1))).state);
    if (isRough || found.length < side / 3 || found.length > MOST) break;
  }
  for (const state of others) searchFrom(state.slice());
  if (found.length > MOST) return { isolated: [], areMore: true };
  const all = found.sort((a, b) => a[axes[0]] - b[axes[0]]).flatMap((state) => classify(system, state, scales) ?? []);
  const regular = all.filter(({ type }) => type !== 'degenerate');
  // Several degenerate ones are only those points of a whole curve of equilibria that the seeds happened to meet.
  const areMore = all.length - regular.length > 1;
  return { isolated: areMore ? regular : all, areMore };
}
