import type { Plan } from '../solve/plan';
import { planned } from '../solve/prepare';
import { solve, type SolveOptions } from '../solve/solve';
import { optimalControl } from './control/control';
import type { Cycle, Findings, Solution } from './findings';
import { follow, type FollowOptions } from './follow/follow';
import { withLyapunov } from './lyapunov';
import { planThrough } from './mesh/shown';
import { freePeriodSolution } from './periodic/free-period';
import { periodicSolution } from './periodic/periodic';
import { shoot } from './shooting';
import { twoPointSolution } from './two-point';

/** Solves whatever kind of problem a file states. A periodic solution starts from the `last` one, if there is one. */
export function solveProblem(plan: Plan, asked: SolveOptions & FollowOptions = {}, last?: Cycle): Solution {
  const { system } = plan;
  const { isPeriodic, hasFreePeriod, lyapunov } = system.settings;
  // A search runs another plan than the file's.
  const { startCheck: _, ...options } = asked;
  if (system.follow) return follow(plan, system.follow, options);
  if (system.shoot) return shoot(plan, system.shoot, options);
  if (system.control) return optimalControl(plan, system.control, options);
  if (system.twoPoint) return twoPointSolution(plan, system.twoPoint, options);
  if (isPeriodic) return (hasFreePeriod ? freePeriodSolution : periodicSolution)(plan, options, last);
  if (lyapunov) return withLyapunov(plan, lyapunov, options);
  return { plan, run: solve(plan, asked), findings: {} };
}

/** The plan of a solution again, from the file's plan and what was found, which is all that another thread gets. */
export function planWith(plan: Plan, findings: Findings): Plan {
  const { system } = plan;
  const { shot, policy, start, anchors } = findings;
  if (policy) return { ...plan, system: system.steered(policy.controls).system ?? system };
  const varied = (shot && planned(system.varied(shot.name, shot.value)).plan) || plan;
  return start || anchors ? planThrough(varied, findings) : varied;
}
