/** The check of a run to a tolerance is this much tighter. That of equal steps, whose error is not known, has this one. */
const TIGHTER = 1 / 30;
const FOR_EQUAL_STEPS = 1e-12;

/** In multiples of the run's cost, and in nanoseconds besides. */
const WITHOUT_SHORTCUTS = { times: 1.5, besides: 2e5 };
const AFFORDABLE = { equalSteps: { times: 20, besides: 3e8 }, varying: { times: 100, besides: 2e9 } };

/** How hard a check tries. Costs are in nanoseconds. */
export interface Effort {
  readonly tolerance: number;
  /** What it may cost without shortcuts, and what it may cost at all. */
  readonly allowance: number;
  readonly mostCost: number;
}

/** For a run that cost so much, and used this share of its tolerance. Equal steps have none. */
export function effortFor(cost: number, tolerance?: number, used = 1): Effort {
  const costing = ({ times, besides }: typeof WITHOUT_SHORTCUTS): number => times * cost + besides;
  const allowance = costing(WITHOUT_SHORTCUTS);
  if (tolerance === undefined) {
    return { tolerance: FOR_EQUAL_STEPS, allowance, mostCost: costing(AFFORDABLE.equalSteps) };
  }
  const usual = TIGHTER * tolerance;
  return {
    tolerance: Math.max(usual * used, Math.min(usual, FOR_EQUAL_STEPS)),
    allowance,
    mostCost: costing(AFFORDABLE.varying),
  };
}
