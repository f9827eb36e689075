import { availableParallelism } from 'node:os';
import type { SweepTask, SweptPoint } from '../../views/sweep-results';
import { sweepThrough } from '../../worker/spread';
import { sweepPicture } from '../../worker/sweep-picture';
import type { Channel } from './viewer';

const DRAW_MILLISECONDS = 150;

/** Runs one sweep over the pool, and has it drawn as the results come. */
export class Sweeper {
  readonly points: (SweptPoint | undefined)[];
  private readonly running = new AbortController();
  private nextDrawing?: NodeJS.Timeout;
  private done = 0;

  constructor(
    readonly task: SweepTask,
    private readonly channel: Channel,
  ) {
    const { signal } = this.running;
    this.points = task.values.map(() => undefined);
    this.draw();
    sweepThrough(task, Math.max(2, availableParallelism() - 1), async (input, index) => {
      const { cycle, ...point } = await channel.solvers.submit('sweepPoint', input, { signal });
      this.points[index] = point;
      this.done++;
      // Drawing takes longer the more there is of it.
      if (!signal.aborted) this.nextDrawing ??= setTimeout(() => this.draw(), DRAW_MILLISECONDS + this.done / 20);
      return cycle;
    })
      .catch((error: unknown) => signal.aborted || channel.fail(error))
      .finally(() => this.stop());
  }

  get isCutShort(): boolean {
    return this.running.signal.aborted && this.done < this.points.length;
  }

  stop(): void {
    if (this.running.signal.aborted) return;
    this.running.abort();
    this.draw();
  }

  private draw(): void {
    clearTimeout(this.nextDrawing);
    this.nextDrawing = undefined;
    const sweep = sweepPicture(this.task, this.points, !this.running.signal.aborted);
    this.channel.post([{ type: 'sweep', sweep }]);
  }
}
