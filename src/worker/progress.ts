import type { Progress } from '../solve/run';

/** How far a long run is, in words that the page and the terminal both show. */
export interface ProgressReport {
  readonly fraction: number;
  readonly text: string;
}

const QUIET_SECONDS = 0.5;
const INTERVAL_SECONDS = 0.2;

const PHASES: Record<Progress['phase'], string> = {
  searching: 'Searching',
  choosing: 'Choosing a step',
  solving: 'Solving',
  checking: 'Estimating the error',
};

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}

/** Turns a run's frequent progress into a few reports a second, and into none if the run is short. */
export function reportingProgress(
  report: (report: ProgressReport) => void,
  clock: () => number = () => performance.now() / 1000,
): (progress: Progress) => void {
  let nextReport = clock() + QUIET_SECONDS;
  let since: (Progress & { readonly time: number }) | undefined;
  let lastFraction = 0;
  return ({ phase, fraction }) => {
    const time = clock();
    // A phase may begin again, as one trial run follows another.
    if (since?.phase !== phase || fraction < lastFraction) since = { phase, fraction, time };
    lastFraction = fraction;
    if (time < nextReport) return;
    nextReport = time + INTERVAL_SECONDS;
    const secondsLeft = ((1 - fraction) * (time - since.time)) / (fraction - since.fraction);
    const isKnown = time - since.time >= INTERVAL_SECONDS && Number.isFinite(secondsLeft);
    const estimate = isKnown ? `, about ${roughly(secondsLeft)} left` : '';
    // A search does not know how long it will be.
    if (phase === 'searching') report({ fraction: 0, text: `${PHASES[phase]}…` });
    else report({ fraction, text: `${PHASES[phase]}: ${Math.floor(100 * fraction)}%${estimate}` });
  };
}
