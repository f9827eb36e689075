import type { Conditions } from '../../compile/events';
import type { System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';
import { Surfaces } from '../events/surfaces';
import { Timetable } from '../events/timetable';
import { type Listener, stepsUntil } from '../integrator/integrate';
import type { Integrator, Span } from '../integrator/integrator';
import type { StepPath } from '../integrator/step-path';
import type { Snapshot } from '../run';

/** Records the crossings of `section:`. They are found as events are, but leave the steps as they were. */
export class Section implements Listener {
  readonly found: Snapshot[] = [];
  private readonly surfaces: Surfaces;
  private readonly timetable?: Timetable;

  constructor(
    conditions: Conditions,
    system: System,
    private readonly span: Span,
    private readonly most: number,
  ) {
    const isInTime = !conditions.usesState;
    this.surfaces = new Surfaces(conditions, system, NO_VECTOR, isInTime, Math.sign(span.end - span.start));
    this.surfaces.settle(span.start, system.initial, 'all');
    this.timetable = isInTime ? new Timetable(this.surfaces, span, true) : undefined;
  }

  get isFull(): boolean {
    return this.found.length >= this.most;
  }

  allow(integrator: Integrator, step: number): number {
    const { timetable, span } = this;
    if (this.isFull) return Infinity;
    if (!timetable) return 1;
    const duration = Math.abs(span.end - span.start);
    const next = timetable.nextBy(duration)?.offset ?? duration;
    return Math.max(1, stepsUntil(integrator, step, timetable.path.timeAt(next)) - 1);
  }

  look(integrator: Integrator): void {
    const path = integrator.path!;
    if (this.timetable) this.lookInTime(this.timetable, path, integrator.elapsed);
    else if (!this.isFull) this.lookInState(path, integrator);
  }

  finish(integrator: Integrator): void {
    const { timetable, surfaces } = this;
    if (!timetable || !integrator.finished) return;
    const arriving = surfaces.arriving(timetable.path, integrator.elapsed, integrator.path!.length);
    if (arriving.some((hit) => surfaces.acts(hit))) this.record({ t: integrator.time, state: integrator.state() });
  }

  private record(crossing: Snapshot): void {
    if (!this.isFull) this.found.push(crossing);
  }

  private lookInTime(timetable: Timetable, path: StepPath, elapsed: number): void {
    const { surfaces } = this;
    for (
      let hit = timetable.nextBy(elapsed);
      hit && hit.offset <= elapsed && !this.isFull;
      hit = timetable.nextBy(elapsed)
    ) {
      const offset = Math.max(0, hit.offset - path.elapsed);
      this.record({ t: timetable.path.timeAt(hit.offset), state: path.exactlyAt(offset) });
      surfaces.pass(hit, surfaces.valuesOn(timetable.path, hit.offset)[hit.index]);
      timetable.resume(hit.offset);
    }
  }

  private lookInState(path: StepPath, integrator: Integrator): void {
    const { surfaces } = this;
    const { length } = path;
    if (path.followsJump) this.reseat(path);
    for (
      let hit = surfaces.first(path, 0, length);
      hit && !this.isFull;
      hit = surfaces.first(path, hit.offset, length)
    ) {
      if (surfaces.acts(hit)) this.record(path.crossingAt(hit));
      surfaces.pass(hit, surfaces.valuesOn(path, hit.offset)[hit.index]);
    }
    if (!path.endsAtEvent && !integrator.finished) return;
    // The solution may turn back or stay on the surface, as at an impact, and has reached it all the same.
    for (const hit of surfaces.arriving(path, length, length)) {
      if (surfaces.acts(hit)) this.record({ t: integrator.time, state: integrator.state() });
      surfaces.cells.seatOnWall(hit.index, hit.wall);
    }
  }

  /** A jump over the surface is no crossing. */
  private reseat(path: StepPath): void {
    const { cells } = this.surfaces;
    const [value] = this.surfaces.valuesOn(path, 0);
    this.surfaces.slack.moveTo(path, 0);
    if (!cells.holds(0, value, 8 * this.surfaces.slack.of(0, 0))) cells.seat(0, value);
  }
}
