import { gaussRule } from '../numerics/legendre';
import { maxNorm } from '../numerics/vector';
import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';
import { formulasAmong } from './formulas';
import { extremaOf, zerosOf } from './landmarks';
import { type Oscillation, oscillationOf } from './oscillation';
import { finePanels, nodesInAPanel, visitNodes } from './panels';
import { Piecewise } from './piecewise';
import { seriesName, seriesReader } from './series';
import type { Estimate, Series, ViewOptions } from './types';

/** Of one series in the time in view. The errors are those of measuring, to which that of the run must be added. */
export interface Measures extends Oscillation {
  readonly name: string;
  /** Over the cycles, if it has them. */
  readonly mean: Estimate;
  readonly rms: Estimate;
  /** From its lowest to its highest value. */
  readonly range: number;
  /** The error of a value between the nodes. */
  readonly resolution: number;
  /** The times and values of its peaks, troughs and zeros, unless they are too many to point at. */
  readonly landmarks: Readonly<Record<'peak' | 'trough' | 'zero', { t: Float64Array; y: Float64Array }>>;
}

/** Nodes times unknowns, for a wait of about a second at most. */
const WORK = 4e5;
const MOST_LANDMARKS = 500;
/** A wiggle of this part of the range is the run's own, at its usual tolerance. */
const NOISE = 1e-7;

function measure(name: string, curve: Piecewise, timeOf: (x: number) => number, direction: number): Measures {
  const { values, ends } = curve;
  const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const size = maxNorm(values);
  const rounding = 1000 * Number.EPSILON * size;
  const noise = NOISE * range + rounding;
  const extrema = extremaOf(curve, noise);
  const { cycles, decay, ...others } = oscillationOf(curve, extrema, noise);
  const { from, to } = cycles ?? { from: 0, to: ends[ends.length - 1] };
  const resolution = curve.tail() + rounding;
  // The ends of the cycles are known no better than their period.
  const error =
    resolution + (cycles ? range * (others.period!.error / others.period!.value) + others.amplitude!.error : 0);
  const listed = (points: readonly { x: number; y: number }[]): Measures['landmarks']['peak'] => {
    const kept = points.length > MOST_LANDMARKS ? [] : points;
    return { t: Float64Array.from(kept, ({ x }) => timeOf(x)), y: Float64Array.from(kept, ({ y }) => y) };
  };
  return {
    name,
    ...others,
    decay: decay && { ...decay, value: direction * decay.value },
    cycles: cycles && { ...cycles, from: timeOf(from), to: timeOf(to) },
    mean: { value: curve.mean(from, to, (value) => value), error },
    rms: { value: Math.sqrt(curve.mean(from, to, (value) => value * value)), error },
    range,
    resolution,
    landmarks: {
      peak: listed(extrema.filter(({ isPeak }) => isPeak)),
      trough: listed(extrema.filter(({ isPeak }) => !isPeak)),
      zero: listed(zerosOf(curve, noise).map((x) => ({ x, y: 0 }))),
    },
  };
}

/** From the dense output. Nothing if the time in view holds too many steps. */
export function measuresOf(
  plan: Plan,
  run: Run,
  series: readonly Series[],
  options: ViewOptions = {},
): Measures[] | undefined {
  const { system } = plan;
  const count = nodesInAPanel(plan);
  const panels = finePanels(
    plan,
    run,
    WORK / (count * Math.max(2, system.size)),
    options,
    formulasAmong(system, series),
  );
  if (!panels) return undefined;
  const { start, end } = panels.span;
  const read = seriesReader(system, series);
  const columns = series.map(() => new Float64Array(count * (panels.ends.length - 1)).fill(NaN));
  visitNodes(
    plan,
    run,
    panels,
    gaussRule(count).nodes,
    ({ t, state }, panel, node) => read(t, state).forEach((value, at) => (columns[at][panel * count + node] = value)),
    options,
  );
  const ends = panels.ends.map((share) => share * Math.abs(end - start));
  const direction = Math.sign(end - start);
  return series.flatMap((one, at) =>
    columns[at].every(Number.isFinite)
      ? measure(seriesName(system, one), new Piecewise(ends, columns[at]), (x) => start + direction * x, direction)
      : [],
  );
}
