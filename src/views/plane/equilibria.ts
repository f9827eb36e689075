import type { System } from '../../compile/system';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { dampedNewton } from '../../numerics/newton';
import { solveInPlace } from '../../numerics/small-systems';
import { denseEntries } from '../../numerics/sparse';
import { maxNorm, NO_VECTOR, scattered, tabulate } from '../../numerics/vector';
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

function classify(system: System, root: Float64Array, scales: Float64Array): Equilibrium | undefined {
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

/** The equilibria of the whole system that lie in the box, seen along its other components. */
export function equilibriaIn(slice: Slice, others: readonly Float64Array[], isRough: boolean): Equilibrium[] {
  const side = isRough ? SEEDS.rough : SEEDS.fine;
  const { system, axes, box } = slice;
  const sides = [box.x, box.y].map(({ min, max }) => max - min);
  const scales = system.initial.map(
    (value, i) => sides[axes.indexOf(i)] ?? (Math.max(Math.abs(value), ...others.map((one) => Math.abs(one[i]))) || 1),
  );
  const points = tabulate(side ** 2, (at) =>
    slice.pointAt((at % side) / (side - 1), Math.floor(at / side) / (side - 1)),
  );
  const found: Float64Array[] = [];
  for (const state of [...points.map((point) => slice.stateAt(point).state), ...others.map((one) => one.slice())]) {
    if (!converge(system, state, scales)) continue;
    const isInside = slice.sharesOf({ t: 0, state }).every((share) => share >= 0 && share <= 1);
    const isKnown = found.some((other) => other.every((value, i) => Math.abs(value - state[i]) < NUDGE * scales[i]));
    if (isInside && !isKnown) found.push(state.map((value, i) => (Math.abs(value) < 1e-12 * scales[i] ? 0 : value)));
  }
  if (found.length > MOST) return [];
  const all = found.sort((a, b) => a[axes[0]] - b[axes[0]]).flatMap((state) => classify(system, state, scales) ?? []);
  const isolated = all.filter(({ type }) => type !== 'degenerate');
  // Several degenerate ones are only those points of a whole curve of equilibria that the seeds happened to meet.
  return all.length - isolated.length > 1 ? isolated : all;
}
