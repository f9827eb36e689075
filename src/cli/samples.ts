import type { Solution } from '../analysis/findings';
import { namedState } from '../compile/state';
import type { System } from '../compile/system';
import { tabulate } from '../numerics/vector';
import type { Snapshot } from '../solve/run';
import { CsvWriter } from '../views/csv';
import { samples } from '../views/samples';
import { seriesCount, seriesName, seriesReader } from '../views/series';
import { UsageError } from './arguments';
import { rounded } from './figures';
import { formatTable, whileRead } from './output';

/** The value of `--at`. */
export function timesIn(list: string | undefined, { settings }: System): number[] | undefined {
  const { start, end } = settings.time.value;
  return list?.split(',').map((word) => {
    const time = Number(word.trim() || NaN);
    if (!Number.isFinite(time)) throw new UsageError(`--at needs numbers with commas between them, not "${word}".`);
    // A period that is still to be found has no end yet.
    if (!settings.hasFreePeriod && (time - start) * (end - time) < 0)
      throw new UsageError(`--at ${word.trim()} lies outside the time, which is ${start} .. ${end}.`);
    return time;
  });
}

/** The number of series in a row: the state, any controls, and perhaps what `plot:` draws. */
export function columnsOf({ plan: { system }, findings }: Solution, withQuantities: boolean): number {
  return withQuantities ? seriesCount(system) : system.initial.length + (findings.policy?.controls.length ?? 0);
}

/** Some samples, or a number of equally spaced ones. */
export function printSamples({ plan, run }: Solution, columns: number, rows: readonly Snapshot[] | number): void {
  whileRead((printLine) => {
    const csv = new CsvWriter(plan.system, columns, printLine);
    if (typeof rows === 'number') samples(plan, run, rows, (sample) => csv.add(sample));
    else for (const sample of rows) csv.add(sample);
    csv.flush();
  });
}

export function samplesAsTable(system: System, rows: readonly Snapshot[], columns: number): string {
  const series = tabulate(columns, (index) => index);
  const read = seriesReader(system, series);
  return formatTable([
    [system.settings.variable, ...series.map((one) => seriesName(system, one))],
    ...rows.map(({ t, state }) => [t, ...read(t, state)].map((value) => rounded(value, 12))),
  ]);
}

export function sampleAsJson(system: System, sample: Snapshot, columns: number): object {
  const others = tabulate(columns - system.initial.length, (at) => system.initial.length + at);
  const values = seriesReader(system, others)(sample.t, sample.state);
  return Object.fromEntries([
    ...others.map((one, at) => [seriesName(system, one), values[at]]),
    ...namedState(system, sample),
  ]);
}
