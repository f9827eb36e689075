/** The largest magnitudes, over the modes and stages, in one sweep of an iteration. */
export interface SweepSizes {
  change: number;
  /** Of the change times `Workspace.weight`. */
  weighted: number;
  force: number;
}

export function noSizes(value = 0): SweepSizes {
  return { change: value, weighted: value, force: value };
}
