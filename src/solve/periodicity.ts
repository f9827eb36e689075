import type { System } from '../compile/system';
import { failure } from '../language/diagnostic';
import type { Report } from '../methods/arguments';
import { maxDistance, maxNorm, NO_VECTOR, scattered } from '../numerics/vector';
import { brief, grouped } from '../text/numbers';

/** The multipliers are the eigenvalues of a full matrix with this many rows. */
const MOST_COMPONENTS = { orbit: 400, control: 16 };
const LOOKS = 16;
/** Of the right-hand side, the part by which it may differ a period later. */
const MISMATCH = 1e-9;

function mismatchOf({ firstOrder, initial, settings }: System): number {
  const period = settings.time.value.end;
  const [now, later] = [initial.slice(), initial.slice()];
  let [gap, size] = [0, 0];
  for (let look = 0; look < LOOKS; look++) {
    // A forcing may multiply an unknown that starts at zero.
    const y = initial.map((value, i) => value + (look % 2) * 0.1 * scattered(look + i));
    firstOrder.evaluate(period * scattered(look), y, NO_VECTOR, now);
    firstOrder.evaluate(period * (1 + scattered(look)), y, NO_VECTOR, later);
    if (!Number.isFinite(maxNorm(now))) continue;
    [gap, size] = [Math.max(gap, maxDistance(now, later)), Math.max(size, maxNorm(now))];
  }
  return gap && gap / size;
}

/** Refuses a `period:` that the system cannot have. */
export function checkPeriod(system: System, report: Report): void {
  const { range, value } = system.settings.time;
  const refuse = (code: string, message: string): void => report(failure(code, range, message));
  const most = MOST_COMPONENTS[system.control ? 'control' : 'orbit'];
  const count = system.initial.length;
  if (count > most) {
    const kind = system.control ? 'A control problem' : 'A periodic problem';
    return refuse('limit', `${kind} has at most ${most} positions, velocities and controls, not ${grouped(count)}.`);
  }
  if (!system.control && !system.firstOrder.usesTime && !system.hybrid().inTime) {
    const message =
      'period: is that of a forcing, but nothing here depends on t. To find a free oscillation, use time: with section: or shoot:.';
    return refuse('not-forced', message);
  }
  if (!(mismatchOf(system) <= MISMATCH)) {
    const message = `The equations do not repeat after ${brief(value.end)}. Give the period as a formula such as 2 pi/w, or make them repeat with mod(t, T).`;
    refuse('not-periodic', message);
  }
}
