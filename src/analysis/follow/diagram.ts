// The branch that a file starts on, and those that split off it.

import type { System } from '../../compile/system';
import { nameOf } from '../../solve/estimate/verdict';
import { brief } from '../../text/numbers';
import { areSame, continueBranch, featuresOf } from './continuation';
import { Equilibria } from './equilibria';
import { type BranchPoint, type Course, parameterAxis, parameterOf, pointNear } from './family';
import { repeatsOf } from './first-orbit';
import type { Mark } from './marks';
import { measured, measureNames } from './measure';
import { Orbits } from './orbits';
import { departuresFrom } from './switching';
import type { Branch, Diagram, Ending, FollowedPoint } from './types';

/** For the highest terms on the mesh. At the mesh points the error is about its square. */
export const BRANCH_TARGET = 1e-7;
/** Branches split off to this depth, and after this many doublings no further. */
const MOST = { depth: 4, doublings: 2, branches: 16 };
/** No cascade goes on from a doubled orbit that is this unstable. */
const REMOTE = Math.log(1e3);

interface Stop {
  readonly shown: FollowedPoint;
  readonly point?: BranchPoint;
  readonly mark?: Mark;
}

/** A branch as it grows: its two halves, each from where it was begun. */
interface Growing {
  readonly kind: Branch['kind'];
  readonly parent?: Mark;
  readonly depth: number;
  readonly doublings: number;
  readonly halves: [Stop[], Stop[]];
  readonly ends: [Ending, Ending];
}

export class DiagramBuilder {
  readonly remarks: string[] = [];
  private readonly branches: Growing[] = [];
  private readonly marks: { readonly mark: Mark; readonly on: Growing }[] = [];
  /** Those at which a branch that leaves is already known. */
  private readonly used = new Set<Mark>();
  private readonly range: readonly [number, number];

  constructor(
    private readonly system: System,
    private readonly course: Course,
    private readonly isFamily: boolean,
  ) {
    this.range = [Math.min(course.from, course.to), Math.max(course.from, course.to)];
  }

  /** Follows the branch through a point both ways, and then all that splits off. */
  explore(first: BranchPoint): void {
    this.bothWays(first, 0);
    for (const { mark, on } of this.marks) {
      const doublings = on.doublings + Number(mark.kind === 'period-doubling');
      const isRemote = on.doublings > 0 && (mark.point.exponents?.[0].growth ?? 0) > REMOTE;
      const isWanted = mark.kind !== 'fold' && mark.kind !== 'torus' && !isRemote && !this.used.has(mark);
      if (!isWanted || on.depth >= MOST.depth || doublings > MOST.doublings || this.branches.length >= MOST.branches)
        continue;
      const starts = departuresFrom(mark, BRANCH_TARGET).filter((point) => this.isInRange(point));
      if (starts.length === 0) continue;
      this.used.add(mark);
      const branch = this.begin(starts[0], { parent: mark, depth: on.depth + 1, doublings });
      branch.ends[0] = 'bifurcation';
      branch.halves[1].push({ shown: this.junction(mark, starts.at(-1)!) });
      starts.forEach((start, at) => this.follow(branch, start, at + 2 - starts.length));
    }
  }

  diagram(): Diagram {
    const { system, isFamily } = this;
    const lists = this.branches.map(({ halves }) => [...halves[0].toReversed(), ...halves[1]]);
    const marked = lists.flatMap((stops, branch) =>
      stops.flatMap(({ mark, shown }, point) => (mark ? { mark, shown, branch, point } : [])),
    );
    const branches = this.branches.map(({ kind, parent, ends }, at): Branch => ({
      kind,
      from: parent && marked.findIndex(({ mark }) => mark === parent),
      ends: [...ends],
      points: lists[at].map(({ shown }) => shown),
    }));
    return {
      name: system.follow!.name,
      range: this.range,
      isFamily,
      measures: measureNames(system),
      hasOwnMeasures: system.follow!.results.length > 0,
      components: Array.from(system.initial, (_, i) => nameOf(system, i)),
      branches,
      bifurcations: marked.map(({ mark: { kind, error }, shown: { value, period }, branch, point }) => ({
        kind,
        value,
        error,
        branch,
        point,
        period,
      })),
    };
  }

  private isInRange(point: BranchPoint): boolean {
    return parameterOf(point) >= this.range[0] && parameterOf(point) <= this.range[1];
  }

  private shown(point: BranchPoint): FollowedPoint {
    return measured(point, this.course.systemAt(parameterOf(point)) ?? this.system);
  }

