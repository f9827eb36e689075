import type { Diagram } from '../analysis/follow/types';
import { csvLine } from '../text/csv';

/** A row for each point of each branch, or with `orbits` one for each state of each point. */
export function diagramCsv(
  { name, branches, bifurcations, measures, components }: Diagram,
  variable: string,
  orbits = false,
): string {
  const n = components.length;
  const rows = branches.flatMap(({ kind, points }, branch) =>
    points.flatMap(({ value, stable, period, amplitude, low, high, state, orbit }, point) => {
      const mark = bifurcations.find((one) => one.branch === branch && one.point === point)?.kind;
      const head = [branch, kind, value, stable === undefined ? undefined : Number(stable), mark, period, amplitude];
      if (!orbits) return [[...head, ...measures.flatMap((_, at) => [low[at], high[at]]), ...state]];
      return Array.from(orbit?.times ?? [0], (time, at) => [
        ...head,
        time,
        ...(orbit?.states.subarray(at * n, (at + 1) * n) ?? state),
      ]);
    }),
  );
  const rest = orbits ? [variable] : measures.flatMap((measure) => [`least ${measure}`, `greatest ${measure}`]);
  return [['branch', 'kind', name, 'stable', 'bifurcation', 'period', 'amplitude', ...rest, ...components], ...rows]
    .map(csvLine)
    .join('\n');
}
