import type { Method } from '../../methods/method';
import { flowChange, flowPosition, flowVelocity, type Stage, type StepContext } from '../../methods/tableau';
import { remember } from '../../numerics/memo';
import { ModulatedWaves, type Responses } from '../../numerics/modulated';
import { collocationMethod, type Steering } from './policies';

// Trigonometric collocation whose force is expanded in modulated harmonics of one fast frequency. Its step follows
// how fast their amplitudes change, and not the frequency.

const TERMS = 8;
/** Over fewer periods than this angle has, the clusters of nodes would leave the step. */
export const LEAST_ANGLE = 200;
/** Each eigenvalue needs coefficients of its own. */
export const MOST_EIGENVALUES = 256;
/** The counts of harmonics to try. A cubic force needs 3. */
export const HARMONICS = [1, 3, 7];
/** Harmonics that are left out change from cluster to cluster as if at random, and so show in the tail too. */
const TAIL_PHASES = [0.7, 2.3];
const CALIBRATION = 0.1;

export function stagesFor(harmonics: number): number {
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

const methods = new Map<string, Method>();

export function modulatedSteering(id: 'tfc' | 'tfcv', harmonics: number, firstLength: number): Steering {
  return {
    method: remember(methods, `${id} ${harmonics}`, () => modulatedMethod(id, harmonics)),
    errorOrder: TERMS - 1,
    aim: 0.2,
    firstStep: { length: firstLength },
    rungs: { perOctave: 2, cost: 100 },
    mostSweeps: 24,
    leastShare: 1e-5,
    magnifies: true,
    directWeight: (angle) => CALIBRATION * Math.min(1, 1 / angle),
    decayWeight: () => 0,
  };
}
