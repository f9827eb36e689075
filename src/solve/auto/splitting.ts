import { SplittingStepper, splittingStepCost } from '../steppers/adaptive/splitting';
import type { Strategy } from './strategy';

/** A lattice: so many unknowns that a step's worst error varies little, each with a short formula. */
const LATTICE = { leastSize: 200, mostWork: 200 };

/** Its steps are shorter than those of the Nystrom pair, and never more than this many times as long. */
const LONGEST = 1.5;

/** An optimised splitting. Its error is measured only now and then, so a check and a careful run do without it. */
export const splitting: Strategy = ({ equations: { system }, needsPath, isCheck, allowance }) => {
  const field = system.secondOrder?.acceleration;
  const isLattice = field && system.size >= LATTICE.leastSize && field.work <= LATTICE.mostWork * system.size;
  if (!isLattice || field.usesTime || field.usesVelocity || needsPath || isCheck || allowance > 0) return () => [];
  const stepCost = splittingStepCost(field);
  const candidate = { key: 'splitting', reason: 'which costs least on a large lattice', setup: 0, stepCost };
  return ({ length, steps }) =>
    steps > 0 ? [{ ...candidate, likelyStep: LONGEST * length, create: () => new SplittingStepper(system) }] : [];
};
