import { replaced } from '../../compile/replace';
import type { System } from '../../compile/system';
import { type Diagnostic, failure, warningAt } from '../../language/diagnostic';
import { amplitudesOf, type FourierSeries, seriesAt } from '../../numerics/fourier-integration';
import type { Convergence } from '../../numerics/newton';
import { leastBetween } from '../../numerics/roots';
import { maxDistance, maxNorm, tabulate } from '../../numerics/vector';
import { MOST_COMPONENTS } from '../../solve/periodicity';
import type { Plan } from '../../solve/plan';
import type { RunOptions } from '../../solve/run';
import { brief } from '../../text/numbers';
import { type Nodal, type Ode, odeOf } from '../collocation/collocation';
import type { Flow } from '../collocation/elements';
import type { Cycle, Orbit, Solution, Stability } from '../findings';
import { forcedOrbit, setupOf } from '../follow/first-orbit';
import { withTrivial } from '../follow/measure';
import type { Orbits } from '../follow/orbits';
import { Mesh } from '../mesh/mesh';
import { type OnMesh, solveOnMeshes } from '../mesh/solve';
import { conclude, type Tick, tickOf, withRemarks } from '../trials';
import { MESH_TARGET } from '../two-point';
import { FIRST_NODES, fourierOrbit, isAffordable, seriesOf } from './fourier-orbit';
import { guessesFor, onePeriod } from './guesses';
import { fixedPointOf, multipliersOf, type PeriodMap, periodMapOf, scaledDistance, sizesOver } from './period-map';

/** A multiplier this near to the unit circle is on it, and one this near to 1 is 1. */
const NEAR = 1e-6;
/** A run that misses its start by this part of the orbit's size does not show the orbit. */
const OPEN = 1e-4;
/** A Fourier series is taken for the orbit if a period's map returns to it so closely. */
const CLOSED = 1e-9;
/** Above this, the largest multiplier leaves the small ones few digits. */
const SWAMPING = 1e6;
/** Below this part of the largest, a multiplier from the monodromy matrix has fewer than eight digits. */
const GRADED = 1e-5;
const HARMONICS = { positions: 8, most: 65, tolerance: 1e-11 };
export const HARMONIC_SAMPLES = 1024;

interface Found extends Convergence {
  readonly start: Float64Array;
  /** Present if the Fourier nodes resolve the orbit. */
  readonly values?: Nodal;
}

/** The nodes may miss a high harmonic or a pulse, which the steps of a period's map do not. */
function closes(flow: Flow | undefined, start: Float64Array, sizes: Float64Array): boolean {
  const growth = flow ? Math.hypot(...multipliersOf(flow)[0]) : Infinity;
  return !flow || scaledDistance(flow.state, start, sizes) <= CLOSED * Math.max(1, growth);
}

/** An orbit too rough for its Fourier series, as under a forcing with jumps, is finished by shooting. */
function search(system: System, ode: Ode, map: PeriodMap, tick: Tick, last?: Nodal): Found {
  const { inTime, inState } = system.switches;
  const period = system.settings.time.value.end;
  let best: Found | undefined;
  for (const guess of guessesFor(system, ode, tick, last)) {
    const smooth = isAffordable(ode, FIRST_NODES) && !system.jumps ? fourierOrbit(ode, period, guess, tick) : undefined;
    const [start] = smooth?.converged ? smooth.values : guess;
    const sizes = sizesOver(system, start, tick);
    if (smooth?.isResolved && !inTime && !inState && closes(map(start), start, sizes)) return { ...smooth, start };
    const rough = fixedPointOf(map, start, sizes);
    if (rough.converged) return rough;
    if (!best || rough.residual < best.residual) best = rough;
  }
  return best!;
}

export function stabilityOf([largest]: Orbit['multipliers']): Stability {
  const growth = Math.hypot(...largest) - 1;
  return Math.abs(growth) <= NEAR ? 'neutral' : growth < 0 ? 'stable' : 'unstable';
}

/** The greatest value of a series times a sign, near the greatest of its samples. */
function peakOf(series: FourierSeries, samples: readonly number[], sign: number): number {
  const at = samples.reduce((best, value, j) => (sign * value > sign * samples[best] ? j : best), 0);
  const [from, to] = [at - 1, at + 1].map((j) => (2 * Math.PI * j) / samples.length);
  return -leastBetween((x) => -sign * seriesAt(series, x), from, to).y;
}

export function shapeOf(system: System, values: Nodal): Pick<Orbit, 'harmonics' | 'amplitude'> {
  const positions = tabulate(system.size, (component) => {
    const [series, samples] = [seriesOf(values, component), values.map((y) => y[component])];
    const swing = peakOf(series, samples, 1) + peakOf(series, samples, -1);
    return { component, swing, amplitudes: amplitudesOf(series).slice(0, HARMONICS.most) };
  }).sort((a, b) => b.swing - a.swing);
  const widest = positions.slice(0, HARMONICS.positions).sort((a, b) => a.component - b.component);
  return {
    harmonics: widest.map(({ component, amplitudes }) => ({ name: system.componentName(component), amplitudes })),
    amplitude: positions[0].swing / 2,
  };
}

function notFound({ settings }: System, { iterations, residual }: Found): Diagnostic {
  const reached = Number.isFinite(residual)
    ? `After ${iterations} of Newton's iterations the best attempt, which is shown, still misses its start by ${brief(residual, 2)}.`
    : 'No run from near the initial values gets through one period.';
  const message = `No periodic solution was found. ${reached} Try other initial values; at an undamped resonance there is no solution.`;
  return failure('not-converged', settings.time.range, message);
}

