import type { System } from '../compile/system';
import { type ChosenFormulas, SmoothPieces } from '../solve/output/smooth-pieces';
import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';
import { replayFor } from './replaying';
import type { Series, ViewOptions } from './types';

/** Those of some series that are not elements of the state, if there are any. */
export function formulasAmong({ initial, quantities }: System, series: readonly Series[]): ChosenFormulas | undefined {
  const chosen = series.filter((one) => one >= initial.length).map((one) => one - initial.length);
  return chosen.length > 0 ? { formulas: quantities.frozen(), chosen } : undefined;
}

/** The times between which some formulas are smooth: of the whole part of the run, unless they would be too many. */
export function smoothEnds(
  plan: Plan,
  run: Run,
  formulas: ChosenFormulas,
  most: number,
  options: ViewOptions,
): { readonly times: readonly number[]; readonly isWhole: boolean } {
  const { span, play } = replayFor(plan, run, options, true);
  const pieces = new SmoothPieces(formulas, plan.system, span, most);
  play([pieces]);
  return { times: pieces.ends, isWhole: !pieces.isSpent };
}
