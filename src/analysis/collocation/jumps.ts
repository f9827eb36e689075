import type { System } from '../../compile/system';
import { SwitchFinder } from '../../solve/control/switches';

const MOST_JUMPS = 10_000;

/** The times inside the run at which the right-hand side has a jump or a kink in t. */
export function jumpsOf({ switches, settings }: System): number[] {
  const span = settings.time.value;
  const finder = switches.inTime && new SwitchFinder(switches.inTime, span);
  const jumps: number[] = [];
  let time = finder?.firstBetween(span.start, span.end);
  while (time !== undefined && time < span.end && jumps.length < MOST_JUMPS) {
    jumps.push(time);
    time = finder?.firstBetween(time, span.end);
  }
  return jumps;
}

/** An interval, cut at the jumps within it. */
export function stretchesOf(from: number, to: number, jumps: readonly number[]): [number, number][] {
  const ends = [from, ...jumps.filter((time) => time > from && time < to), to];
  return ends.slice(1).map((end, at) => [ends[at], end]);
}
