import { builtIn } from '../../methods/catalogue';
import { legendreProjection } from '../../methods/families/collocation';
import type { Method } from '../../methods/method';
import type { Row, Stage, StepContext, Tableau } from '../../methods/tableau';
import { gaussRule, legendreValues, type QuadratureRule, radauRule } from '../../numerics/legendre';
import { remember } from '../../numerics/memo';
import type { Policy } from './adaptive';

// Collocation methods with an error estimate added, and the way to steer by it.

export type CollocationId = 'tfc' | 'tfcv' | 'rkn-fc' | 'gauss';

/** What a policy says of its method, whatever the run. */
export type Steering = Omit<Policy, 'tolerance' | 'longestStep'>;

/**
 * The last known terms are two degrees short of the first unknown one, and the decay quickens, so the estimates are
 * far too large. These factors bring the errors of the test problems to about the tolerance or below.
 */
const CALIBRATION = { direct: 3e-3, decay: 1e-3, switching: 1e-2, stiff: 2e-2 };

const known = new Map<string, Steering>();

/** The Legendre terms of the force of these degrees. */
function legendreTerms(rule: QuadratureRule, degrees: number[]): Row[] {
  const projection = legendreProjection(rule, rule.nodes.length);
  return degrees.map((j) => ({ state: [], force: projection.map((weights) => weights[j]) }));
}

function extended(method: Method, extend: (tableau: Tableau, step: StepContext) => Partial<Tableau>): Method {
  return {
    ...method,
    tableau(step) {
      const tableau = method.tableau(step);
      return { ...tableau, ...extend(tableau, step) };
    },
  };
}

export function collocationMethod(id: CollocationId, k: number): Method {
  return builtIn(id, id === 'gauss' ? { s: k } : { k, r: k });
}

/**
 * For a smooth force. Gauss nodes leave an error like the Legendre term of degree 2k, which the decay of the known
 * terms predicts. A mode that turns fast enough to follow the term of degree k also feels that one directly.
 */
export function smoothSteering(id: CollocationId, k: number): Steering {
  return remember(known, `smooth ${id} ${k}`, () => {
    const rule = gaussRule(k);
    const estimate = { tail: legendreTerms(rule, [k - 1, k - 2]), middle: legendreTerms(rule, [k / 2 - 1, k / 2 - 2]) };
    const averaging = (angle: number): number => Math.min(1, k / angle);
    return {
      method: extended(collocationMethod(id, k), () => ({ estimate })),
      errorOrder: 2 * k - 2,
      firstStep: 0.4 * k,
      mostSweeps: 24,
      leastShare: 1e-5,
      magnifies: true,
      directWeight: (angle) =>
        angle > 0 ? CALIBRATION.direct * averaging(angle) * Math.min(1, (Math.E * angle) / (4 * k + 2)) ** k : 0,
      decayWeight: (angle) => CALIBRATION.decay * averaging(angle),
    };
  });
}

/** Just inside the step, so that a switch on its very end counts for neither side. */
const EDGE = 1e-7;

/**
 * For a force that switches with the state, or has a domain. Gauss nodes would miss an edge near either end of a step,
 * so two more stages look there, and the estimate is how far the force is from its polynomial.
 */
export function switchingSteering(id: CollocationId, k: number): Steering {
  return remember(known, `switching ${id} ${k}`, () => {
    const method = collocationMethod(id, k);
    const projection = legendreProjection(gaussRule(k), k);
    const edges = [EDGE, 1 - EDGE];
    const tail = edges.map((c, edge) => {
      const values = legendreValues(k, c);
      const polynomial = projection.map((weights) => weights.reduce((sum, weight, j) => sum - weight * values[j], 0));
      return { state: [], force: [...polynomial, 1 - edge, edge] };
    });
    const stageAt = method.stageAt as (step: StepContext, c: number) => Stage;
    return {
      method: extended(method, ({ stages }, step) => ({
        stages: [...stages, ...edges.map((c) => stageAt(step, c))],
        estimate: { tail },
      })),
      errorOrder: k,
      firstStep: 1,
      mostSweeps: 24,
      leastShare: 1e-3,
      magnifies: true,
      directWeight: () => CALIBRATION.switching,
      decayWeight: () => 0,
    };
  });
}

/** For a stiff problem, where only the order of the stages can be relied on, and old errors die away. */
export function stiffSteering(s: number): Steering {
  return remember(known, `stiff ${s}`, () => {
    const estimate = { tail: legendreTerms(radauRule(s), [s - 1]) };
    return {
      method: extended(builtIn('radau', { s }), () => ({ estimate })),
      errorOrder: s,
      firstStep: 8,
      mostSweeps: 12,
      leastShare: 1,
      directWeight: () => CALIBRATION.stiff,
      decayWeight: () => 0,
    };
  });
}
