import { refuse } from '../refusal';
import type { Setting } from '../syntax/tree';

const OF_CONTROL = { control: 'belongs to a control problem, which needs a line such as control: u in 0 .. 1' };

/** The settings that each one needs beside it, with what to say if they are missing. */
const NEEDS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  control: {
    period: 'needs period: T in the place of time:',
    minimize: 'needs an objective, such as minimize: mean(x)',
  },
  constraint: OF_CONTROL,
  minimize: OF_CONTROL,
  free: OF_CONTROL,
  corrector: OF_CONTROL,
};

const RIVALS: Readonly<Record<string, readonly string[]>> = {
  follow: ['time', 'sweep', 'shoot', 'control', 'stop', 'lyapunov'],
  lyapunov: ['period', 'shoot', 'stop'],
};

/** A period leaves no end time to choose. */
const EXCLUDED_BY_PERIOD = new Set(['time', 'stop', 'shoot']);

/** Refuses a setting that makes no sense with, or without, another. */
export function requireCompanions({ name, nameRange }: Setting, has: (name: string) => boolean): void {
  if (EXCLUDED_BY_PERIOD.has(name) && has('period')) {
    refuse('conflicting-settings', nameRange, `${name}: cannot stand with period:, which solves over just one period.`);
  }
  const rival = RIVALS[name]?.find(has);
  if (rival)
    refuse(
      'conflicting-settings',
      nameRange,
      `${name}: cannot stand with ${rival}:.${rival === 'time' ? ' Take that out to follow an equilibrium, or write period: for an orbit.' : ''}`,
    );
  for (const [other, message] of Object.entries(NEEDS[name] ?? {})) {
    if (!has(other)) refuse('bad-setting', nameRange, `${name}: ${message}.`);
  }
}
