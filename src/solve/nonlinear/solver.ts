import type { Method } from '../../methods/method';
import { maxNorm } from '../../numerics/vector';
import { fixedPointSolver, type StageSolver } from './fixed-point';
import { stageCount } from '../stages/layout';
import { NewtonSolver } from './newton';
import type { Stages } from '../stages/stages';
import { Register } from '../stages/workspace';
import type { Iteration } from '../tuning';
import { BlendedCorrector } from './blended';
import { LinearPartSolver } from './linear-part';
import { simultaneousCorrector } from './simultaneous';
import type { Corrector } from './corrector';

/** Without `max=`, an iteration that takes more passes than this has failed. */
const MOST_ITERATIONS = 1000;

/** Relative to the iterate: a change that is rounding, and one that is if it has stopped shrinking. */
const CONVERGED = 2 * Number.EPSILON;
const STALLED = 1e-13;

/** A pass that leaves more than this part of the change before it is slow. */
const SLOW = 0.2;

/** Each way until it fails once: fixed-point iteration, the linear part implicit on a periodic grid, and Newton's. */
export function whateverConverges(stages: Stages): StageSolver {
  const stronger = [() => LinearPartSolver.create(stages), () => new NewtonSolver(stages)];
  let solver = fixedPointSolver(stages);
  return {
    solve() {
      let force = solver.solve();
      while (force === undefined && stronger.length > 0) {
        const next = stronger.shift()?.();
        if (!next) continue;
        stages.begin();
        force = (solver = next).solve();
      }
      return force;
    },
  };
}

function newtonCorrector(stages: Stages): Corrector {
  let solver = new NewtonSolver(stages);
  return {
    begin() {},
    pass(isSlow) {
      // A new solver has a new Jacobian, and with no accuracy asked of it, it makes one correction.
      if (isSlow) solver = new NewtonSolver(stages);
      const { iterations, iterationTarget } = Register;
      const { registers } = stages.work;
      const counted = registers[iterations];
      registers[iterationTarget] = Infinity;
      const force = solver.solve();
      registers[iterations] = counted;
      return force !== undefined;
    },
  };
}

/** The iteration that a file asks for. It stops on the Euclidean norm of the change of all stages together, or of its own unknowns. */
export class ChosenIteration implements StageSolver {
  capped = 0;
  private readonly corrector: Corrector;
  private readonly iterate: Float64Array;

  constructor(
    private readonly stages: Stages,
    private readonly method: Method,
    private readonly setting: Iteration,
  ) {
    const { layout, equation } = stages;
    const vectors = method.iteratesOnEnd ? 1 : stageCount(layout.implicit) * (equation.withVelocity ? 2 : 1);
    this.iterate = new Float64Array(vectors * equation.basis.size);
    if (setting.kind === 'blended') this.corrector = new BlendedCorrector(stages, method, setting.inner);
    else this.corrector = setting.kind === 'newton' ? newtonCorrector(stages) : simultaneousCorrector(stages);
  }

  /** The size of the forces matters to an error estimate only as its floor, so 0 is given. */
  solve(): number | undefined {
    const { registers } = this.stages.work;
    const { tolerance = 0, max } = this.setting;
    this.corrector.begin();
    this.measure();
    let [previous, isSlow] = [Infinity, false];
    for (let pass = 0; pass < (max ?? MOST_ITERATIONS); pass++) {
      if (!this.corrector.pass(isSlow)) return undefined;
      registers[Register.iterations]++;
      const { change: ofStages, largest } = this.measure();
      const own = tolerance > 0 ? this.corrector.lastUpdate?.() : undefined;
      const change = own ?? ofStages;
      if (!Number.isFinite(change)) return undefined;
      const size = Math.max(registers[Register.extent], maxNorm(this.iterate));
      const isStalled = change >= previous && largest <= STALLED * size;
      // The stages move by h^2 times the update, and so come to rest before it meets a tight tolerance.
      if (change < tolerance || (own === undefined && largest <= CONVERGED * size) || isStalled) return 0;
      [previous, isSlow] = [change, change > SLOW * previous];
    }
    if (max === undefined) return undefined;
    this.capped++;
    return 0;
  }

  /** Renews the iterate from the inputs, and gives the Euclidean and the max norm of its change. */
  private measure(): { change: number; largest: number } {
    const { stages, iterate } = this;
    const { layout, equation, positions, velocities } = stages;
    let [at, squares, largest] = [0, 0, 0];
    const take = (vector: Float64Array): void => {
      for (const value of vector) {
        squares += (value - iterate[at]) ** 2;
        largest = Math.max(largest, Math.abs(value - iterate[at]));
        iterate[at++] = value;
      }
    };
    if (this.method.iteratesOnEnd) {
      stages.mix(layout.change, positions);
      equation.basis.transform?.fromModes(positions[0]);
      take(positions[0]);
    } else {
      for (const group of layout.implicit) {
        stages.locate(group);
        for (let lane = 0; lane < group.count; lane++) [positions[lane], velocities[lane]].forEach(take);
      }
    }
    return { change: Math.sqrt(squares), largest };
  }
}
