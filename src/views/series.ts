import type { System } from '../compile/system';
import type { Snapshot } from '../solve/run';
import type { Series } from './types';

export function seriesCount({ initial, quantities }: System): number {
  return initial.length + quantities.names.length;
}

/** As a file would write it: `q[2]`, `q[2]'`, or the text of a quantity. */
export function seriesName(system: System, series: Series): string {
  const { size, initial, quantities } = system;
  if (series < size) return system.componentName(series);
  return series < initial.length
    ? `${system.componentName(series - size)}'`
    : quantities.names[series - initial.length];
}

/** Gives the values of some series at a state, in a vector that the next call overwrites. */
export function seriesReader(
  system: System,
  series: readonly Series[],
): (time: number, state: Float64Array) => Float64Array {
  const { size, initial } = system;
  const code = series.some((one) => one >= initial.length) ? system.quantities.values() : undefined;
  const quantities = new Float64Array(code?.outputs ?? 0);
  const values = new Float64Array(series.length);
  return (time, state) => {
    code?.evaluate(time, state, state.subarray(size), quantities);
    for (let at = 0; at < series.length; at++) {
      values[at] = series[at] < initial.length ? state[series[at]] : quantities[series[at] - initial.length];
    }
    return values;
  };
}

/** For each series, its values at the snapshots. */
export function valuesAt(system: System, snapshots: readonly Snapshot[], series: readonly Series[]): Float64Array[] {
  const read = seriesReader(system, series);
  const columns = series.map(() => new Float64Array(snapshots.length));
  snapshots.forEach(({ t, state }, row) => read(t, state).forEach((value, column) => (columns[column][row] = value)));
  return columns;
}
