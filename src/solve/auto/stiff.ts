import { LimitError } from '../../program/limits';
import { evaluationCost, NANOSECONDS } from '../steppers/adaptive/costs';
import { RadauStepper } from '../steppers/adaptive/radau';
import { brief } from '../../text/numbers';
import type { Strategy } from './strategy';

/** Radau's method follows a change of about this part of a size in one step. */
const CHANGE_IN_A_STEP = 1 / 2;

/** A Jacobian's code, its pattern and the order of its factors, in evaluations and for each unknown. */
const ANALYSIS = { evaluations: 200, perUnknown: 2000 };

/** A trial that costs less than this part of the purse is made even where the solution seems too lively for it. */
const NEGLIGIBLE = 1e-3;

/** The higher the order the better at tight tolerances, until the factors of more stages cost more than they save. */
function stagesFor(size: number, tolerance: number, isCheck: boolean): number {
  const own = size > 100 || tolerance > 1e-7 ? 5 : tolerance > 1e-11 ? 7 : 9;
  return isCheck ? own + 2 : own;
}

/** Radau IIA, for a solution that changes far more slowly than the steps are short. */
export const stiff: Strategy = ({ equations: { system }, tolerance, isCheck }) => {
  const size = system.initial.length;
  const s = stagesFor(size, tolerance, isCheck);
  let first: { stepper?: RadauStepper; isUsed: boolean } | undefined;
  return (now, purse) => {
    if (now.steps === 0) return [];
    const create = (): RadauStepper => new RadauStepper(system, s, now.time, now.state);
    const analysis =
      ANALYSIS.evaluations * evaluationCost(system.firstOrder) + ANALYSIS.perUnknown * NANOSECONDS.plainTerm * size;
    // With sparse masses the Jacobian is full.
    const filling = system.secondOrder?.isMatrixDear ? 20 * NANOSECONDS.plainTerm * size ** 2 : 0;
    const likelyStep = analysis < NEGLIGIBLE * purse.available ? undefined : CHANGE_IN_A_STEP * now.timeScale();
    if (!first && ((likelyStep ?? Infinity) < 8 * now.length || !purse.pays('Jacobian', analysis + filling))) return [];
    try {
      first ??= { stepper: create(), isUsed: false };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      first = { isUsed: true };
    }
    const made = first;
    const { stepper } = made;
    if (!stepper) return [];
    return [
      {
        key: 'stiff',
        reason: `because the problem proved stiff at t = ${brief(now.time, 3)}`,
        setup: 0,
        stepCost: stepper.stepCost,
        likelyStep,
        create: () => (made.isUsed ? create() : ((made.isUsed = true), stepper)),
      },
    ];
  };
};
