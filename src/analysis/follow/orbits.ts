import type { System } from '../../compile/system';
import { product, timesTransposed } from '../../numerics/dense';
import { type PolarValue, productEigenvalues } from '../../numerics/eigen/product';
import { block, orthogonalFactors } from '../../numerics/small-systems';
import { dotProduct, maxNorm, NO_VECTOR, tabulate } from '../../numerics/vector';
import { type Instance, scalesFor, stretched } from '../mesh/boundary-problem';
import { type Border, MeshCollocation } from '../mesh/collocation';
import { fastestRate, RESOLVED, transfersOver } from '../mesh/linear-step';
import { type Mesh, PLACES, STAGES } from '../mesh/mesh';
import { LARGEST_SHARE, sharesFor, sizesOn } from '../mesh/solve';
import { breaksOf } from '../two-point';
import { type Course, type Discretised, type Exponent, parameterOf, parameterScale } from './family';

/** What kind of periodic solution is sought. */
export interface OrbitKind {
  readonly course: Course;
  readonly size: number;
  /** Of a forced one: the periods of the forcing in its own. A free one has its period as the first free number. */
  readonly laps?: number;
  /** What each component gains in a period: whole turns of an angle. */
  readonly winding: Float64Array;
  /** The invariants that are held, by their places among the watched quantities. Each has a free number that unfolds it. */
  readonly held: readonly { readonly index: number; readonly size: number; readonly value?: number }[];
  /** For the highest terms on the mesh. */
  readonly target: number;
}

export function watchedValues({ watched, size }: System, u: Float64Array): Float64Array {
  const out = new Float64Array(watched.values.outputs);
  watched.values.evaluate(0, u, u.subarray(size), out);
  return out;
}

/** By the scaled components, from central differences. */
export function gradientOf(system: System, index: number, u: Float64Array, scales: Float64Array): Float64Array {
  const moved = u.slice();
  return u.map((value, i) => {
    const at = (place: number): number => {
      moved[i] = place;
      const level = watchedValues(system, moved)[index];
      moved[i] = value;
      return level;
    };
    // A logarithm or a root bends on the scale of the distance from 0.
    const isNearEdge = Math.abs(value) < scales[i] / 10 && !Number.isFinite(at(-value));
    const step = 1e-5 * (isNearEdge ? Math.abs(value) : scales[i]);
    return (
      (scales[i] * (8 * (at(value + step) - at(value - step)) - (at(value + 2 * step) - at(value - 2 * step)))) /
      (12 * step)
    );
  });
}

/** An unfolding this small is 0, as it must be at a solution. */
const FOLDED = 1e-11;
/** The parts into which an interval may be cut for the multipliers, on a branch and for a single orbit. */
const MOST_PARTS = { branch: 6, single: 300 };
/** The multiplier along the flow must be this near to 1 for the others to be trusted. */
const TRIVIAL = 1e-3;
/** A mesh with this many times the intervals that it needs is made anew. */
const WASTE = 1.6;

/** Periodic solutions on one mesh. After the values come the period if it is free, the unfoldings, and the parameter. */
export class Orbits extends MeshCollocation implements Discretised {
  readonly kind = 'periodic';
  readonly metric: Float64Array;

  /** `sizes` are the widest swings that the components have had. */
  constructor(
    readonly family: OrbitKind,
    mesh: Mesh,
    /** The point that the scales are for. */
    private readonly origin: Float64Array,
    readonly sizes: Float64Array = sizesOn(mesh, origin, family.size, true),
  ) {
    const n = family.size;
    const scales = scalesOfOrbit(family, mesh, origin, sizes);
    const isCentral = (index: number): boolean => !family.laps && index === scales.length - n - 1;
    super({ size: n, at: (free) => instanceOf(family, free, scales), isCentral }, mesh, scales);
    this.metric = this.units.map(
      (unit, at) => (at < mesh.count * n ? (4 * mesh.weight(Math.floor(at / n))) / Math.max(1, n / 2) : 1) / unit ** 2,
    );
  }

  systemOf(x: Float64Array): System {
    return this.family.course.systemAt(parameterOf({ x }))!;
  }

  periodOf(x: Float64Array): number {
    const { laps } = this.family;
    return laps ? laps * this.systemOf(x).settings.time.value.end : this.free(x)[0];
  }

