import { isError } from '../language/diagnostic';
import {
  placeIn,
  sweepCharts,
  sweepPlots,
  type SweepTask,
  sweepWarnings,
  type SweptPoint,
} from '../views/sweep-results';
import type { SweepPicture } from './page-messages';

type Points = readonly (SweptPoint | undefined)[];

function failureIn(task: SweepTask, points: Points): string | undefined {
  const failed = points.filter((point) => point && !point.finished);
  if (!failed[0]) return undefined;
  const reason = failed[0].diagnostics.find(isError)?.message ?? '';
  return `${failed.length} of the runs failed, the first at ${placeIn(task, failed[0])}. ${reason}`;
}

/** Of the runs that have been made so far. */
export function sweepPicture(task: SweepTask, points: Points, isRunning: boolean): SweepPicture {
  const { name, values } = task;
  return {
    name,
    range: { min: values.reduce((a, b) => Math.min(a, b)), max: values.reduce((a, b) => Math.max(a, b)) },
    plots: sweepPlots(task, points),
    charts: sweepCharts(task, points),
    done: points.filter(Boolean).length,
    total: values.length,
    isRunning,
    failure: failureIn(task, points),
    warnings: sweepWarnings(task, points).map(({ message }) => message),
  };
}