/** The start of the periodic solution that `periodicSolution` finds, if it finds one. */
export function periodicStart(system: System, tick: Tick): Float64Array | undefined {
  const ode = odeOf(system.firstOrder, 0, system.initial);
  const found = search(system, ode, periodMapOf(system, ode, tick), tick);
  return found.converged ? found.start : undefined;
}

/** An orbit on a mesh, where the multipliers keep their digits and a pendulum may go round. */
function onMesh(system: System, start: Float64Array, tick: Tick, values?: Nodal): OnMesh | undefined {
  if (system.jumps || system.switches.inState || start.length > MOST_COMPONENTS) return undefined;
  const search = { course: { from: 0, to: 0, systemAt: () => system, tick }, value: 0, target: MESH_TARGET };
  if (!values) return forcedOrbit(system, search, start);
  const series = tabulate(start.length, (component) => seriesOf(values, component));
  const mesh = Mesh.even(16);
  const guess = mesh.sample((s) => series.map((one) => seriesAt(one, 2 * Math.PI * s)), start.length, [0]);
  const family = { ...search, size: start.length, laps: 1, winding: new Float64Array(start.length), held: [] };
  return solveOnMeshes(setupOf(family, 0), mesh, guess, { target: MESH_TARGET, tick });
}

/** The solution of a forced system that has the period of the file, stable or not, near the initial values. */
export function periodicSolution(given: Plan, options: RunOptions, last?: Cycle): Solution {
  const started = performance.now();
  const tick = tickOf(options);
  const carried = last?.[0].length === given.system.initial.length ? last : undefined;
  const guessed = carried ? replaced(given.system, { initial: carried[0] }) : given.system;
  const ode = odeOf(guessed.firstOrder, 0, guessed.initial);
  const map = periodMapOf(guessed, ode, tick);
  const plain = search(guessed, ode, map, tick, carried);
  const rotating = plain.converged ? undefined : onMesh(guessed, guessed.initial, tick);
  const winding = (rotating?.collocation as Orbits | undefined)?.family.winding;
  const found = winding?.some((turn) => turn !== 0)
    ? { ...plain, converged: true, start: rotating!.collocation.valueAt(rotating!.x, 0) }
    : plain;

  const system = replaced(given.system, { initial: found.start });
  const plan = { ...given, system };
  const { range } = system.settings.time;
  const flow = found.converged ? map(found.start) : undefined;
  const values = flow && (found.values ?? onePeriod(system, HARMONIC_SAMPLES, HARMONICS.tolerance, tick)?.slice(0, -1));
  const fail = (why: Diagnostic): Solution => ({
    plan,
    run: conclude(plan, options, { started, remarks: [why] }),
    findings: { start: found.start },
  });
  if (!found.converged) return fail(notFound(system, found));
  if (!flow || !values) {
    const message = 'A periodic solution starts here, but it is too unstable or too stiff to be followed for a period.';
    return fail(failure('not-converged', range, message));
  }
  const rough = multipliersOf(flow);
  // The product of a period's transfer matrices loses whatever is far below its largest eigenvalue.
  const isGraded = Math.hypot(...rough.at(-1)!) < GRADED * Math.max(1, Math.hypot(...rough[0]));
  const meshed = isGraded && !last ? onMesh(system, found.start, tick, found.values) : undefined;
  const orbits =
    meshed && scaledDistance(meshed.x.subarray(0, found.start.length), found.start, meshed.collocation.scales) < OPEN
      ? (meshed.collocation as Orbits)
      : undefined;
  const exact = orbits?.floquet(meshed!.x)?.values;
  const multipliers = exact ? withTrivial(orbits!.family, exact) : rough;
  const isDegenerate = multipliers.some(([real, imaginary]) => Math.hypot(real - 1, imaginary) <= NEAR);
  // At a resonance a huge free oscillation closes to within its own rounding, whatever the forcing adds to it.
  if (isDegenerate && maxNorm(found.start) > 1e6 * Math.max(1, maxNorm(guessed.initial))) {
    const message = 'There is no periodic solution: the forcing is in resonance with an undamped mode.';
    const run = conclude(given, options, { started, remarks: [failure('not-converged', range, message)] });
    return { plan: given, run, findings: {} };
  }

  const run = conclude(plan, options, { started, remarks: [] });
  const gap = maxDistance(
    run.end.state,
    found === plain ? found.start : found.start.map((value, i) => value + winding![i]),
  );
  const remarks: Diagnostic[] = [];
  if (isDegenerate) {
    const message = 'A Floquet multiplier is 1, so this periodic solution may be one of a family, or lie at a fold.';
    remarks.push(warningAt('not-isolated', range, message));
  }
  const growth = Math.hypot(...multipliers[0]);
  if (multipliers.length > 1 && growth > SWAMPING && !exact) {
    const message = `Beside a multiplier of ${brief(growth, 2)}, those below about ${brief(growth * 1e-13, 1)} are only rounding.`;
    remarks.push(warningAt('multipliers-swamped', range, message));
  }
  if (run.finished && gap > OPEN * Math.max(1e-80, ...values.map((y) => maxNorm(y)))) {
    const message = `The run from the orbit's start misses it by ${brief(gap, 2)} a period later, as its errors grow by up to ${brief(growth, 2)}. The start and the multipliers do not depend on this run.`;
    remarks.push(warningAt('orbit-not-closed', range, message));
  }
  const nodes = found.values?.length;
  const orbit = {
    period: system.settings.time.value.end,
    multipliers,
    logMultipliers: exact?.map(({ log }) => log),
    stability: stabilityOf(multipliers),
    ...shapeOf(system, values),
    nodes,
    gap,
  };
  return { plan, run: withRemarks(run, remarks), findings: { orbit, start: found.start }, cycle: values };
}
