/** The largest magnitudes, over the modes and stages, in one pass of an iteration. */
export interface IterationSizes {
  change: number;
  /** Of the change times `Workspace.weight`. */
  weighted: number;
  force: number;
}

export function noSizes(value = 0): IterationSizes {
  return { change: value, weighted: value, force: value };
}
