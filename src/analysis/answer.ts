import type { Plan } from '../solve/plan';
import type { RunOptions } from '../solve/run';
import { solve } from '../solve/solve';
import { optimalControl } from './control/control';
import type { Answer } from './findings';
import { periodicSolution } from './periodic/periodic';
import { shoot } from './shooting';

/** Solves whatever kind of problem a file states. A periodic solution starts from the `last` one, if there is one. */
export function answer(plan: Plan, options: RunOptions = {}, last?: Answer): Answer {
  const { system } = plan;
  if (system.shoot) return shoot(plan, system.shoot, options);
  if (system.control) return optimalControl(plan, system.control, options);
  if (system.settings.isPeriodic) return periodicSolution(plan, options, last);
  return { plan, run: solve(plan, options), findings: {} };
}
