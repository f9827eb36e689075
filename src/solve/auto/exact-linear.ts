import { exactSolution } from '../../methods/catalogue';
import { LinearFlow, levelsFor, perronRoot } from '../../numerics/linear-flow';
import { once } from '../../numerics/memo';
import { forEachEntry } from '../../numerics/sparse';
import { NO_VECTOR, scattered } from '../../numerics/vector';
import { NANOSECONDS } from '../steppers/adaptive/costs';
import { ExactLinearStepper, exactStepCost } from '../steppers/adaptive/exact-linear';
import type { Request, Strategy } from './strategy';

/** Beyond this the matrices of all levels would not fit in memory. */
const MOST_COMPONENTS = 600;

/** The matrix of (y, 1)' for y' = A y + b. In a check each entry that may be rounded is moved by its rounding. */
function augmentedMatrix({ equations: { system }, span, isCheck }: Request): Float64Array {
  const { firstOrder, initial } = system;
  const n = initial.length + 1;
  const [matrix, zeros, constant] = [new Float64Array(n * n), initial.map(() => 0), initial.slice()];
  forEachEntry(
    firstOrder.jacobian(span.start, zeros, NO_VECTOR).byPosition,
    (i, j, value) => (matrix[i * n + j] = value),
  );
  firstOrder.evaluate(span.start, zeros, NO_VECTOR, constant);
  constant.forEach((value, i) => (matrix[i * n + n - 1] = value));
  // Equal entries move alike, as they were rounded alike.
  const moved = (entry: number): number =>
    entry === Math.fround(entry)
      ? entry
      : entry * (1 + Number.EPSILON * Math.sign(scattered(Math.abs(Math.log(Math.abs(entry)))) - 0.5));
  return isCheck ? matrix.map(moved) : matrix;
}

/** The matrix exponential, for a linear problem with constant coefficients: damping, a magnetic field, a decay chain. */
export const exactLinear: Strategy = (request) => {
  const { system } = request.equations;
  const n = system.initial.length + 1;
  const analysed = once(() => {
    const matrix = augmentedMatrix(request);
    return { matrix, rate: perronRoot(matrix, n) };
  });
  return ({ longest }, budget) => {
    if (request.needsPath || n > MOST_COMPONENTS || !budget.allowsShortcuts) return [];
    const isPaid = budget.pays('linearity', 100 * NANOSECONDS.plainTerm * n * n);
    if (!isPaid || !system.firstOrder.isAffine()) return [];
    const { matrix, rate } = analysed();
    const span = Math.sign(request.span.end - request.span.start) * longest;
    const levels = levelsFor(rate, span) + Number(request.isCheck);
    const flow = once(() => new LinearFlow(matrix, n, span, levels));
    return [
      {
        key: 'exact',
        reason: 'which solves a linear problem exactly',
        setup: NANOSECONDS.plainTerm * (levels + 12) * (n + 4) ** 3,
        stepCost: exactStepCost(n - 1),
        likelyStep: longest,
        create: () => new ExactLinearStepper(exactSolution(), matrix, flow()),
      },
    ];
  };
};
