import type { Plot, Trace } from '../solve/run';

/** What is a tenth of the plot's height can still be read. What is a hundredth cannot. */
const [ROOM, DWARFED] = [10, 100];

function escapeOf({ t, min, max }: Trace): number | undefined {
  let largest = 0;
  const sizes = max.map((top, at) => (largest = Math.max(largest, top, -min[at])));
  const sizeAt = (share: number): number =>
    sizes[t.findLastIndex((time) => (time - t[0]) / (t[t.length - 1] - t[0]) <= share)];
  // A singularity leaves the first half of the time at a size of its own. Exponential growth has only its start.
  const usual = sizeAt(1 / 2) > DWARFED * sizeAt(1 / 4) ? sizes.find((size) => size > 0)! : sizeAt(1 / 2);
  return usual > 0 && largest > DWARFED * usual ? t[sizes.findIndex((size) => size > ROOM * usual) - 1] : undefined;
}

/** The time from which a solution dwarfs what it was before, if it does. */
export function escapeTime({ solution }: Plot): number | undefined {
  const start = solution[0]?.t[0];
  const times = solution.flatMap((trace) => escapeOf(trace) ?? []);
  return times.sort((a, b) => Math.abs(a - start) - Math.abs(b - start))[0];
}
