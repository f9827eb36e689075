import type { Conditions } from '../../compile/events';
import type { System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';
import { Surfaces } from '../events/surfaces';
import { Timetable } from '../events/timetable';
import type { Listener } from '../integrator/integrate';
import type { Integrator, Span } from '../integrator/integrator';
import type { StepPath } from '../integrator/step-path';
import type { Snapshot } from '../run';
import type { Times } from './sampler';
import { Stretches } from './stretches';

/** The crossings of `section:`, up to a number. They are found as events are, but leave the steps as they were. */
export interface Section {
  readonly found: readonly Snapshot[];
  readonly listener: Listener;
}

interface Sampling {
  readonly span: Span;
  sampler(times: Times, receive: (sample: Snapshot) => void): Listener;
}

export function sectionOf(conditions: Conditions, system: System, run: Sampling, most: number): Section {
  const { start, end } = run.span;
  const rough = system.roughSection();
  const isInTime = !conditions.usesState && !rough;
  const surfaces = new Surfaces(conditions, system, NO_VECTOR, isInTime, Math.sign(end - start));
  surfaces.settle(start, system.initial, 'all');
  if (isInTime) return sectionInTime(surfaces, run, most);
  const listener = new SectionInState(surfaces, most, rough && new Cuts(rough, system, run.span));
  return { found: listener.found, listener };
}

/** Its times are known ahead, so it only takes samples. */
function sectionInTime(surfaces: Surfaces, run: Sampling, most: number): Section {
  const timetable = new Timetable(surfaces, run.span, true);
  const { path } = timetable;
  const duration = Math.abs(run.span.end - run.span.start);
  const found: Snapshot[] = [];
  const times = { count: 0, next: 0, at: () => times.next };
  const expect = (time: number): void => void ([times.count, times.next] = [times.count + 1, time]);
  const findNext = (last: number): void => {
    if (found.length >= most || last === duration) return;
    // The search looks twice as far each time, so a short run of a long range reads little of it.
    let hit = timetable.nextBy(last + duration * 2 ** -40);
    for (let reach = 2 ** -39; !hit && reach <= 1; reach *= 2) hit = timetable.nextBy(last + duration * reach);
    if (hit) {
      surfaces.pass(hit, surfaces.valuesOn(path, hit.offset)[hit.index]);
      timetable.resume(hit.offset);
      expect(path.timeAt((offset = hit.offset)));
    } else if (surfaces.arriving(path, duration, (duration - last) / 16).some((one) => surfaces.acts(one))) {
      offset = duration;
      expect(run.span.end);
    }
  };
  let offset = 0;
  findNext(0);
  const listener = run.sampler(times, (sample) => {
    found.push(sample);
    findNext(offset);
  });
  return { found, listener };
}

/** Where the kinks and pulses of a condition cut each step. */
class Cuts extends Stretches {
  private ends: number[] = [];

  /** The offsets at which the stretches of the latest step end. */
  of(integrator: Integrator): readonly number[] {
    this.ends = [];
    this.look(integrator);
    return this.ends;
  }

  protected stretch(_path: StepPath, _from: number, to: number): void {
    this.ends.push(to);
  }

  protected edge(): void {}
}

class SectionInState implements Listener {
  readonly found: Snapshot[] = [];

  constructor(
    private readonly surfaces: Surfaces,
    private readonly most: number,
    private readonly cuts?: Cuts,
  ) {}

  private get isFull(): boolean {
    return this.found.length >= this.most;
  }

  allow(): number {
    return Infinity;
  }

  look(): void {}

  follow(integrator: Integrator): void {
    if (!this.isFull) this.lookInState(integrator.path!, integrator);
  }

  private record(crossing: Snapshot): void {
    if (!this.isFull) this.found.push(crossing);
  }

  private lookInState(path: StepPath, integrator: Integrator): void {
    const { surfaces } = this;
    const { length } = path;
    if (path.followsJump) this.reseat(path);
    if (this.cuts) this.cuts.of(integrator).forEach((to, at, ends) => this.search(path, ends[at - 1] ?? 0, to));
    else this.search(path, 0, length);
    if (!path.endsAtEvent && !integrator.finished) return;
    // The solution may turn back or stay on the surface, as at an impact, and has reached it all the same.
    for (const hit of surfaces.arriving(path, length, length)) {
      if (surfaces.acts(hit)) this.record({ t: integrator.time, state: integrator.state() });
      surfaces.cells.seatOnWall(hit.index, hit.wall);
    }
  }

  private search(path: StepPath, from: number, to: number): void {
    const { surfaces } = this;
    for (let hit = surfaces.first(path, from, to); hit && !this.isFull; hit = surfaces.after(hit, path, to)) {
      if (surfaces.acts(hit)) this.record(path.crossingAt(hit));
      surfaces.pass(hit, surfaces.valuesOn(path, hit.offset)[hit.index]);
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
