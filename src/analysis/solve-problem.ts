import { replaced } from '../compile/replace';
import type { Plan } from '../solve/plan';
import { planned } from '../solve/prepare';
import { solve, type SolveOptions } from '../solve/solve';
import { optimalControl } from './control/control';
import type { Cycle, Findings, Solution } from './findings';
import { periodicSolution } from './periodic/periodic';
import { shoot } from './shooting';

/** Solves whatever kind of problem a file states. A periodic solution starts from the `last` one, if there is one. */
export function solveProblem(plan: Plan, asked: SolveOptions = {}, last?: Cycle): Solution {
  const { system } = plan;
  // A search runs another plan than the file's.
  const { startCheck: _, ...options } = asked;
  if (system.shoot) return shoot(plan, system.shoot, options);
  if (system.control) return optimalControl(plan, system.control, options);
  if (system.settings.isPeriodic) return periodicSolution(plan, options, last);
  return { plan, run: solve(plan, asked), findings: {} };
}

/** The plan of a solution again, from the file's plan and what was found, which is all that another thread gets. */
export function planWith(plan: Plan, { shot, policy, start }: Findings): Plan {
  const { system } = plan;
  if (shot) return planned(system.varied(shot.name, shot.value)).plan ?? plan;
  if (policy) return { ...plan, system: system.steered(policy.controls).system ?? system };
  return start ? { ...plan, system: replaced(system, { initial: start }) } : plan;
}
