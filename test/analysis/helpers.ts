import { solveProblem } from '../../src/analysis/solve-problem';
import { planOf } from '../solve/helpers';

export const solutionOf = (text) => solveProblem(planOf(text));

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
