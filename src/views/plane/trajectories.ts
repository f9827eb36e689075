import { replaced } from '../../compile/replace';
import { Driver } from '../../solve/driver';
import { Trail } from '../../solve/output/trail';
import type { Snapshot } from '../../solve/run';
import type { Path, ViewOptions } from '../types';
import { type Equilibrium, jacobianAt } from './equilibria';
import { joinedPath, type Slice } from './slice';

/** In shares of the box: where a separatrix begins, and the spacing of the points that are kept. */
const [OFFSET, PACE] = [1e-5, 1 / 300];
const MOST = { points: 4000, visits: 40_000 };
const TOLERANCE = 1e-9;

/** Follows an orbit until it is a box's width outside the box, or has come to an equilibrium. */
class BoxTrail extends Trail {
  readonly points: number[][] = [];
  private visits = 0;

  constructor(
    private readonly slice: Slice,
    from: Snapshot,
    private readonly rests: readonly number[][],
  ) {
    super(from, { most: 256, forSmoothness: 24 });
    this.points.push(slice.sharesOf(from));
  }

  protected visit(t: number, state: Float64Array): void {
    if (this.hasSeenEnough) return;
    const shares = this.slice.sharesOf({ t, state });
    const isNear = ([x, y]: readonly number[]): boolean => Math.hypot(x - shares[0], y - shares[1]) < PACE;
    const hasArrived = this.points.length > 2 && this.rests.some(isNear);
    if (hasArrived || !isNear(this.points.at(-1)!)) this.points.push(shares);
    const isOutside = !shares.every((share) => share > -1 && share < 2);
    this.hasSeenEnough = hasArrived || isOutside || this.points.length > MOST.points || ++this.visits > MOST.visits;
  }
}

/** The true orbit from a state, whatever method the file names. */
export function trajectory(
  slice: Slice,
  from: Snapshot,
  end: number,
  { onProgress }: ViewOptions,
  rests: readonly Equilibrium[] = [],
): number[][] {
  if (end === from.t) return [];
  const { settings } = slice.system;
  const time = { ...settings.time, value: { start: from.t, end } };
  const system = replaced(slice.system, { initial: from.state, settings: { ...settings, time } });
  const driver = new Driver({ system, tolerance: TOLERANCE }, onProgress);
  driver.resolvesPeriods = true;
  const places = rests.map(({ state }) => slice.sharesOf({ t: 0, state }));
  const trail = new BoxTrail(slice, from, places);
  const integrator = driver.auto(TOLERANCE, 64);
  driver.run(integrator, 'solving', [trail]);
  integrator.release();
  return trail.points.map(([across, up]) => slice.pointAt(across, up));
}

/** The stable and the unstable manifolds of the saddles of a system of two components. */
export function separatrices(slice: Slice, equilibria: readonly Equilibrium[], options: ViewOptions): Path {
  const { system, axes, box } = slice;
  const { start, end } = system.settings.time.value;
  const sides = [box.x, box.y].map(({ min, max }) => max - min);
  const lengthOf = (vector: readonly number[]): number => Math.hypot(...axes.map((i, at) => vector[i] / sides[at]));
  const lines = equilibria
    .filter(({ type }) => type === 'saddle')
    .flatMap(({ state, eigenvalues }) => {
      const [a, b, c, d] = jacobianAt(system, state);
      return eigenvalues.flatMap(([rate]) => {
        const [one, other] = [
          [b, rate - a],
          [rate - d, c],
        ];
        const vector = lengthOf(one) > lengthOf(other) ? one : other;
        // The time to leave the saddle, and then some more, or the file's own time, to get somewhere.
        const leaving = -Math.log(OFFSET) / Math.abs(rate);
        const until = start + Math.sign(rate) * (leaving + Math.max(3 * leaving, Math.abs(end - start)));
        return [-OFFSET, OFFSET].map((offset) => {
          const from = { t: start, state: state.map((value, i) => value + (offset * vector[i]) / lengthOf(vector)) };
          return trajectory(slice, from, until, options, equilibria);
        });
      });
    });
  return joinedPath(lines);
}
