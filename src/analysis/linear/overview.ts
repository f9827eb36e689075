import { brief } from '../../text/numbers';
import { capitalised } from '../../text/words';
import {
  grows,
  largestStableStep,
  type Linearised,
  matrixOf,
  type Point,
  pointOf,
  type StepLimit,
} from './largest-step';
import type { Plane } from './region';
import { spectralRadius, type Tested } from './tested';

/** A mode of the problem in the plane. */
export interface Mark {
  readonly x: number;
  readonly y: number;
  readonly grows: boolean;
}

/** What a method does to the problem's modes. */
export interface StabilityOverview {
  readonly marks: readonly Mark[];
  /** The step at which they are marked. */
  readonly step: number;
  readonly largestStep?: number;
  readonly grows: boolean;
  /** In a few words, and in full. */
  readonly summary: string;
  readonly sentence: string;
}

function placesOf(plane: Plane, { V, z, sigma }: Point): [number, number][] {
  const H = Math.sqrt(V + z);
  if (plane !== 'complex') return [plane === 'perturbed' ? [V, z] : [H, plane === 'damped' ? sigma : 0]];
  const gap = Math.sqrt(Math.abs((sigma * sigma) / 4 - H * H));
  return [-1, 1].map((sign) => (sigma > 2 * H ? [-sigma / 2 + sign * gap, 0] : [-sigma / 2, sign * gap]));
}

/** Rounded down, so that the step which is shown is stable. */
function atMost(step: number): string {
  const unit = 10 ** (Math.floor(Math.log10(step)) - 3);
  return brief(unit * Math.floor(step / unit + 1e-6));
}

function describeLimit({ step, searched, isWeak }: StepLimit): string {
  if (step === undefined) return `no limit found up to the step ${brief(searched, 2)}`;
  return isWeak ? `largest step without noticeable growth ${atMost(step)}` : `largest stable step ${atMost(step)}`;
}

function describeGrowth(radius: number): string {
  if (radius < 1.1) return `by ${brief(100 * (radius - 1), 2)}%`;
  return Number.isFinite(radius) ? `${brief(radius, 3)}-fold` : 'without bound';
}

export function stabilityOverview(tested: Tested, problem: Linearised, plane: Plane): StabilityOverview | undefined {
  const { modes, duration, varies } = problem;
  if (modes.length === 0) return undefined;
  const limit = varies ? undefined : largestStableStep(tested, problem);
  const step = problem.step ?? limit!.step ?? limit!.searched / 4;
  const isGiven = !varies && problem.step !== undefined;
  const radii: number[] = [];
  const marks = modes.flatMap((mode) => {
    const point = pointOf(tested, problem, mode, step);
    const matrix = isGiven && matrixOf(tested, point, step);
    const isGrowing = matrix && grows(matrix, step, duration);
    if (isGrowing) radii.push(spectralRadius(matrix));
    return placesOf(plane, point).map(([x, y]) => ({ x, y, grows: isGrowing }));
  });
  const outlook = { marks, step, largestStep: limit?.step, grows: radii.length > 0 };
  if (!limit) {
    const sentence = `The step varies, and the modes are marked at its mean, ${brief(step, 3)}.`;
    return { ...outlook, summary: 'modes at the mean step', sentence };
  }
  const summary = describeLimit(limit);
  const now = !isGiven
    ? `The file fixes no step, so the modes are marked at ${brief(step, 3)}`
    : outlook.grows
      ? `At the step ${brief(step, 4)} a mode grows ${describeGrowth(Math.max(...radii))} in every step`
      : `At the step ${brief(step, 4)} no mode grows noticeably${step > (limit.step ?? Infinity) ? ', but shorter steps can be unstable' : ''}`;
  return { ...outlook, summary, sentence: `${now}. ${capitalised(summary)}.` };
}
