import type { ControlProblem } from '../../compile/system';
import { warningAt, type Diagnostic, failure } from '../../language/diagnostic';
import { maxDistance, tabulate } from '../../numerics/vector';
import type { Plan } from '../../solve/plan';
import type { RunOptions } from '../../solve/run';
import type { Correction } from '../../solve/tuning';
import { brief } from '../../text/numbers';
import type { Policy, Solution } from '../findings';
import { conclude, type Tick, tickOf } from '../trials';
import { type Candidate, Corrector, endsOf, merged } from './corrector';
import { bangBang } from './edges';
import { equalPieces, type Piece, Plant } from './plant';
import { CELLS, Predictor } from './predictor';
import { integratedGoals } from './verify';

/** A periodic problem has local minima, so the search starts from a wave in each of these phases. */
const PHASES = [0, 1 / 2, 1 / 4, 3 / 4];
/** Predictions this close lead to the same optimum. */
const ALIKE = 0.2;
/** A control between its bounds is corrected on the predictor's cells, and then with each cut into this many. */
const REFINEMENTS = [1, 3];
const FEASIBLE = 1e-8;
/** Relative to the goal or to 1. */
const AGREEMENT = 1e-7;

function isBetter(a: Candidate, b: Candidate): boolean {
  if (Math.max(a.violation, b.violation) > FEASIBLE) return a.violation < b.violation;
  return a.values[0] < b.values[0] - 1e-11 * Math.abs(b.values[0]);
}

function bestOf(found: readonly (Candidate | undefined)[]): Candidate | undefined {
  return found.reduce((best, one) => (one && (!best || isBetter(one, best)) ? one : best), undefined);
}

/** Edges where there are any, and else finer and finer steps, which may yet turn out to have edges. */
function correct(corrector: Corrector, cells: readonly Piece[], refinements: readonly number[]): Candidate | undefined {
  const pieces = bangBang(cells, corrector.correction.edges);
  const switching = pieces && corrector.optimiseTimes(pieces);
  if ((switching && switching.violation <= FEASIBLE) || refinements.length === 0) return switching;
  const levels = cells.flatMap((cell) => tabulate(refinements[0], () => cell.levels).flat());
  const stepped = corrector.optimiseLevels(Float64Array.from(levels));
  const finer =
    stepped && stepped.violation <= FEASIBLE ? correct(corrector, stepped.pieces, refinements.slice(1)) : undefined;
  return bestOf([switching, finer, stepped]);
}

/** The Fourier-Gegenbauer predictor-corrector. Nothing if no control that was tried gets through the period. */
function search(plant: Plant, tick: Tick, correction?: Correction): Candidate | undefined {
  const { length: controls } = plant.problem.controls;
  const [predictor, corrector] = [new Predictor(plant, tick), new Corrector(plant, tick, correction)];
  const predictions: { readonly levels: Float64Array; readonly objective: number }[] = [];
  for (const phase of PHASES) {
    const wave = (at: number): number =>
      0.5 - 0.3 * Math.cos(2 * Math.PI * (Math.floor(at / controls) / CELLS - phase));
    const start = Float64Array.from(tabulate(CELLS * controls, wave));
    const found = predictor.optimise(start);
    const [levels, objective] = [found?.x ?? start, found?.converged ? found.values[0] : Number.MAX_VALUE];
    if (predictions.every((other) => maxDistance(other.levels, levels) > ALIKE))
      predictions.push({ levels, objective });
  }
  // Steps are dear, so they are tried only for the best prediction, and for the others until one meets the constraints.
  let best: Candidate | undefined;
  for (const { levels } of predictions.sort((a, b) => a.objective - b.objective)) {
    const refinements = best && best.violation <= FEASIBLE ? [] : REFINEMENTS;
    best = bestOf([best, correct(corrector, equalPieces(levels, controls), refinements)]);
  }
  return best;
}

