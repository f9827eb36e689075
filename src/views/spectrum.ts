import { fourierTransform } from '../numerics/fourier';
import { resample } from '../numerics/resample';
import { dotProduct, maxNorm } from '../numerics/vector';
import type { Plan } from '../solve/plan';
import type { Replay } from '../solve/replay';
import type { Run } from '../solve/run';
import { formulasAmong, smoothEnds } from './formulas';
import { PacedTrail } from './paced';
import { peaksOf, type Sampling } from './peaks';
import { replayFor, smoothPoints } from './replaying';
import { seriesSamples } from './samples';
import type { Series, Spectrum, ViewOptions } from './types';

const PACE = 1 / 25;
const SAMPLES = { most: 2 ** 17, timesSize: 4e6, least: 2 ** 10 };

/** Zeros added to the samples make the frequencies this much finer, so that a peak loses under 1% between two. */
const PADDING = 4;

/** The range ends a little above the last amplitude that is this part of the largest. */
const FAINT = 1e-4;
const POINTS = 4000;

/** Samples in a smooth piece of a formula, which has about a period at most. The shortest pieces, in this part of the time, only mark kinks. */
const [IN_A_PIECE, BRIEF] = [8, 1 / 50];

/** A peak must stand at the same frequency in the early and in the late part of the time. */
const PARTS: [number, number][] = [
  [0, 3 / 4],
  [1 / 4, 1],
];

class SampleTrail extends PacedTrail {
  readonly times: number[] = [];
  readonly columns: number[][] = [];
  most = SAMPLES.most;

  protected take(time: number, values: Float64Array): void {
    const { times, columns } = this;
    const spacing = Math.abs(times[times.length - 1] - times[times.length - 2]) || 0;
    // A step cut short to land on a time would put two points almost on each other, and spoil the interpolation.
    if (this.hasSeenEnough || Math.abs(time - times[times.length - 1]) < spacing / 1000) return;
    values.forEach((value, column) => (columns[column] ??= []).push(value));
    this.hasSeenEnough = times.push(time) >= this.most;
  }
}

/** The four-term Blackman-Harris window, whose side lobes lie below the faintest peak that is shown. */
function windowOf(count: number): Float64Array {
  return new Float64Array(count).map((_, index) => {
    const angle = (2 * Math.PI * index) / (count - 1);
    return 0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
  });
}

/** The points themselves if they are equally spaced, and else as many equal samples as follow the fastest twentieth. */
function samplingOf(times: readonly number[]): Sampling & { readonly count: number } {
  const spacings = Float64Array.from(times.slice(1), (time, at) => Math.abs(time - times[at])).sort();
  const spacing = spacings[Math.floor(0.95 * spacings.length)];
  if (spacings[spacings.length - 1] - spacings[0] < 1e-6 * spacing)
    return { count: times.length, spacing, isEven: true };
  const wanted = Math.abs(times[times.length - 1] - times[0]) / spacings[Math.floor(spacings.length / 20)];
  return { count: Math.min(SAMPLES.most, 2 ** Math.ceil(Math.log2(Math.max(2, wanted)))), spacing, isEven: false };
}

/** Of a part of the time, in shares of it. */
function amplitudesOf(
  times: readonly number[],
  columns: readonly number[][],
  count: number,
  [from, to] = [0, 1],
): Float64Array[] {
  const window = new Float64Array(count);
  window.set(windowOf(Math.floor((to - from) * count)), Math.floor(from * count));
  const weight = window.reduce((sum, value) => sum + value, 0);
  const { input, output, run } = fourierTransform(PADDING * count);
  return columns.map((column) => {
    const values = resample(times, column, count);
    const mean = dotProduct(values, window) / weight;
    values.forEach((value, index) => (input[2 * index] = (value - mean) * window[index]));
    run();
    return new Float64Array((PADDING * count) / 2).map(
      (_, m) => (2 * Math.hypot(output[2 * m], output[2 * m + 1])) / weight,
    );
  });
}

