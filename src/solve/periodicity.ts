import type { System } from '../compile/system';
import { failure } from '../language/diagnostic';
import type { Report } from '../methods/arguments';
import { maxDistance, maxNorm, NO_VECTOR, scattered } from '../numerics/vector';
import { brief, grouped } from '../text/numbers';
import { counted } from '../text/words';

/** The multipliers are the eigenvalues of a full matrix with this many rows. */
const MOST = { orbit: 400, control: 16, equilibrium: 400 };
/** On a mesh, each interval has a full matrix of six times as many. */
export const MOST_COMPONENTS = 40;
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
  const { hasFreePeriod } = system.settings;
  const most = hasFreePeriod || system.follow ? MOST_COMPONENTS : MOST[system.control ? 'control' : 'orbit'];
  const count = system.initial.length;
  if (count > most) {
    const kind = system.control ? 'A control problem' : 'A periodic problem';
    return refuse('limit', `${kind} has at most ${most} positions, velocities and controls, not ${grouped(count)}.`);
  }
  const isForced = system.firstOrder.usesTime || system.hybrid().inTime;
  if (hasFreePeriod) {
    if (isForced)
      refuse(
        'not-autonomous',
        'period: auto is for equations without t. Give the period of the forcing, such as 2 pi/w.',
      );
    return;
  }
  if (!system.control && !isForced) {
    const message =
      'period: is that of a forcing, but nothing here depends on t. To find a free oscillation, write period: auto.';
    return refuse('not-forced', message);
  }
  if (!(mismatchOf(system) <= MISMATCH)) {
    const message = `The equations do not repeat after ${brief(value.end)}. Give the period as a formula such as 2 pi/w, or make them repeat with mod(t, T).`;
    refuse('not-periodic', message);
  }
}

/** Refuses a `follow:`, a `lyapunov:` or a two-point problem that the system cannot have. */
export function checkSearches(system: System, report: Report): void {
  const { follow, twoPoint, settings, initial, jumps, watched } = system;
  const { lyapunov, isPeriodic } = settings;
  const range = follow?.range ?? lyapunov?.range ?? (twoPoint && settings.time.range);
  if (!range) return;
  const refuse = (code: string, message: string): void => report(failure(code, range, message));
  const what = follow ? 'follow:' : lyapunov ? 'lyapunov:' : 'A two-point problem';
  const most = twoPoint ? MOST_COMPONENTS : follow ? MOST.equilibrium : Infinity;
  if (jumps)
    refuse(
      'not-smooth',
      `${what} cannot pass through when: or dirac.${follow ? ' Use sweep: with period: instead.' : twoPoint ? ' Use shoot: instead.' : ''}`,
    );
  else if (initial.length > most)
    refuse('limit', `${what} takes at most ${most} positions and velocities, not ${grouped(initial.length)}.`);
  else if (lyapunov && lyapunov.value > initial.length)
    refuse(
      'bad-setting',
      `This system has ${counted(initial.length, 'exponent')}. The time is not counted as a state.`,
    );
  else if (follow && !isPeriodic && system.firstOrder.usesTime)
    refuse(
      'not-autonomous',
      'These equations depend on t, so they have no equilibrium. To follow a periodic solution, add period:.',
    );
  else if (
    follow?.value === undefined &&
    follow &&
    !(settings.hasFreePeriod && watched.invariants.includes(follow.name))
  ) {
    refuse(
      'bad-setting',
      settings.hasFreePeriod
        ? `There is no ${follow.name} to follow. ${system.whyNoEnergy ?? ''}`
        : `To follow ${follow.name} along a family of orbits, add period: auto.`,
    );
  }
}