  /** The integral of u · u' of the guess keeps its value, so that the orbit does not slide along itself. */
  anchoring(guess: Float64Array): Border[] {
    if (this.family.laps) return [];
    const { mesh, metric } = this;
    const n = this.family.size;
    const slopes = mesh.slopes(guess, n);
    const row = metric.map((weight, at) => (at < slopes.length ? weight * slopes[at] : 0));
    const length = Math.sqrt(dotProduct(slopes, row)) || 1;
    for (let at = 0; at < row.length; at++) row[at] /= length;
    return [{ row, value: dotProduct(row, guess) }];
  }

  exponents(x: Float64Array): Exponent[] | undefined {
    const found = this.floquet(x, MOST_PARTS.branch);
    return found && Math.abs(found.alongFlow - 1) <= TRIVIAL
      ? found.values.map(({ log, angle }) => ({
          growth: log,
          angle,
          noise: Math.abs(Math.sin(angle)) > 1e-9 ? 1e-7 : 1e-9,
        }))
      : undefined;
  }

  /**
   * The multipliers across the flow and within the level of the invariants, as of the last linearisation. The smallest
   * follows from Liouville's formula, since a stiff mode that the steps do not resolve spoils it first.
   */
  floquet(x: Float64Array, mostParts = MOST_PARTS.single): { values: PolarValue[]; alongFlow: number } | undefined {
    const { mesh, scales, jacobians, family } = this;
    const n = family.size;
    const [instance, system] = [this.problem.at(this.free(x))!, this.systemOf(x)];
    const jacobianAt = (s: number): Float64Array => {
      const jacobian = new Float64Array(n * n);
      instance.jacobian(s, this.valueAt(x, s), jacobian);
      return jacobian.map((entry, at) => (entry * scales[at % n]) / scales[Math.floor(at / n)]);
    };
    const fixed = family.laps ? 0 : Math.min(n, 1 + family.held.length);
    const divergence = jacobians.reduce(
      (sum, one, index) =>
        sum + mesh.weight(index) * one.reduce((trace, entry, at) => trace + (at % (n + 1) === 0 ? entry : 0), 0),
      0,
    );
    if (n - fixed <= 1) return { values: n > fixed ? [{ log: divergence, angle: 0 }] : [], alongFlow: 1 };

    const steps = this.transfers.flatMap((own, j) => {
      const [from, width] = [mesh.points[j], mesh.width(j)];
      const rate = Math.max(fastestRate(jacobians[j * PLACES + 1]), fastestRate(jacobians[j * PLACES + STAGES]));
      const parts = rate * width <= RESOLVED ? [own] : transfersOver(jacobianAt, from, width, rate, mostParts);
      return parts.map((transfer, part) => ({ transfer, s: from + (part * width) / parts.length }));
    });

    const frames = steps.map(({ s }) => {
      if (fixed === 0) return undefined;
      const [u, flow] = [this.valueAt(x, s), new Float64Array(n)];
      instance.rate(s, u, flow);
      const columns = [
        flow.map((rate, i) => rate / scales[i]),
        ...family.held.map(({ index }) => gradientOf(system, index, u, scales)),
      ];
      return orthogonalFactors(
        new Float64Array(n * fixed).map((_, at) => columns[at % fixed][Math.floor(at / fixed)]),
        n,
        fixed,
      )[0];
    });
    const turned = steps.map(({ transfer }, k) =>
      fixed === 0 ? transfer : product(frames[(k + 1) % steps.length]!, timesTransposed(transfer, frames[k]!, n), n),
    );
    const alongFlow = fixed === 0 ? 1 : Math.exp(turned.reduce((sum, one) => sum + Math.log(Math.abs(one[0])), 0));
    const values = productEigenvalues(
      turned.map((one) => block(one, n, [fixed, n], [fixed, n])),
      n - fixed,
    )?.sort((a, b) => b.log - a.log);
    if (!values) return undefined;

    const [smallest, next] = values.slice(-2).reverse();
    const rest = divergence - values.reduce((sum, { log }) => sum + log, 0);
    const isNegative = values.filter(({ angle }) => Math.abs(angle) === Math.PI).length % 2 === 1;
    if ((Math.abs(rest) > 1e-6 || isNegative) && next.log - smallest.log > 1e-9)
      values[values.length - 1] = {
        log: smallest.log + rest,
        angle: isNegative ? Math.PI - Math.abs(smallest.angle) : smallest.angle,
      };
    return { values, alongFlow };
  }

