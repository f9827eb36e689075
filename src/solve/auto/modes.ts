import type { SparseMatrix } from '../../numerics/sparse';
import { isDiagonalised } from '../linear/choose';
import { doubted } from '../linear/doubt';
import { structureOf } from '../linear/structure';
import type { Equation } from '../stages/equation';
import { NANOSECONDS } from '../steppers/adaptive/costs';
import { remember } from '../../numerics/memo';
import type { TrialBudget } from './trial-budget';
import type { Request } from './strategy';

const costs = new WeakMap<SparseMatrix, number>();

/** Eigenvectors take about 10 n^3 operations; the waves of a ring or a chain are known. */
function costOfModes(matrix: SparseMatrix): number {
  return remember(costs, matrix, () => {
    const structure = structureOf(matrix);
    if (!isDiagonalised(matrix, structure)) return Infinity;
    const { size } = matrix;
    const isSolved = 'rowScales' in structure || (structure.kind === 'tridiagonal' && size <= 36);
    return NANOSECONDS.plainTerm * (isSolved ? 10 * size ** 3 : 100 * size);
  });
}

/** The problem in the modes of its M, if it has any and the budget pays for them. */
export function inModes({ equations }: Request, budget: TrialBudget): Equation | undefined {
  const { secondOrder, size } = equations.system;
  if (secondOrder?.isMatrixDear && !budget.pays('M', NANOSECONDS.plainTerm * size ** 3)) return undefined;
  const matrix = secondOrder?.matrix;
  if (!matrix || matrix.values.length === 0 || !budget.allowsShortcuts) return undefined;
  if (!budget.pays('structure', 20 * NANOSECONDS.plainTerm * matrix.values.length)) return undefined;
  const equation = budget.pays('modes', costOfModes(matrix)) ? equations.in('adapted') : undefined;
  return equation?.basis.modes && equation;
}

/** For a check, with its eigenvalues moved by their uncertainty. */
export function asRequested({ isCheck }: Request, equation: Equation): Equation {
  return isCheck ? { ...equation, basis: doubted(equation.basis, equation.system.secondOrder!.matrix) } : equation;
}
