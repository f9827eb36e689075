import type { System } from '../compile/system';
import type { Run, Snapshot } from './run';

const value = new Float64Array(1);

/** The size of a varying `frequency:` or `exponent:`. Both signs fit the same functions. */
export function varyingFrequency({ fitting, size }: System, { t, state }: Snapshot): number {
  fitting!.value.evaluate(t, state, state.subarray(size), value);
  return Math.abs(value[0]);
}

/** What the file's `frequency:` or `exponent:` is at the start, if it has one. */
export function givenFrequency(system: System): number | undefined {
  const { frequency, exponent, time } = system.settings;
  if (system.fitting) return varyingFrequency(system, { t: time.value.start, state: system.initial });
  return exponent ? Math.abs(exponent.value) : frequency?.value;
}

/** Whether what the engine calls the fitted frequency is a real exponent. */
export function fitsExponent({ settings, fitting }: System): boolean {
  return fitting?.isExponent ?? settings.exponent !== undefined;
}

/** How a run of a fitted method reports it. */
export function fitReport(system: System, frequency?: number): Pick<Run, 'frequency' | 'exponent' | 'refitted'> {
  return { [fitsExponent(system) ? 'exponent' : 'frequency']: frequency, ...(system.fitting && { refitted: true }) };
}
