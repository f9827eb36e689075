import { tabulate } from '../src/numerics/vector';

export interface Lap {
  readonly seconds: number;
  readonly positions: ArrayLike<number>;
}

/** One solver on one problem, with the settings to try from coarse to fine. */
export interface Entrant {
  readonly name: string;
  readonly settings: readonly number[];
  /** How many of the settings that reach the target are timed, and how often. */
  readonly timed: { readonly settings: number; readonly repeats: number };
  run(setting: number, repeats: number): Lap;
}

export interface Best {
  readonly name: string;
  readonly setting: number;
  readonly seconds: number;
}

export function tolerances(from: number, to: number, perDecade: number): number[] {
  return tabulate((to - from) * perDecade + 1, (index) => Number((10 ** -(from + index / perDecade)).toPrecision(2)));
}

export const STEP_COUNTS = tabulate(90, (index) => Math.round(1000 * 1.1 ** index));

/** The entrant's fastest run that ends within the target error, if it has one. */
export function bestOf(
  { name, settings, timed, run }: Entrant,
  truth: readonly number[],
  target: number,
): Best | undefined {
  const passed: Best[] = [];
  for (const setting of settings) {
    const lap = run(setting, 1);
    const error = Math.max(...truth.map((value, index) => Math.abs(value - lap.positions[index])));
    if (!(error < target)) continue;
    passed.push({ name, setting, seconds: (timed.repeats > 1 ? run(setting, timed.repeats) : lap).seconds });
    if (passed.length === timed.settings) break;
  }
  return fastest(passed);
}

export function fastest(results: readonly (Best | undefined)[]): Best | undefined {
  return results.filter((result) => result !== undefined).sort((a, b) => a.seconds - b.seconds)[0];
}
