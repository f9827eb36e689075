import type { System } from '../../compile/system';
import { Surfaces } from '../../solve/events/surfaces';
import { Timetable } from '../../solve/events/timetable';

const MOST_JUMPS = 10_000;

/** The times inside the run at which the right-hand side has a jump or a kink in t, and if asked those around a smooth pulse. */
export function jumpsOf(system: System, withLandmarks = false): number[] {
  const span = system.settings.time.value;
  const { inTime, modes } = system.hybrid();
  if (!inTime) return [];
  const surfaces = new Surfaces(inTime, system, modes, true, 1);
  const timetable = new Timetable(surfaces, span, false);
  const jumps: number[] = [];
  surfaces.settleAll(span.start, system.initial);
  for (let hit; jumps.length < MOST_JUMPS && (hit = timetable.nextBy(span.end - span.start));) {
    const time = span.start + hit.offset;
    const isNew = time - (jumps.at(-1) ?? span.start) > 8 * Number.EPSILON * span.end;
    if (isNew && (withLandmarks || surfaces.cells.roles[hit.index].kind === 'switch')) jumps.push(time);
    surfaces.pass(hit, surfaces.valuesAt(time, system.initial)[hit.index]);
    timetable.resume(hit.offset);
  }
  return jumps;
}

/** An interval, cut at the jumps within it. */
export function stretchesOf(from: number, to: number, jumps: readonly number[]): [number, number][] {
  const ends = [from, ...jumps.filter((time) => time > from && time < to), to];
  return ends.slice(1).map((end, at) => [ends[at], end]);
}
