import type { Method } from '../../methods/method';
import type { Equations } from '../stages/equation';
import { type CollocationId, collocationMethod } from './collocation-scheme';

function familyFor(equations: Equations): [CollocationId, string] {
  const { secondOrder } = equations.system;
  if (!secondOrder) return ['gauss', 'for a first-order system'];
  const isDamped = secondOrder.perturbation.usesVelocity;
  if (secondOrder.matrix.values.length === 0) return [isDamped ? 'tfcv' : 'rkn-fc', 'for a force with no linear part'];
  // An expansion costs as many products with M as the shorter steps do, and each coefficient needs its own.
  if (!isDamped && equations.in('adapted').basis.kind === 'chebyshev') {
    return ['rkn-fc', 'since M is too large to diagonalise'];
  }
  return [isDamped ? 'tfcv' : 'tfc', 'which is exact for the linear part'];
}

/** With the step given: collocation, with enough stages to follow the fastest mode through it, within reason. */
export function chooseForStep(equations: Equations, step: number): { method: Method; choice: string } {
  const [id, reason] = familyFor(equations);
  const angle = id === 'gauss' ? 0 : Math.abs(step) * equations.in('adapted').basis.topFrequency;
  const method = collocationMethod(id, Math.min(12, 6 + 2 * Math.floor(angle / 2)));
  return { method, choice: `auto chose ${method.name}, ${reason}.` };
}
