import { isDeepStrictEqual } from 'node:util';
import type { Findings } from '../analysis/findings';
import { planWith } from '../analysis/solve-problem';
import type { FileContents } from '../language/settings';
import type { Plan } from '../solve/plan';
import type { Subject } from '../views/answers';
import { outlineOf } from '../views/outline';
import type { Move } from '../views/sliders';
import { type Tuned, Tuner } from '../views/tuner';

/** A file with the positions of its sliders. */
export interface Input extends FileContents {
  readonly moves: readonly Move[];
}

/** Enough for a run, a pinned one, and another file's. The newest is last. */
const TEXTS_KEPT = 3;
let tuners: Tuner[] = [];

export function tunerFor({ text, files }: FileContents): Tuner {
  const tuner =
    tuners.find((kept) => kept.text === text && isDeepStrictEqual(kept.files, files)) ?? new Tuner(text, files);
  tuners = [...tuners.filter((kept) => kept !== tuner), tuner].slice(-TEXTS_KEPT);
  return tuner;
}

/** `plan` is the one that was run: the file's own, or the one that its search arrived at. */
export function subjectOf(tuner: Tuner, tuned: Tuned, plan: Plan): Subject {
  const asWritten = tuned.moves.length > 0 ? tuner.tune([]).plan : tuned.plan;
  return { ...tuned, plan, outline: outlineOf(plan, asWritten ?? plan) };
}

/** For an input that has been solved, perhaps by another worker. */
export function solvedSubject({ moves, findings, ...contents }: Input & { readonly findings: Findings }): Subject {
  const tuner = tunerFor(contents);
  const tuned = tuner.tune(moves);
  if (!tuned.plan) throw new Error('A file that has been solved is now refused.');
  return subjectOf(tuner, tuned, planWith(tuned.plan, findings));
}
