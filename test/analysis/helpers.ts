import { expect } from 'vitest';
import { solveProblem } from '../../src/analysis/solve-problem';
import { compile } from '../../src/compile/compile';
import { planFor } from '../../src/solve/prepare';
import { source } from '../solve/helpers';

export function solutionOf(text, overrides?) {
  const { system, diagnostics } = compile(source(text), overrides);
  const plan = system && planFor(system, (diagnostic) => diagnostics.push(diagnostic));
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return solveProblem(plan);
}

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
