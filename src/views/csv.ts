import type { System } from '../compile/system';
import { tabulate } from '../numerics/vector';
import type { Snapshot } from '../solve/run';
import { csvLine } from '../text/csv';
import { seriesName, seriesReader } from './series';

const BATCH_LENGTH = 1 << 16;

/** Writes a row for each sample as it comes: the time, then the first `count` series, at full precision. */
export class CsvWriter {
  private readonly read: ReturnType<typeof seriesReader>;
  private batch: string;

  constructor(
    system: System,
    count: number,
    private readonly printLines: (lines: string) => void,
  ) {
    const series = tabulate(count, (index) => index);
    this.read = seriesReader(system, series);
    this.batch = csvLine([system.settings.variable, ...series.map((one) => seriesName(system, one))]);
  }

  add({ t, state }: Snapshot): void {
    if (this.batch.length > BATCH_LENGTH) this.flush();
    this.batch += `${this.batch && '\n'}${t},${this.read(t, state).join(',')}`;
  }

  flush(): void {
    this.printLines(this.batch);
    this.batch = '';
  }
}
