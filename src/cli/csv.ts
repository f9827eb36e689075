import type { System } from '../compile/system';
import type { Snapshot } from '../solve/run';

const BATCH_LENGTH = 1 << 16;

function field(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Writes a row for each sample as it comes: the time, the positions, then the velocities, at full precision. */
export class CsvWriter {
  private batch: string;

  constructor(
    system: System,
    private readonly printLines: (lines: string) => void,
  ) {
    const names = Array.from(system.initial, (_value, at) =>
      at < system.size ? system.componentName(at) : `${system.componentName(at - system.size)}'`,
    );
    this.batch = ['t', ...names].map(field).join(',');
  }

  add({ t, state }: Snapshot): void {
    if (this.batch.length > BATCH_LENGTH) this.flush();
    this.batch += `${this.batch && '\n'}${t},${state.join(',')}`;
  }

  flush(): void {
    this.printLines(this.batch);
    this.batch = '';
  }
}
