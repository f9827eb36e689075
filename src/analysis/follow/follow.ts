import type { Following, System } from '../../compile/system';
import { warningAt } from '../../language/diagnostic';
import type { Plan } from '../../solve/plan';
import type { RunOptions } from '../../solve/run';
import { brief } from '../../text/numbers';
import type { Solution } from '../findings';
import { variantsOf } from '../mesh/boundary-problem';
import { planThrough, runAlong } from '../mesh/shown';
import { periodicStart } from '../periodic/periodic';
import { conclude, tickOf } from '../trials';
import { unsolved } from '../unsolved';
import { continueBranch } from './continuation';
import { BRANCH_TARGET, DiagramBuilder } from './diagram';
import { Equilibria } from './equilibria';
import { type BranchPoint, type Course, parameterAxis, parameterOf, pointNear, slopeOf } from './family';
import { forcedOrbit, freeOrbit, stepsFrom } from './first-orbit';
import { Orbits, watchedValues } from './orbits';
import { type Diagram, ENDINGS } from './types';

export interface FollowOptions extends RunOptions {
  /** Receives what has been found so far, a few times a second. */
  readonly onPartialDiagram?: (diagram: Diagram) => void;
}

const PARTIAL_MILLISECONDS = 150;
const MOST_RESCALINGS = 8;
const PATIENT = { iterations: 40 };

/** By Newton's method from the initial values, or else from where a run leads. */
function equilibriumOf(system: System, course: Course, value: number): Float64Array | undefined {
  const starts = function* (): Generator<Float64Array> {
    yield system.initial;
    for (const end of [1, 1e2, 1e4, 1e7]) {
      const { t, state } = stepsFrom(system, system.initial, end, course.tick).at(-1)!;
      if (t < end) return;
      yield state;
    }
  };
  for (const start of starts()) {
    // From far out, Newton's method seems to converge on the scale of its start. So it is begun again on its own.
    let guess: Float64Array | undefined = Float64Array.of(...start, value);
    for (let round = 0; guess && round < MOST_RESCALINGS; round++) {
      const equations: Equilibria = new Equilibria(course, guess);
      guess = pointNear(equations, guess, parameterAxis(equations), PATIENT)?.x;
      const shares = guess?.subarray(0, -1).map((part, i) => Math.abs(part) / equations.units[i]);
      if (guess && (round === MOST_RESCALINGS - 1 || shares!.every((share) => share > 1e-3 || share < 1e-12)))
        return guess;
    }
  }
  return undefined;
}

/** The solution that the file starts on, with its tangent towards the end of the range. */
function firstPoint(given: Plan, course: Course, value: number, followed: number | undefined): BranchPoint | undefined {
  const { system } = given;
  const { isPeriodic, hasFreePeriod } = system.settings;
  const search = { course, value, target: BRANCH_TARGET, followed };
  const known = (): Float64Array | undefined => periodicStart(system, course.tick);
  const orbit = hasFreePeriod
    ? freeOrbit(system, search)
    : isPeriodic
      ? forcedOrbit(system, search, known())
      : undefined;
  const x = isPeriodic ? orbit?.x : equilibriumOf(system, course, value);
  if (!x) return undefined;
  const equations = orbit
    ? (orbit.collocation as Orbits)
    : new Equilibria(
        course,
        x,
        system.initial.map((start, i) => Math.max(Math.abs(x[i]), 1e-3 * Math.abs(start))),
      );
  const point = pointNear(equations, x, parameterAxis(equations, Math.sign(course.to - course.from)), PATIENT);
  if (point) point.x[x.length - 1] = value;
  return point;
}

/** From a point outside the range to its nearer end. */
function intoRange(first: BranchPoint, { from, to, tick }: Course): BranchPoint | undefined {
  const value = parameterOf(first);
  const end = Math.max(Math.min(from, to), Math.min(Math.max(from, to), value));
  if (end === value) return first;
  const turned = (point: BranchPoint, sign: number): BranchPoint => ({
    ...point,
    tangent: point.tangent.map((part) => part * Math.sign(sign * slopeOf(point))),
  });
  let last = first;
  const observer = {
    onPoint: (point: BranchPoint) => void (last = point),
    onMark: () => undefined,
    onDoubt: () => undefined,
  };
  const beyond = value - 10 * (end - value) - Math.sign(end - value) * Math.abs(to - from);
  continueBranch(turned(first, end - value), end > value ? [beyond, end] : [end, beyond], observer, tick);
  return parameterOf(last) === end ? turned(last, to - from) : undefined;
}

export function follow(given: Plan, asked: Following, options: FollowOptions): Solution {
  const started = performance.now();
  const { system } = given;
  const { name, from, to, range } = asked;
  const followed = asked.value === undefined ? system.watched.invariants.indexOf(name) : undefined;
  const value = asked.value ?? watchedValues(system, system.initial)[followed!];
  const reportProgress = tickOf(options);
  let shownAt = performance.now();
  const tick = (): void => {
    reportProgress();
    if (!options.onPartialDiagram || performance.now() < shownAt + PARTIAL_MILLISECONDS) return;
    options.onPartialDiagram(builder.diagram());
    shownAt = performance.now();
  };
  const course = { from, to, tick, systemAt: followed === undefined ? variantsOf(system, name) : () => system };
  const builder = new DiagramBuilder(system, course, followed !== undefined);
  const fail = (message: string): Solution => unsolved(given, options, started, range, message);

  const own = firstPoint(given, course, value, followed);
  const what = system.settings.isPeriodic ? 'periodic solution' : 'equilibrium';
  if (!own) {
    const cause =
      followed === undefined
        ? 'Try other initial values, or start from another value.'
        : `Check that ${name} is conserved, and try other initial values.`;
    return fail(`No ${what} was found near the initial values at ${name} = ${brief(value)}. ${cause}`);
  }
  const first = intoRange(own, course);
  if (!first)
    return fail(`The ${what} at ${name} = ${brief(value)} does not lead into the range. Start from a value within it.`);
  builder.explore(first);

  const diagram = builder.diagram();
  const stops = diagram.branches.flatMap(({ ends, points }) =>
    ends.flatMap((ending, side) =>
      ending === 'no-convergence' || ending === 'too-long'
        ? `A branch ends at ${name} = ${brief(points.at(-side)!.value)}: ${ENDINGS[ending]}.`
        : [],
    ),
  );
  const remarks = [
    ...[...new Set(stops)].map((message) => warningAt('branch-ended', range, message)),
    ...builder.remarks.map((message) => warningAt('marks-missing', range, message)),
    ...(system.switches.inState ? [warningAt('not-smooth', range, NOT_SMOOTH)] : []),
  ];
  // The run that is shown is the file's own solution.
  if (own.equations instanceof Orbits) {
    return runAlong(
      given,
      { collocation: own.equations, x: own.x },
      undefined,
      { diagram, period: own.equations.periodOf(own.x) },
      { ...options, skipError: true },
      { started, remarks },
    );
  }
  const fastest = Math.max(...(own.exponents ?? []).map(({ growth, angle }) => Math.hypot(growth, angle)));
  const findings = {
    diagram,
    start: own.x.slice(0, -1),
    period: Number((fastest > 0 ? 1 / fastest : 1).toPrecision(1)),
  };
  const plan = planThrough(given, findings);
  return { plan, run: conclude(plan, { ...options, skipError: true }, { started, remarks }), findings };
}

export const NOT_SMOOTH =
  'The force has a kink or a jump in the state. A kink costs some digits; what a jump does to nearby solutions is left out of their stability.';
