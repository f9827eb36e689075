import type { Subject } from '../views/answers';
import { outlineOf } from '../views/outline';
import type { Move } from '../views/sliders';
import { type Tuned, Tuner } from '../views/tuner';

/** A file with the positions of its sliders. */
export interface Input {
  readonly text: string;
  readonly moves: readonly Move[];
}

/** Enough for a run, a pinned one, and another file's. The newest is last. */
const TEXTS_KEPT = 3;
let tuners: Tuner[] = [];

export function tunerFor(text: string): Tuner {
  const tuner = tuners.find((kept) => kept.text === text) ?? new Tuner(text);
  tuners = [...tuners.filter((kept) => kept !== tuner), tuner].slice(-TEXTS_KEPT);
  return tuner;
}

export function subjectOf(tuned: Tuned): Subject | undefined {
  const { plan, text, moves } = tuned;
  const asWritten = moves.length > 0 ? tunerFor(text).tune([]).plan : plan;
  return plan && { ...tuned, plan, outline: outlineOf(plan, asWritten ?? plan) };
}

/** For an input that has been solved, perhaps by another worker. */
export function solvedSubject({ text, moves }: Input): Subject {
  const subject = subjectOf(tunerFor(text).tune(moves));
  if (!subject) throw new Error('A file that has been solved is now refused.');
  return subject;
}
