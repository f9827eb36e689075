import type { Equations } from '../stages/equation';
import type { CollocationId } from './policies';
import { probeField } from './probe';

/** The collocation method that suits a problem. */
export interface Choice {
  readonly id: CollocationId;
  /** The number of stages, which is even. */
  readonly k: number;
  readonly reason: string;
}

function familyFor(equations: Equations): Omit<Choice, 'k'> {
  const { secondOrder } = equations.system;
  if (!secondOrder) return { id: 'gauss', reason: 'for a first-order system' };
  const isDamped = secondOrder.perturbation.usesVelocity;
  if (secondOrder.matrix.values.length === 0)
    return { id: isDamped ? 'tfcv' : 'rkn-fc', reason: 'for a force with no linear part' };
  // An expansion costs as many products with M as the shorter steps do, and each coefficient needs its own.
  if (!isDamped && equations.in('adapted').basis.kind === 'chebyshev')
    return { id: 'rkn-fc', reason: 'since M is too large to diagonalise' };
  return { id: isDamped ? 'tfcv' : 'tfc', reason: 'which is exact for the linear part' };
}

const STAGES = { usual: 8, weak: 12 };

/** A force is weak if M's top frequency is this many times the force's own rate. */
const WEAK = 8;

/**
 * More stages pay while accuracy, rather than the convergence of the iteration, limits the step: when the force is
 * weak beside M. The tolerance hardly matters, since at these orders the step changes so little with it.
 */
export function chooseForTolerance(equations: Equations): Choice {
  const family = familyFor(equations);
  const { system } = equations;
  if (family.id === 'gauss' || system.size > 32 || system.switches.inState) return { ...family, k: STAGES.usual };
  const equation = equations.in('adapted');
  const { rate } = probeField(
    equation.field,
    system.settings.time.value.start,
    system.initial.subarray(0, system.size),
    system.initial.subarray(system.size),
  );
  const isWeak = equation.basis.kind === 'modes' && equation.basis.topFrequency > WEAK * rate;
  return { ...family, k: isWeak ? STAGES.weak : STAGES.usual };
}

/** With the step given: enough stages to follow the fastest mode through it, within reason. */
export function chooseForStep(equations: Equations, step: number): Choice {
  const family = familyFor(equations);
  const angle = family.id === 'gauss' ? 0 : Math.abs(step) * equations.in('adapted').basis.topFrequency;
  return { ...family, k: Math.min(12, 6 + 2 * Math.floor(angle / 2)) };
}
