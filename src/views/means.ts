import { gaussRule } from '../numerics/legendre';
import type { Plan } from '../solve/plan';
import type { Run, Snapshot } from '../solve/run';
import { panelsOver, visitNodes } from './panels';
import type { ViewOptions } from './types';

/** The Gauss points of each panel, and the most of them in all, times the unknowns. */
const RULE = 6;
const WORK = 2e7;

/** The means of some functions of the state over a run, or over a window of it, by Gauss quadrature between its events. */
export function meansOver(
  plan: Plan,
  run: Run,
  valuesAt: (sample: Snapshot) => Float64Array,
  options: ViewOptions = {},
): Float64Array {
  const panels = panelsOver(plan, run, WORK / (RULE * plan.system.size), options);
  const { nodes, weights } = gaussRule(RULE);
  const sums = valuesAt(run.end).fill(0);
  const add = (sample: Snapshot, panel: number, node: number): void => {
    const weight = weights[node] * (panels.ends[panel + 1] - panels.ends[panel]);
    valuesAt(sample).forEach((value, i) => (sums[i] += weight * value));
  };
  visitNodes(plan, run, panels, nodes, add, options);
  return sums;
}
