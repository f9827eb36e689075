import { builtIn } from '../../methods/catalogue';
import { legendreProjection } from '../../methods/families/collocation';
import type { Method } from '../../methods/method';
import type { Row } from '../../methods/tableau';
import { gaussRule } from '../../numerics/legendre';
import { remember } from '../../numerics/memo';
import type { Equation } from '../stages/equation';
import type { TableauScheme } from '../steppers/adaptive/tableau';
import { tableauCosts } from '../steppers/adaptive/tableau-costs';

export type CollocationId = 'tfc' | 'tfcv' | 'rkn-fc' | 'gauss';

export function collocationMethod(id: CollocationId, k: number): Method {
  return builtIn(id, id === 'gauss' ? { s: k } : { k, r: k });
}

/** Measured as those of the explicit pairs are. The last known terms are two degrees short of the first unknown one. */
const CALIBRATION = { direct: 3e-3, decay: 1e-3 };

const known = new Map<string, TableauScheme>();

/**
 * Collocation at k Gauss nodes leaves an error like the force's Legendre term of degree 2k, which the decay of the
 * known terms predicts. A mode that turns fast enough to follow the term of degree k also feels that one directly,
 * with the weight of the spherical Bessel function j_k(angle/2), which is about (e angle/(4k + 2))^k.
 */
export function collocationScheme(id: CollocationId, k: number): TableauScheme {
  return remember(known, `${id} ${k}`, () => {
    const projection = legendreProjection(gaussRule(k), k);
    const terms = (last: number): Row[] =>
      [last, last - 1].map((degree) => ({ state: [], force: projection.map((weights) => weights[degree]) }));
    const estimate = { tail: terms(k - 1), middle: terms(k / 2 - 1) };
    const method = collocationMethod(id, k);
    const averaging = (angle: number): number => Math.min(1, k / angle);
    return {
      method: { ...method, tableau: (step) => ({ ...method.tableau(step), estimate }) },
      errorOrder: 2 * k - 2,
      leastShare: 1e-5,
      output: 'collocation',
      directWeight: (angle) =>
        angle > 0 ? CALIBRATION.direct * averaging(angle) * Math.min(1, (Math.E * angle) / (4 * k + 2)) ** k : 0,
      decayWeight: (angle) => CALIBRATION.decay * averaging(angle),
    };
  });
}

/** Up to this size a step runs in a kernel. */
const MOST_IN_A_KERNEL = 36;

export function costsOf(equation: Equation, k: number): ReturnType<typeof tableauCosts> {
  return tableauCosts(equation, k, equation.basis.size <= MOST_IN_A_KERNEL && equation.field.tape() !== undefined);
}