  adapted(x: Float64Array): Orbits {
    const { mesh, family } = this;
    const shares = sharesFor(this, family.target);
    const fits = maxNorm(shares) <= LARGEST_SHARE && WASTE * shares.reduce((a, b) => a + b) >= mesh.intervals;
    const kept = breaksIn(family, x);
    const next = fits && kept.length === 0 ? mesh : mesh.adapted(shares, kept);
    const swings = sizesOn(mesh, x, family.size, true);
    const sizes = this.sizes.map((size, i) => Math.max(size, swings[i] > 1e-9 * this.scales[i] ? swings[i] : 0));
    return new Orbits(family, next, next.takeOver(mesh, x, family.size), sizes);
  }

  refined(): Orbits {
    const mesh = this.mesh.halved();
    return new Orbits(this.family, mesh, mesh.takeOver(this.mesh, this.origin, this.family.size), this.sizes);
  }

  takeOver(from: Discretised, x: Float64Array): Float64Array {
    return this.mesh.takeOver((from as Orbits).mesh, x, this.family.size);
  }
}

function scalesOfOrbit(family: OrbitKind, mesh: Mesh, x: Float64Array, sizes: Float64Array): Float64Array {
  const { size: n, laps, held, course } = family;
  const free = x.subarray(mesh.count * n);
  const jacobian = new Float64Array(n * n);
  instanceOf(family, free, sizes)?.jacobian(0.4, mesh.valueAt(x, n, 0.4), jacobian);
  const rate = Math.max(2 * Math.PI, fastestRate(jacobian));
  const magnitudes = sizesOn(mesh, x, n);
  const own = scalesFor(
    sizes.map((size, i) => Math.max(size, 1e-3 * magnitudes[i])),
    jacobian.map((entry) => entry / rate),
  );
  return Float64Array.of(
    ...own,
    ...(laps ? [] : [free[0]]),
    ...held.map(() => 1),
    parameterScale(course, free[free.length - 1]),
  );
}

/** Where the forcing of an orbit jumps, as parts of its period. */
export function breaksIn({ laps, course }: OrbitKind, x: Float64Array): number[] {
  const breaks = laps ? breaksOf(course.systemAt(parameterOf({ x }))!) : [];
  return breaks.length > 0 ? tabulate(laps!, (lap) => [0, ...breaks].map((s) => (lap + s) / laps!)).flat() : [];
}

/**
 * A family of orbits is made to have one member at each level of an invariant H by adding λ grad H to the field. H
 * then changes round every closed orbit unless λ is 0 (Muñoz-Almaraz and others 2003).
 */
function instanceOf(
  { course, laps, winding, held, size: n }: OrbitKind,
  free: Float64Array,
  scales: Float64Array,
): Instance | undefined {
  const value = free[free.length - 1];
  const system = course.systemAt(value);
  const period = laps ? laps * (system?.settings.time.value.end ?? NaN) : free[0];
  if (!system || !(period > 0)) return undefined;
  const { rate, jacobian } = stretched(system, 0, period);
  const unfolded: Instance['rate'] = (s, u, out) => {
    rate(s, u, out);
    held.forEach(({ index }, k) => {
      const unfolding = free[k + 1];
      if (Math.abs(unfolding) < FOLDED) return;
      const gradient = gradientOf(system, index, u, scales);
      const length = Math.sqrt(dotProduct(gradient, gradient)) || 1;
      for (let i = 0; i < n; i++) out[i] += (unfolding * scales[i] * gradient[i]) / length;
    });
  };
  const conditions: Instance['conditions'] = (first, last) => {
    const levels = held.length > 0 ? watchedValues(system, first) : NO_VECTOR;
    const gaps = first.map((start, i) => (last[i] - start - winding[i]) / scales[i]);
    return Float64Array.of(
      ...gaps,
      ...held.map(({ index, size, value: level = value }) => (levels[index] - level) / Math.max(size, Math.abs(level))),
    );
  };
  return { rate: held.length > 0 ? unfolded : rate, jacobian, conditions };
}
