import { BIFURCATIONS, type Branch, type Diagram, ENDINGS, type FollowedPoint } from '../analysis/follow/types';
import { type NamedState, stateAsJson } from '../compile/state';
import type { System } from '../compile/system';
import { rounded, size } from './figures';
import { formatTable } from './output';

interface PointJson extends Pick<FollowedPoint, 'value' | 'stable' | 'period' | 'amplitude'> {
  readonly state: NamedState;
  readonly multipliers?: FollowedPoint['spectrum'];
  readonly eigenvalues?: FollowedPoint['spectrum'];
  /** What `plot:` asks for. */
  readonly results?: Readonly<Record<string, number>>;
  readonly orbit?: readonly NamedState[];
}

export interface DiagramJson extends Pick<Diagram, 'bifurcations'> {
  /** With `follow:`, its name. */
  readonly followed: string;
  readonly branches: readonly (Pick<Branch, 'kind' | 'ends'> & { from: number | null; points: readonly PointJson[] })[];
}

/** The fields that `follow:` adds to `run --json`. */
export function diagramAsJson(system: System, diagram: Diagram, withOrbits: boolean): DiagramJson {
  const { name, branches, bifurcations, measures, hasOwnMeasures } = diagram;
  const n = system.initial.length;
  const named = (state: Float64Array, t = 0): NamedState => stateAsJson(system, { t, state });
  const pointOf = (
    { value, state, stable, period, amplitude, spectrum, high, orbit }: FollowedPoint,
    kind: Branch['kind'],
  ): PointJson => ({
    value,
    state: named(state),
    stable,
    period,
    amplitude,
    [kind === 'periodic' ? 'multipliers' : 'eigenvalues']: spectrum,
    results: hasOwnMeasures ? Object.fromEntries(measures.map((measure, at) => [measure, high[at]])) : undefined,
    orbit:
      withOrbits && orbit
        ? Array.from(orbit.times, (t, at) => named(orbit.states.subarray(at * n, (at + 1) * n), t))
        : undefined,
  });
  return {
    followed: name,
    branches: branches.map(({ kind, from = null, ends, points }) => ({
      kind,
      from,
      ends,
      points: points.map((point) => pointOf(point, kind)),
    })),
    bifurcations,
  };
}

export function diagramAsText({ name, branches, bifurcations }: Diagram): string {
  const parts = branches.map(({ kind, from, ends, points }, at) => {
    const origin =
      from === undefined
        ? ''
        : `, from the ${BIFURCATIONS[bifurcations[from].kind].replace(/^[^H]/, (letter) => letter.toLowerCase())} of branch ${bifurcations[from].branch}`;
    const marks = bifurcations.filter(({ branch }) => branch === at);
    const stability = (point: FollowedPoint | undefined): string =>
      point?.stable === undefined ? '' : point.stable ? 'then stable' : 'then unstable';
    const periodOf = ({ period }: { period?: number }): string => (period ? `period ${rounded(period, 9)}` : '');
    const end = (side: number): string[] => [
      side ? 'end' : 'start',
      `${name} = ${rounded(points.at(-side)!.value, 10)}`,
      '',
      periodOf(points.at(-side)!),
      side ? '' : stability(points[1]),
      ENDINGS[ends[side]],
    ];
    const rows = marks.map((mark) => [
      BIFURCATIONS[mark.kind],
      `${name} = ${rounded(mark.value, 10)}`,
      `± ${size(mark.error)}`,
      periodOf(mark),
      stability(points[mark.point + 1]),
      '',
    ]);
    return `Branch ${at}: ${kind === 'periodic' ? 'periodic solutions' : 'equilibria'}${origin}, in ${points.length} points\n${formatTable([end(0), ...rows, end(1)], '  ')}`;
  });
  return [...parts, 'Branches that are not connected with these are not found.'].join('\n\n');
}
