import type { Equation } from '../../stages/equation';
import { evaluationCost, NANOSECONDS } from './costs';

/** The passes of an implicit step, over the problems of `bench/`. */
const USUAL_ITERATIONS = 4;

/** In nanoseconds: a stage with its sums and transforms, the rest of a step, a usual step, and a new step length. */
export function tableauCosts(
  { basis, field, system, withVelocity }: Equation,
  stages: number,
  hasKernel: boolean,
): Record<'evaluation' | 'overhead' | 'step' | 'coefficients', number> {
  const { size, transform, modes, grid } = basis;
  const byFourier = (points: number): number => 2 * points * Math.log2(points);
  const ofTransform = !transform ? 0 : transform.matrices ? size * size : byFourier(size);
  const rows = withVelocity ? 2 : 1;
  const terms = rows * size * (stages + 2) + (rows + 1) * ofTransform;
  // A kernel evaluates two stages at once.
  const evaluation = hasKernel
    ? evaluationCost(field) / 3 + NANOSECONDS.vectorTerm * terms
    : 4 * NANOSECONDS.call + evaluationCost(field) + NANOSECONDS.plainTerm * terms;
  const { length } = system.initial;
  const ofLoop =
    4 * NANOSECONDS.step +
    3 * NANOSECONDS.component * length +
    NANOSECONDS.plainTerm * (3 * ofTransform + (grid ? 2 * byFourier(length) : 0));
  // A kernel takes its steps in legs.
  const overhead = hasKernel ? ofLoop / 6 : ofLoop;
  const coefficients = NANOSECONDS.coefficient * (modes?.eigenvalues.length ?? size * size) * stages ** 2;
  return { evaluation, overhead, step: overhead + USUAL_ITERATIONS * stages * evaluation, coefficients };
}