/** Equal samples from the start on, if a formula among the series is too fast for those of the steps, and would alias. */
function finerSamples(
  plan: Plan,
  run: Run,
  series: readonly Series[],
  { times, most }: SampleTrail,
  { onProgress }: ViewOptions,
): Pick<SampleTrail, 'times' | 'columns'> | undefined {
  const formulas = times.length >= 4 && formulasAmong(plan.system, series);
  if (!formulas) return undefined;
  const [start, end] = [times[0], times[times.length - 1]];
  const ends = smoothEnds(plan, run, formulas, most / IN_A_PIECE, { window: { start, end }, onProgress }).times;
  const lengths = Float64Array.from(ends.slice(1), (time, at) => Math.abs(time - ends[at])).sort();
  let left = BRIEF * Math.abs(ends[ends.length - 1] - ends[0]);
  const spacing = lengths.find((length) => (left -= length) < 0)! / IN_A_PIECE;
  // Equal steps are pieces too, and one point in each is all that the run has.
  const isOfSteps = plan.steps !== undefined && spacing * IN_A_PIECE > (3 / 4) * run.step;
  if (isOfSteps || !(spacing < samplingOf(times).spacing)) return undefined;

  const count = Math.min(most, Math.floor(Math.abs(end - start) / spacing) + 1);
  const window = { start, end: start + Math.sign(end - start) * spacing * (count - 1) };
  return seriesSamples(plan, run, series, count, { window, onProgress });
}

function modesOf({ driver }: Replay): number[] {
  const eigenvalues = driver.plan.system.secondOrder ? driver.equations.in('adapted').basis.modes?.eigenvalues : [];
  return (eigenvalues ?? [])
    .filter((value) => value > 0)
    .map(Math.sqrt)
    .sort((a, b) => a - b);
}

/** The amplitudes of the oscillations about the mean, up to the highest frequency that the run's own points resolve. */
export function spectrum(plan: Plan, run: Run, series: readonly Series[], options: ViewOptions = {}): Spectrum {
  const again = replayFor(plan, run, options);
  const trail = new SampleTrail(
    plan.system,
    run,
    again,
    series,
    { most: SAMPLES.most, forSmoothness: smoothPoints(plan, run, again) },
    PACE,
  );
  trail.most = Math.max(SAMPLES.least, Math.min(SAMPLES.most, SAMPLES.timesSize / plan.system.size));
  again.play([trail.begin()]);
  const { times, columns } = finerSamples(plan, run, series, trail, options) ?? trail;
  const none = new Float64Array(0);
  if (times.length < 4)
    return { frequencies: none, amplitudes: series.map(() => none), peaks: [], modes: none, span: again.span };

  const span = { start: times[0], end: times[times.length - 1] };
  const { count, ...sampling } = samplingOf(times);
  const all = amplitudesOf(times, columns, count);
  const unit = (2 * Math.PI * (count - 1)) / (PADDING * count * Math.abs(span.end - span.start));
  const lastStrong = all.map((amplitudes) => {
    const faint = FAINT * maxNorm(amplitudes);
    return amplitudes.findLastIndex((amplitude) => amplitude > faint);
  });
  const shown = Math.min((PADDING * times.length) / 2, all[0]?.length ?? 0, 1.5 * Math.max(8 * PADDING, ...lastStrong));
  const group = Math.max(1, Math.ceil(shown / POINTS));
  const frequencies = new Float64Array(Math.floor(shown / group)).map((_, at) => unit * (at * group + (group - 1) / 2));
  const parts = options.isRough || count < 16 ? [] : PARTS.map((part) => amplitudesOf(times, columns, count, part));
  const peaks =
    parts.length === 0
      ? []
      : all.map((whole, at) =>
          peaksOf(
            whole,
            parts.map((part) => part[at]),
            { ...sampling, unit, padding: PADDING },
          ),
        );
  return {
    frequencies,
    peaks,
    amplitudes: all.map((amplitudes) =>
      frequencies.map((_, at) => maxNorm(amplitudes.subarray(at * group, (at + 1) * group))),
    ),
    modes: Float64Array.from(modesOf(again).filter((frequency) => frequency <= unit * shown)),
    span,
  };
}
