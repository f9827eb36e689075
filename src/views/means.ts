import { gaussRule } from '../numerics/legendre';
import type { ChosenFormulas } from '../solve/output/smooth-pieces';
import type { Plan } from '../solve/plan';
import type { Run, Snapshot } from '../solve/run';
import { panelsOver, visitNodes } from './panels';
import type { ViewOptions } from './types';

/** The Gauss points of each panel. A check has others, so that an error of the quadrature shows in it. */
const RULE = { usual: 6, check: 7 };
/** The most of them in all, times the unknowns. */
const WORK = 2e7;

/** The means of functions of some formulas over a run, by Gauss quadrature where those are smooth. */
export function meansOver(
  plan: Plan,
  run: Run,
  formulas: ChosenFormulas,
  valuesAt: (sample: Snapshot) => Float64Array,
  options: ViewOptions,
): Float64Array {
  const count = formulas.isCheck ? RULE.check : RULE.usual;
  const panels = panelsOver(plan, run, WORK / (count * plan.system.size), options, formulas);
  const { nodes, weights } = gaussRule(count);
  const sums = valuesAt(run.end).fill(0);
  const add = (sample: Snapshot, panel: number, node: number): void => {
    const weight = weights[node] * (panels.ends[panel + 1] - panels.ends[panel]);
    valuesAt(sample).forEach((value, i) => (sums[i] += weight * value));
  };
  visitNodes(plan, run, panels, nodes, add, options);
  return sums;
}
