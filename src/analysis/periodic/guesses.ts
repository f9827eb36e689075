import { replaced } from '../../compile/replace';
import type { System } from '../../compile/system';
import { tabulate } from '../../numerics/vector';
import type { Nodal, Ode } from '../collocation/collocation';
import { type Tick, statesAt } from '../trials';
import { defectOf, FIRST_NODES, isAffordable } from './fourier-orbit';

const TOLERANCE = 1e-6;
/** The periods of each transient that is waited out when Newton's method has failed. */
const TRANSIENTS = [20, 200];

/** States at equally spaced times of one period, the end included. Nothing if the run stops. */
export function onePeriod(system: System, nodes: number, tolerance: number, tick: Tick): Nodal | undefined {
  const period = system.settings.time.value.end;
  const times = tabulate(nodes + 1, (j) => (j === nodes ? period : (j * period) / nodes));
  const states = statesAt(system, times, tolerance, tick);
  return states.length > nodes ? states : undefined;
}

/** One period of a run, bent so that it closes. */
function closedRun(system: System, tick: Tick): Nodal | undefined {
  const states = onePeriod(system, FIRST_NODES, TOLERANCE, tick);
  const gap = states?.[FIRST_NODES].map((value, i) => value - states[0][i]);
  return states?.slice(0, -1).map((y, j) => y.map((value, i) => value - (gap![i] * j) / FIRST_NODES));
}

/** The sinusoid through the initial position and velocity. A first-order unknown stays where it is. */
function singleHarmonic({ initial, size, settings }: System): Nodal {
  const frequency = (2 * Math.PI) / settings.time.value.end;
  return tabulate(FIRST_NODES, (j) => {
    const angle = (2 * Math.PI * j) / FIRST_NODES;
    const y = initial.slice();
    for (let i = 0; size + i < initial.length; i++) {
      y[i] = initial[i] * Math.cos(angle) + (initial[size + i] / frequency) * Math.sin(angle);
      y[size + i] = initial[size + i] * Math.cos(angle) - initial[i] * frequency * Math.sin(angle);
    }
    return y;
  });
}

/** The last orbit of a sweep, orbits through the initial values by their promise, and those that a transient leads to. */
export function* guessesFor(system: System, ode: Ode, tick: Tick, last?: Nodal): Generator<Nodal> {
  if (last) yield tabulate(FIRST_NODES, (j) => last[(j * last.length) / FIRST_NODES]);
  const period = system.settings.time.value.end;
  const near = [closedRun(system, tick), singleHarmonic(system), tabulate(FIRST_NODES, () => system.initial)];
  const ranked = near
    .filter((values) => values !== undefined)
    .map((values) => ({ values, defect: isAffordable(ode, FIRST_NODES) ? defectOf(ode, period, values) : 0 }))
    .sort((a, b) => a.defect - b.defect);
  for (const { values } of ranked) yield values;
  for (const periods of TRANSIENTS) {
    const [late] = statesAt(system, [periods * period], TOLERANCE, tick);
    const values = late && closedRun(replaced(system, { initial: late }), tick);
    if (!values) return;
    yield values;
  }
}
