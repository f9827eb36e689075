import type { AdaptiveStepper, Bend } from '../steppers/adaptive/stepper';

export type Chord = Pick<AdaptiveStepper, 'origin' | 'trial'>;

/** The solution along a step, or along the time alone. An offset is a distance in time from its beginning. */
export interface Path {
  timeAt(offset: number): number;
  /** Its two ends, if it can also bound how far some components stray from the line between them. */
  chord?(bend: Bend): Chord | undefined;
  stateAt(offset: number, out: Float64Array): void;
  /** How far each component may be off: by rounding alone, or by the error of the run too. */
  uncertainty(withError: boolean, out: Float64Array): void;
  /** Whether it covers at most about half a period of anything that shows. */
  readonly isShort: boolean;
}

/** For conditions on the time alone. */
export function timePath(start: number, direction: number): Path {
  return { timeAt: (offset) => start + direction * offset, stateAt() {}, uncertainty() {}, isShort: false };
}

/** A straight line from a state, or that state alone. */
export function pointPath(time: number, y: Float64Array, slope?: Float64Array, direction = 1): Path {
  return {
    timeAt: (offset) => time + direction * offset,
    stateAt(offset, out) {
      for (let i = 0; i < out.length; i++) out[i] = slope ? y[i] + direction * offset * slope[i] : y[i];
    },
    uncertainty: (_, out) => void out.fill(0),
    isShort: true,
  };
}