function schedulesOf(plant: Plant, { pieces }: Candidate): Policy['controls'] {
  const fewest = merged(pieces);
  const starts = [0, ...endsOf(fewest)];
  const kept = fewest.map(({ levels }, k) => ({ levels, start: starts[k] }));
  return plant.problem.controls.map(({ name, bounds }, control) => {
    const steps = kept.filter(({ levels }, k) => k === 0 || levels[control] !== kept[k - 1].levels[control]);
    return {
      name,
      bounds,
      times: [0, ...steps.slice(1).map(({ start }) => start * plant.period), plant.period],
      levels: steps.map(({ levels }) => plant.valueOf(control, levels[control])),
    };
  });
}

function switchesOf(controls: Policy['controls']): number[] {
  const times = controls.flatMap(({ times, levels, bounds }) =>
    times.filter((_, k) => bounds.includes(levels[k - 1]) && bounds.includes(levels[k])),
  );
  return [...new Set(times)].sort((a, b) => a - b);
}

/** What is wrong with the outcome of a search, or worth knowing about it. */
function remarksOn(plant: Plant, found: Candidate, checked?: readonly number[]): Diagnostic[] {
  const { problem, system, period, goals } = plant;
  const { values, violation, converged, isBangBang, pieces } = found;
  const { range } = problem.means[0];
  const missIn = (k: number, miss: number): string => {
    if (k < problem.means.length) return `${problem.means[k].text} by ${brief(Math.abs(miss), 2)}`;
    const name =
      goals[k] < system.size ? system.componentName(goals[k]) : `${system.componentName(goals[k] - system.size)}'`;
    return `the return of ${name} to its start by ${brief(Math.abs(miss) * period, 2)}`;
  };
  if (violation > FEASIBLE) {
    const misses = [...values].flatMap((value, k) => (k > 0 && Math.abs(value) > 1e-12 ? missIn(k, value) : []));
    const message = `No control was found that meets the constraints. The nearest, which is shown, misses ${misses.join(', and ')}.`;
    return [failure('infeasible', (problem.means[1] ?? system.settings.time).range, message)];
  }
  const remarks: Diagnostic[] = [];
  if (!converged) {
    const message = `The optimiser stopped at ${brief(values[0], 9)} before it converged. The control meets the constraints, but a better one may lie nearby.`;
    remarks.push(warningAt('not-optimal', range, message));
  }
  const differing = checked?.findIndex(
    (value, k) => !(Math.abs(value - values[k]) <= AGREEMENT * Math.max(1, Math.abs(value))),
  );
  if (differing !== -1) {
    const how = checked
      ? `differs from the optimiser in ${missIn(differing!, checked[differing!] - values[differing!])}`
      : 'stops before the end';
    remarks.push(warningAt('control-disagrees', range, `An independent integration of this control ${how}.`));
  }
  if (!isBangBang) {
    const message = `The best control does not just switch between its bounds, so it is given in ${pieces.length} equal steps. The objective is that of these steps; a smooth control may do slightly better.`;
    remarks.push({ severity: 'info', code: 'stepwise-control', range, message });
  }
  return remarks;
}

/** The control within its bounds that makes a mean least, under the constraints and with a periodic state. */
export function optimalControl(given: Plan, problem: ControlProblem, options: RunOptions): Solution {
  const started = performance.now();
  const tick = tickOf(options);
  const plant = new Plant(given.system, problem);
  const found = search(plant, tick, given.correction);
  const controls = found && schedulesOf(plant, found);
  const system = controls && given.system.steered(controls).system;
  if (!found || !controls || !system) {
    const message =
      'No control that was tried takes the state through the period. The run shown has each at its lower bound.';
    const remarks = [failure('not-converged', problem.means[0].range, message)];
    return { plan: given, run: conclude(given, options, { started, remarks }), findings: {} };
  }
  const checked = integratedGoals(plant, system, found.pieces, tick);
  const plan = { ...given, system };
  const run = conclude(plan, options, { started, remarks: remarksOn(plant, found, checked) });
  const policy = {
    name: problem.means[0].text,
    objective: found.values[0],
    checkedObjective: checked?.[0],
    switches: switchesOf(controls),
    controls,
  };
  return { plan, run, findings: { policy } };
}
