import type { Measures } from '../../src/views/measures';
import type { Estimate } from '../../src/views/types';
import type { Card, Drawing, Snap } from '../charts/drawing';
import { formatCount, formatEstimate, formatNumber, trustedDigits } from '../format';
import { type PageState, summaryOf, windowOf } from '../state';
import { relativeError, sizeOfSeries } from './trust';
import { isBehind } from './view';

/** A value that is zero to this part of the range is called zero. */
const NEGLIGIBLE = 0.02;
/** As many as fit in a line. */
const DIGITS = 6;

/** `error` is the run's in the units of the series. A shift by it is a shift of the phase by its part of the amplitude. */
function phrasesOf(
  { period, amplitude, decay, cycles, mean, rms, range }: Measures,
  error: number,
  duration: number,
): string[] {
  const phase = error / (amplitude?.value ?? range / 2);
  const widened = (estimate: Estimate, more: number): Estimate => ({ ...estimate, error: estimate.error + more });
  const told = (name: string, estimate: Estimate | undefined): string[] =>
    estimate && trustedDigits(estimate) >= 2 ? [`${name} ${formatEstimate(estimate, DIGITS)}`] : [];
  // A sine's range is about three times its RMS. Beside a pole or a narrow pulse, the range is no yardstick.
  const level = (name: string, estimate: Estimate): string[] =>
    trustedDigits(estimate) >= 2 || estimate.error <= NEGLIGIBLE * Math.min(range, 3 * rms.value)
      ? [`${name} ${formatEstimate(estimate, DIGITS)}`]
      : [];
  const time = period && widened(period, (phase * period.value) / Math.PI / (cycles?.count ?? 1));
  const per = (turn: number): Estimate | undefined =>
    time && { value: turn / time.value, error: (turn * time.error) / time.value ** 2 };
  const rate =
    decay && widened({ ...decay, value: Math.abs(decay.value) }, 2 * phase * (Math.abs(decay.value) + 1 / duration));
  return [
    ...told('period', time),
    ...told('frequency', per(1)),
    ...told('ω', per(2 * Math.PI)),
    ...told('amplitude', amplitude && widened(amplitude, error)),
    ...told(decay && decay.value < 0 ? 'growth rate' : 'decay rate', rate),
    ...level('mean', widened(mean, error)),
    ...level('RMS', widened(rms, error)),
  ];
}

function lineOf(measures: Measures, error: number, duration: number): string {
  const { name, cycles } = measures;
  const phrases = phrasesOf(measures, error, duration);
  const over = cycles ? ` (${formatCount(cycles.count, 'cycle')})` : '';
  return phrases.length > 0
    ? `${name}${over}: ${phrases.map((phrase) => phrase.replaceAll(' ', '\u00a0')).join(', ')}`
    : '';
}

function snapsOf(
  { name, landmarks, range, resolution }: Measures,
  runError: number,
  duration: number,
  variable: string,
): Snap[] {
  const error = runError + resolution;
  // Half the range is covered in about a third of the time from one turn to the next.
  const turnTime = duration / Math.max(1, landmarks.peak.t.length + landmarks.trough.t.length);
  return Object.entries(landmarks).flatMap(([kind, { t, y }]) => {
    // A flat top is found only to the root of the rounding.
    const errors = [turnTime * (error / range + (kind === 'zero' ? 0 : 1e-7)), error] as const;
    return Array.from(t, (time, at) => ({
      x: time,
      y: y[at],
      errors,
      describe: () => [
        kind === 'zero' ? 'zero crossing' : kind,
        `${variable} = ${formatEstimate({ value: time, error: errors[0] })}`,
        `${name} = ${formatEstimate({ value: y[at], error })}`,
      ],
    }));
  });
}

/** What has been measured of some series: lines for under their figure, and points for its cursor. */
export function measured(
  state: PageState,
  names: readonly string[],
  { x }: Pick<Drawing, 'x'>,
): Pick<Card, 'remarks'> & Pick<Drawing, 'snaps'> {
  const { measures, status } = state;
  const run = summaryOf(state)?.run;
  if (run && !run.finished) return {};
  const isCurrent =
    measures && !isBehind(state, measures) && JSON.stringify(measures.window) === JSON.stringify(windowOf(state));
  // The line keeps its room meanwhile.
  if (!isCurrent || (!run?.error && status?.status.kind === 'running')) return { remarks: ['\u00a0'] };
  if (!measures.series) return { remarks: ['Zoom in to measure: there are too many steps in view.'] };
  const relative = relativeError(state);
  const until = run?.error?.trustedUntil;
  if (relative === undefined)
    return {
      remarks: [
        typeof until === 'number'
          ? `To measure, zoom in on the time before ${x.title} = ${formatNumber(until)}.`
          : '\u00a0',
      ],
    };
  const own = measures.series.filter(({ name }) => names.includes(name));
  const errorOf = ({ name }: Measures): number => relative * sizeOfSeries(state, name);
  const lines = own.map((one) => lineOf(one, errorOf(one), x.max - x.min)).filter(Boolean);
  return {
    remarks: lines.length > 0 ? lines : ['\u00a0'],
    snaps: own.flatMap((one) => snapsOf(one, errorOf(one), x.max - x.min, x.title)),
  };
}
