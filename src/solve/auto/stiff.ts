import { LimitError } from '../../program/limits';
import { brief } from '../../text/numbers';
import { evaluationCost, NANOSECONDS } from '../steppers/adaptive/costs';
import { fastestRate } from '../steppers/adaptive/fastest-rate';
import { radauCosts, RadauStepper } from '../steppers/adaptive/radau';
import type { Strategy } from './strategy';

/** Radau's method follows a change of about this part of a size in one step, which must be so many times the present one. */
const CHANGE_IN_A_STEP = 1 / 2;
const LEAST_GAIN = 8;

/** A Jacobian's code, its pattern and the order of its factors, in evaluations and for each unknown. */
const ANALYSIS = { evaluations: 200, perUnknown: 2000 };

/** A trial that costs less than this part of the budget is made wherever stability limits the steps. */
const NEGLIGIBLE = 1e-2;
/** The explicit methods are stable up to h |lambda| of 5 or 6, and accurate only below about 1. */
const AT_THE_LIMIT = 2;
/** Below this, a mode's error is under rounding at order 8, so something else keeps the steps short. */
const FELT = 0.02;

/** The higher the order the better at tight tolerances, until more stages cost more factors and Newton failures than they save. */
function stagesFor(size: number, tolerance: number, isCheck: boolean): number {
  return !isCheck && (size > 100 || tolerance > 1e-7) ? 5 : 7;
}

/** Radau IIA, for a solution that changes far more slowly than the steps are short. */
export const stiff: Strategy = ({ equations: { system }, tolerance, isCheck }) => {
  const size = system.initial.length;
  const s = stagesFor(size, tolerance, isCheck);
  let isRefused = false;
  return (now, budget) => {
    if (now.steps === 0 || isRefused) return [];
    const field = system.firstOrder;
    const entries = ANALYSIS.perUnknown * size;
    const analysis = ANALYSIS.evaluations * evaluationCost(field) + NANOSECONDS.plainTerm * entries;
    const worthwhile = (CHANGE_IN_A_STEP * now.timeScale()) / LEAST_GAIN;
    const isCalm = worthwhile > now.length;
    const isCheap = analysis < NEGLIGIBLE * budget.available;
    const rate = isCalm || isCheap ? fastestRate(field, now.time, now.state, now.sizes()) : 0;
    const isHeldBack = isCalm && rate * worthwhile > 1 && rate * now.length > FELT;
    const isStiff = isHeldBack || (isCheap && rate * now.length > AT_THE_LIMIT);
    if (!isStiff || !budget.pays('Jacobian', analysis)) return [];
    try {
      const { step, factors } = radauCosts(system, s, now.time, now.state);
      const reason = `because the problem proved stiff at t = ${brief(now.time, 3)}`;
      const create = (): RadauStepper => new RadauStepper(system, s, now.time, now.state);
      return [{ key: 'stiff', reason, setup: factors, stepCost: step, create }];
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      isRefused = true;
      return [];
    }
  };
};
