import { AdaptiveTableau } from '../steppers/adaptive/tableau';
import { collocationScheme, costsOf } from './collocation-scheme';
import { asRequested, inModes } from './modes';
import type { Strategy } from './strategy';

/** More stages pay where a step's own cost is small beside the loop's. A check has other nodes. */
export function stagesFor(size: number, isCheck: boolean): number {
  return (size <= 16 ? 12 : 8) + (isCheck ? 2 : 0);
}

/** Trigonometric collocation, whose steps do not depend on the frequencies of M that the force does not feel. */
export const trigonometric: Strategy = (request) => (_, budget) => {
  const equation = inModes(request, budget);
  if (!equation) return [];
  const k = stagesFor(equation.basis.size, request.isCheck);
  const costs = costsOf(equation, k);
  return [
    {
      key: 'trigonometric',
      reason: 'which is exact for the linear part',
      setup: costs.coefficients,
      stepCost: costs.step,
      create: () =>
        new AdaptiveTableau(
          collocationScheme(equation.withVelocity ? 'tfcv' : 'tfc', k),
          asRequested(request, equation),
          request,
        ),
    },
  ];
};
