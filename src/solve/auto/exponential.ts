import { maxNorm } from '../../numerics/vector';
import { mayHaveWaves, wavesOf } from '../linear/waves';
import { evaluationCost } from '../steppers/adaptive/costs';
import { exponentialCosts, ExponentialStepper } from '../steppers/adaptive/exponential';
import { collocationScheme } from './collocation-scheme';
import type { Strategy } from './strategy';

/** Finding the symbol costs about this many evaluations for each field. */
const PROBES = 100;

/** Explicit steps over a smaller angle of the shortest wave are not held back by it, at any tolerance. */
const LEAST_ANGLE = 1 / 4;

/** Exponential collocation, for first-order waves whose shortest ones alone keep explicit steps short. */
export const exponential: Strategy = ({ equations: { system }, isCheck }) => {
  // With frozen switches the linear part is not the whole run's.
  if (!mayHaveWaves(system) || system.switches.inTime || system.switches.inState || system.jumps) return () => [];
  const k = isCheck ? 10 : 8;
  return ({ length, steps }, budget) => {
    const cost = PROBES * system.unknowns.length * evaluationCost(system.firstOrder);
    if (steps === 0 || !budget.allowsShortcuts || !budget.pays('symbol', cost)) return [];
    const waves = wavesOf(system);
    if (maxNorm(waves.symbol) * length < LEAST_ANGLE) return [];
    const { step, coefficients } = exponentialCosts(waves, k);
    const create = (): ExponentialStepper => new ExponentialStepper(system, waves, k, collocationScheme('gauss', k));
    return [
      { key: 'exponential', reason: 'which is exact for the linear part', setup: coefficients, stepCost: step, create },
    ];
  };
};
