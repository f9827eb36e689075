// A diagram as the page gets it: a few long arrays for each branch, since thousands of short ones are slow to post.

import { type Bifurcation, BIFURCATIONS, type Branch, type Diagram, ENDINGS } from '../analysis/follow/types';

/** What can be drawn against the parameter. On an orbit it may range from `low` to `high`. */
export interface BranchQuantity {
  readonly name: string;
  /** For each branch. */
  readonly low: readonly Float64Array[];
  readonly high: readonly Float64Array[];
}

export interface BranchPicture extends Pick<Branch, 'kind' | 'from'> {
  /** Why it begins and ends, in words. */
  readonly ends: readonly string[];
  readonly values: Float64Array;
  readonly periods: Float64Array;
  /** 1 if a point is stable, 0 if not, and NaN if that is in doubt. */
  readonly stable: Float64Array;
  /** Point by point: the state, and the real and imaginary parts of its eigenvalues or multipliers. */
  readonly states: Float64Array;
  readonly spectra: Float64Array;
  /** The time and the state along each orbit, and where each point's rows begin. */
  readonly orbits: Float32Array;
  readonly orbitStarts: Int32Array;
}

export interface DiagramPicture extends Pick<Diagram, 'name' | 'range' | 'isFamily' | 'components'> {
  /** The one that says most is first. */
  readonly quantities: readonly BranchQuantity[];
  readonly branches: readonly BranchPicture[];
  readonly marks: readonly (Bifurcation & { readonly name: string })[];
}

function branchPicture({ kind, from, ends, points }: Branch, n: number): BranchPicture {
  const orbitStarts = new Int32Array(points.length + 1);
  points.forEach(({ orbit }, at) => (orbitStarts[at + 1] = orbitStarts[at] + (orbit?.times.length ?? 0)));
  const orbits = new Float32Array(orbitStarts[points.length] * (n + 1));
  const [states, spectra] = [n, 2 * n].map((width) => new Float64Array(points.length * width).fill(NaN));
  points.forEach(({ orbit, state, spectrum }, at) => {
    states.set(state, at * n);
    spectra.set(spectrum.flat(), 2 * at * n);
    orbit?.times.forEach((time, k) => {
      const row = (orbitStarts[at] + k) * (n + 1);
      orbits[row] = time;
      orbits.set(orbit.states.subarray(k * n, (k + 1) * n), row + 1);
    });
  });
  return {
    kind,
    from,
    ends: ends.map((ending) => ENDINGS[ending]),
    values: Float64Array.from(points, ({ value }) => value),
    periods: Float64Array.from(points, ({ period }) => period ?? NaN),
    stable: Float64Array.from(points, ({ stable }) => Number(stable)),
    states,
    spectra,
    orbits,
    orbitStarts,
  };
}

function quantitiesOf({ branches, measures, hasOwnMeasures, isFamily }: Diagram): BranchQuantity[] {
  type Read = (point: Branch['points'][number]) => number | undefined;
  const columns = (read: Read): Float64Array[] =>
    branches.map(({ points }) => Float64Array.from(points, (point) => read(point) ?? NaN));
  const single = (name: string, read: Read): BranchQuantity => ({ name, low: columns(read), high: columns(read) });
  const measured = measures.map((name, at) => ({
    name,
    low: columns(({ low }) => low[at]),
    high: columns(({ high }) => high[at]),
  }));
  if (branches.every(({ kind }) => kind === 'equilibrium')) return measured;

  const amplitude = single('amplitude', (point) => point.amplitude);
  const frequency = single('frequency', ({ period }) => period && (2 * Math.PI) / period);
  const growth = single(
    'largest multiplier',
    ({ period, spectrum }) => period && Math.hypot(...(spectrum[0] ?? [NaN])),
  );
  const all = [...measured, amplitude, single('period', ({ period }) => period), frequency, growth];
  const isAtRest = amplitude.high.every((column) => column.every((value) => value < 1e-30));
  const isResponse = branches.every(({ kind }) => kind === 'periodic') && branches.length === 1;
  const first = hasOwnMeasures ? all[0] : isFamily ? frequency : isAtRest ? growth : isResponse ? amplitude : all[0];
  return [...new Set([first, ...all])];
}

export function diagramPicture(diagram: Diagram): DiagramPicture {
  const { name, range, isFamily, components, branches, bifurcations } = diagram;
  return {
    name,
    range,
    isFamily,
    components,
    quantities: quantitiesOf(diagram),
    branches: branches.map((branch) => branchPicture(branch, components.length)),
    marks: bifurcations.map((mark) => ({ ...mark, name: BIFURCATIONS[mark.kind] })),
  };
}