  /** A mark as a point of the branch that leaves it, or ends in it. */
  private junction(mark: Mark, beside: BranchPoint): FollowedPoint {
    const [own, next] = [this.shown(mark.point), this.shown(beside)];
    if (mark.kind === 'branch-point') return { ...own, stable: next.stable };
    const frequency = own.spectrum.reduce(
      (best, one) => (one[1] > 0 && Math.abs(one[0]) < Math.abs(best[0]) ? one : best),
      [Infinity, NaN],
    )[1];
    const period = own.period ? own.period * Math.round(next.period! / own.period) : (2 * Math.PI) / frequency;
    return { ...own, stable: next.stable, period, amplitude: own.amplitude ?? 0 };
  }

  private begin(first: BranchPoint, place: Pick<Growing, 'parent' | 'depth' | 'doublings'>): Growing {
    const branch: Growing = {
      ...place,
      kind: first.equations.kind,
      halves: [[], []],
      ends: ['unfinished', 'unfinished'],
    };
    this.branches.push(branch);
    return branch;
  }

  private bothWays(first: BranchPoint, depth: number): void {
    const branch = this.begin(first, { depth, doublings: 0 });
    this.follow(branch, first, 1);
    if (branch.ends[1] === 'closed') branch.ends[0] = 'closed';
    else this.follow(branch, { ...first, tangent: first.tangent.map((value) => -value) }, 0, false);
  }

  private follow(branch: Growing, first: BranchPoint, half: number, showsFirst = true): void {
    const stops = branch.halves[half];
    let last = first;
    const doubt = (point: BranchPoint, words: string): void => {
      if (!this.remarks.some((remark) => remark.startsWith(words)))
        this.remarks.push(`${words} near ${this.system.follow!.name} = ${brief(parameterOf(point))}.`);
    };
    const onPoint = (point: BranchPoint): void => {
      stops.push({ shown: this.shown((last = point)) });
      if (!point.exponents) doubt(point, 'Bifurcations may be missing, as the multipliers cannot be trusted');
    };
    const onMark = (found: Mark): Ending | undefined => {
      // A junction may be with a shorter orbit, which is then run several times.
      const { equations, x } = found.point;
      const repeats = found.isJunction && equations instanceof Orbits ? repeatsOf(equations, x, 1e-3) : 1;
      const isShorter = repeats > 1 && ((equations as Orbits).family.laps ?? repeats) % repeats === 0;
      if (isShorter && repeats > 2) {
        stops.push({ shown: this.shown(found.point) });
        return 'bifurcation';
      }
      const mark: Mark = isShorter ? { ...found, kind: 'period-doubling' } : found;
      const known =
        mark.kind === 'fold'
          ? undefined
          : this.marks.find(
              (other) =>
                other.mark.kind === mark.kind &&
                areAlike(other.mark, mark) &&
                (mark.isJunction || areSame(other.mark.point, mark.point)),
            );
      stops.push({ shown: this.shown(mark.point), mark: known ? undefined : mark });
      if (known) this.used.add(known.mark);
      else this.marks.push({ mark, on: branch });
      if (isShorter) this.used.add(mark);
      return mark.isJunction ? 'bifurcation' : undefined;
    };
    const onDoubt = (point: BranchPoint): void =>
      doubt(point, 'The stability changes, but no bifurcation could be located');
    if (showsFirst) onPoint(first);
    branch.ends[half] = 'unfinished';
    branch.ends[half] = continueBranch(first, this.range, { onPoint, onMark, onDoubt }, this.course.tick);
    if (branch.ends[half] === 'equilibrium' && !this.isFamily) this.endInHopf(branch, stops, last);
  }

  /** The Hopf point that an orbit has shrunk into. If it is not known yet, the equilibrium is followed to find it. */
  private endInHopf(branch: Growing, stops: Stop[], last: BranchPoint): void {
    const [value, n] = [parameterOf(last), this.system.initial.length];
    const rest = Float64Array.of(...featuresOf(last).subarray(0, n), value);
    const equations = new Equilibria(this.course, rest);
    const centre = pointNear(equations, rest, parameterAxis(equations, Math.sign(this.course.to - this.course.from)), {
      iterations: 20,
    });
    const nearest = (): Mark | undefined =>
      this.marks
        .map(({ mark }) => mark)
        .filter(({ kind, point }) => kind === 'hopf' && centre && areSame(point, centre, 0.02))
        .sort((a, b) => Math.abs(parameterOf(a.point) - value) - Math.abs(parameterOf(b.point) - value))[0];
    if (centre && !nearest() && this.branches.length < MOST.branches) this.bothWays(centre, branch.depth + 1);
    const hopf = nearest();
    if (!hopf) return;
    this.used.add(hopf);
    stops.push({ shown: this.junction(hopf, last) });
  }
}

/** A mirror image lies elsewhere, but at the same value. */
function areAlike(a: Mark, b: Mark): boolean {
  return (
    Math.abs(parameterOf(a.point) - parameterOf(b.point)) <=
    10 * (a.error + b.error) + (b.isJunction ? 1e-6 : 1e-8) * a.point.equations.units.at(-1)!
  );
}
