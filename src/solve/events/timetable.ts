import { type Path, timePath } from './path';
import type { Surfaces } from './surfaces';
import type { Hit } from './watcher';

/** Finds the events that depend on the time alone, ahead of the steps. Its offsets count from the start of the run. */
export class Timetable {
  readonly path: Path;
  private next?: Hit;
  /** There is no event before this, and the next search looks so far beyond it. */
  private clear = 0;
  private reach = 0;

  /** With `skips`, a crossing that is no event does not end a step. No mode may change then. */
  constructor(
    readonly surfaces: Surfaces,
    { start, end }: { readonly start: number; readonly end: number },
    private readonly skips: boolean,
    private readonly duration = Math.abs(end - start),
  ) {
    this.path = timePath(start, Math.sign(end - start));
  }

  /** The next hit, if it is not much later than `until`. */
  nextBy(until: number): Hit | undefined {
    const { surfaces, path } = this;
    while (!this.next && this.clear < Math.min(until, this.duration)) {
      const from = this.clear;
      const to = Math.min(this.duration, Math.max(from + this.reach, from + 2 * (until - from)));
      this.next = this.skips ? surfaces.firstEvent(path, from, to) : surfaces.first(path, from, to);
      surfaces.cells.commit();
      this.clear = this.next?.offset ?? to;
      this.reach = 2 * (this.clear - from);
    }
    return this.next;
  }

  /** The run stands here, at an event. A condition may read a mode that has changed, so the search begins again. */
  resume(elapsed: number): void {
    if (this.skips && this.clear > elapsed) return;
    this.next = undefined;
    this.clear = elapsed;
  }
}
