import type { RunState } from '../integrator/policy';
import type { Equations } from '../stages/equation';
import type { AdaptiveStepper } from '../steppers/adaptive/stepper';
import type { TrialBudget } from './trial-budget';

/** What a run asks of `auto`. */
export interface Request {
  readonly equations: Equations;
  readonly span: { readonly start: number; readonly end: number };
  readonly tolerance: number;
  /** Whether conditions are solved on the dense output, and whether every period is to be drawn. */
  readonly needsPath: boolean;
  readonly resolvesPeriods: boolean;
  /** Whether an observer follows the steps. */
  readonly isObserved: boolean;
  /** A check takes other families of method, and other nodes. */
  readonly isCheck: boolean;
  /** In nanoseconds: no shortcut is taken while the equations as written can be solved for this much. */
  readonly allowance: number;
}

/** A way to take the coming steps. Costs are in nanoseconds. */
export interface Candidate {
  /** Equal keys mean equal steppers. */
  readonly key: string;
  /** Completes "auto chose" and the method's name. */
  readonly reason: string;
  readonly setup: number;
  readonly stepCost: number;
  /** About the longest step that it could take, if that can be told. */
  readonly likelyStep?: number;
  readonly shortestStep?: number;
  /** A step to try first, where it is likely to be far beyond the one that would just pay. */
  readonly hopedStep?: number;
  create(): AdaptiveStepper;
}

/** For one run, it gives what a family of methods offers at each review. */
export type Strategy = (request: Request) => (now: RunState, budget: TrialBudget) => Candidate[];
