/** Equations that hold their own unknowns. */
export interface NewtonProblem {
  /** The size of the residual at the present unknowns. */
  residual(): number;
  /** Finds the correction for the last residual. Unless it must be `fresh`, the last Jacobian may serve. */
  solve(fresh: boolean): void;
  /** Adds a multiple of that correction, and gives the relative size of the whole of it. */
  move(share: number): number;
}

export interface Convergence {
  readonly converged: boolean;
  readonly iterations: number;
  /** As last computed. */
  readonly residual: number;
}

export interface NewtonLimits {
  readonly iterations: number;
  /** A correction this small is the last that is needed. */
  readonly last?: number;
  /** One this small that does not shrink is rounding. */
  readonly stalled?: number;
  /** Whether to give up where a step would have to be shortened, as a corrector with a good guess does. */
  readonly isLocal?: boolean;
}

/** A Jacobian is kept while corrections are below this, and each is at most this part of the one before. */
const KEPT = 0.05;
const LEAST_SHARE = 1 / 100;

/** Newton's method. A step that increases the residual is halved until it does not. */
export function dampedNewton(problem: NewtonProblem, limits: NewtonLimits): Convergence {
  const { last = 1e-13, stalled = 1e-8, isLocal } = limits;
  let residual = problem.residual();
  let [previous, isStale] = [Infinity, true];
  for (let iterations = 1; iterations <= limits.iterations && Number.isFinite(residual); iterations++) {
    problem.solve(isStale);
    const change = problem.move(1);
    const before = residual;
    residual = problem.residual();
    if (change <= last || (change <= stalled && change > previous / 2)) {
      return { converged: Number.isFinite(residual), iterations, residual };
    }
    if (!Number.isFinite(change) || (isLocal && change > previous))
      return { converged: false, iterations, residual: before };
    for (let share = 1 / 2; !isLocal && change > stalled && !(residual < before) && share > LEAST_SHARE; share /= 2) {
      problem.move(-share);
      residual = problem.residual();
    }
    [previous, isStale] = [change, change > KEPT || change > KEPT * previous];
  }
  return { converged: false, iterations: limits.iterations, residual };
}
