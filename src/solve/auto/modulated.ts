import type { Method } from '../../methods/method';
import { flowChange, flowPosition, flowVelocity, type Stage, type StepContext } from '../../methods/tableau';
import { remember } from '../../numerics/memo';
import { ModulatedWaves, type Responses } from '../../numerics/modulated';
import { brief } from '../../text/numbers';
import { counted } from '../../text/words';
import { mostEnergetic } from '../frequency/of-matrix';
import type { Equation } from '../stages/equation';
import { AdaptiveTableau, type TableauScheme } from '../steppers/adaptive/tableau';
import type { Extras } from '../steppers/stepper';
import { collocationMethod, costsOf } from './collocation-scheme';
import { asRequested, inModes } from './modes';
import type { Candidate, Strategy } from './strategy';

// Trigonometric collocation whose force is expanded in modulated harmonics of one fast frequency. Its step follows
// how fast their amplitudes change, and not the frequency.

const TERMS = 8;
/** Over fewer periods than this angle has, the clusters of nodes would leave the step. */
const LEAST_ANGLE = 200;
/** Each eigenvalue needs coefficients of its own. */
const MOST_EIGENVALUES = 256;
/** The counts of harmonics to try. A cubic force needs 3. */
const HARMONICS = [1, 3, 7];
/** Harmonics that are left out change from cluster to cluster as if at random, and so show in the tail too. */
const TAIL_PHASES = [0.7, 2.3];
/** What is left out of the harmonics does as much harm at any step, so the estimate is hardly discounted. */
const CALIBRATION = 0.1;
/** A run visits about this many step lengths. */
const RUNGS = 8;

function stagesFor(harmonics: number): number {
  return TERMS * (2 * harmonics + 1);
}

/** On the mean force it is `tfc`, whose name it keeps. M must be diagonalised, and v is the fast frequency's angle. */
function modulatedMethod(id: 'tfc' | 'tfcv', harmonics: number): Method {
  let latest: { waves: ModulatedWaves; responses: Map<number, Responses> } | undefined;
  const prepared = ({ of, v }: StepContext): [ModulatedWaves, Responses] => {
    const angle = Math.max(LEAST_ANGLE, Math.abs(v));
    if (latest?.waves.angle !== angle || latest.responses.size > MOST_EIGENVALUES)
      latest = { waves: new ModulatedWaves(TERMS, harmonics, angle), responses: new Map() };
    const { waves, responses } = latest;
    return [waves, remember(responses, of.V as number, () => waves.responses(of.V as number))];
  };
  const stageAt = (step: StepContext, c: number): Stage => {
    const [waves, responses] = prepared(step);
    const { position, velocity } = responses(c);
    return {
      c,
      position: { state: flowPosition(step.of, c), force: waves.onNodes(position) },
      velocity: step.withVelocity ? { state: flowVelocity(step.of, c), force: waves.onNodes(velocity) } : undefined,
    };
  };
  return {
    ...collocationMethod(id, TERMS),
    stageAt,
    tableau(step) {
      const [waves, responses] = prepared(step);
      const { position, velocity } = responses(1);
      return {
        stages: waves.nodes.map((c) => stageAt(step, c)),
        change: flowChange(step.of, waves.onNodes(position), waves.onNodes(velocity)),
        estimate: { tail: TAIL_PHASES.map((phase) => ({ state: [], force: waves.tailAt(phase) })) },
      };
    },
  };
}

const schemes = new Map<string, TableauScheme>();

function modulatedScheme(id: 'tfc' | 'tfcv', harmonics: number): TableauScheme {
  return remember(schemes, `${id} ${harmonics}`, () => ({
    method: modulatedMethod(id, harmonics),
    errorOrder: TERMS - 1,
    leastShare: 1e-5,
    output: 'own',
    perOctave: 2,
    directWeight: () => CALIBRATION,
    decayWeight: () => 0,
  }));
}

class ModulatedStepper extends AdaptiveTableau {
  readonly shortestStep: number;

  constructor(
    equation: Equation,
    private readonly harmonics: number,
  ) {
    super(modulatedScheme(equation.withVelocity ? 'tfcv' : 'tfc', harmonics), equation);
    this.shortestStep = LEAST_ANGLE / equation.frequency;
  }

  extras(): Extras {
    return { modulation: { frequency: this.equation.frequency, harmonics: this.harmonics } };
  }
}

/** Steps over many periods of the fast mode with the most energy. */
export const modulated: Strategy = (request) => (now, budget) => {
  const equation = request.needsPath || request.resolvesPeriods ? undefined : inModes(request, budget);
  if (!equation || equation.basis.modes!.eigenvalues.length > MOST_EIGENVALUES) return [];
  const { basis } = equation;
  const above = ((2 * LEAST_ANGLE) / now.longest) ** 2;
  if (now.steps === 0 || basis.topFrequency ** 2 < above) return [];
  const fast = mostEnergetic(basis, now.state.slice(0, basis.size), now.state.slice(basis.size), above);
  if (!fast) return [];
  const frequency = Math.sqrt(fast);
  return HARMONICS.map((harmonics): Candidate => {
    const costs = costsOf(equation, stagesFor(harmonics));
    return {
      key: `modulated ${harmonics} ${frequency}`,
      reason: `over many periods, with ${counted(harmonics, 'harmonic')} of the frequency ${brief(frequency)}`,
      setup: RUNGS * costs.coefficients,
      stepCost: costs.step,
      shortestStep: LEAST_ANGLE / frequency,
      create: () => new ModulatedStepper({ ...asRequested(request, equation), frequency }, harmonics),
    };
  });
};
