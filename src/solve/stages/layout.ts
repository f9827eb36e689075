import type { Method } from '../../methods/method';
import { fsalStageOf } from '../../methods/reuse';
import type { Row, Tableau } from '../../methods/tableau';
import { functionsOf } from '../../numerics/functions-of-v';
import { remember } from '../../numerics/memo';
import { type RowPairs, STATE_INPUTS } from '../linear/basis';

/** One or two rows that are applied together. */
export interface Pair {
  /** Its place in a table. */
  readonly index: number;
  /** The inputs that either row depends on, ascending. */
  readonly used: Int32Array;
}

/** One or two consecutive stages whose forces are evaluated together. */
export interface Group {
  readonly first: number;
  readonly count: number;
  readonly position: Pair;
  readonly velocity?: Pair;
}

/** The shape of a method's tableau, which is the same for every step and every M. */
export interface Layout {
  readonly secondOrder: boolean;
  readonly stages: number;
  readonly inputs: number;
  /** The first stage, if a step takes its force from the step before. */
  readonly reused?: Group;
  /** The stages in order: explicit ones, those that need each other, and explicit ones again. */
  readonly before: readonly Group[];
  readonly implicit: readonly Group[];
  readonly after: readonly Group[];
  /** The stage whose force the next step begins with: as its first stage, and as the guess for the implicit ones. */
  readonly carried?: number;
  readonly change: Pair;
  readonly tail?: Pair;
  readonly middle?: Pair;
  readonly pairs: number;
  /** The rows of a tableau of this shape, in the order of a table. */
  rowsOf(tableau: Tableau): RowPairs;
}

/** Values at which no coefficient vanishes by accident. */
const GENERIC = { V: 0.7310585786, v: 0.4142135624 };

export function inputsOf(rows: readonly Row[]): number[] {
  const used = new Set<number>();
  for (const { state, force } of rows) {
    state.forEach((coefficient, j) => coefficient !== 0 && used.add(j));
    force.forEach((coefficient, j) => coefficient !== 0 && used.add(STATE_INPUTS + j));
  }
  return [...used].sort((a, b) => a - b);
}

function reusedStage({ procedure }: Method, tableau: Tableau, withVelocity: boolean): number | undefined {
  if (procedure?.kind === 'own-acceleration') return tableau.stages.length - 1;
  return !procedure || procedure.kind === 'two-step' ? fsalStageOf(tableau, withVelocity) : undefined;
}

function findLayout(method: Method, withVelocity: boolean): Layout {
  const of = functionsOf(method.form === 'adapted' ? GENERIC.V : 0);
  const tableau = method.tableau({ of, v: GENERIC.v, withVelocity });
  const { stages, estimate } = tableau;
  const inputsOfStages = (from: number, to: number): number[] =>
    inputsOf(
      stages
        .slice(from, to)
        .flatMap(({ position, velocity }) => [position, ...(withVelocity && velocity ? [velocity] : [])]),
    );
  const lastNeeded = stages.map((_, i) => Math.max(-1, ...inputsOfStages(i, i + 1).map((j) => j - STATE_INPUTS)));
  const firstImplicit = lastNeeded.findIndex((needed, i) => needed >= i);
  const [from, to] =
    firstImplicit < 0
      ? [stages.length, stages.length]
      : [firstImplicit, 1 + Math.max(...lastNeeded.filter((needed, i) => needed >= i))];

  const selectors: ((tableau: Tableau) => readonly Row[])[] = [];
  const pair = (select: (tableau: Tableau) => readonly Row[], used = inputsOf(select(tableau))): Pair => ({
    index: selectors.push(select) - 1,
    used: Int32Array.from(used),
  });
  // Implicit stages all read the same inputs, so that one loop serves them.
  const groups = (start: number, end: number, shared?: number[]): Group[] => {
    const list: Group[] = [];
    for (let first = start; first < end; first += list[list.length - 1].count) {
      const count = first + 1 < end && (shared || lastNeeded[first + 1] < first) ? 2 : 1;
      const rows = (part: 'position' | 'velocity'): Pair =>
        pair(({ stages }) => stages.slice(first, first + count).map((stage) => stage[part] as Row), shared);
      list.push({ first, count, position: rows('position'), velocity: withVelocity ? rows('velocity') : undefined });
    }
    return list;
  };

  // Among several implicit stages the force is that of the iteration before, which a loose iteration leaves far off.
  const fsalStage = to - from > 1 ? undefined : reusedStage(method, tableau, withVelocity);
  const taken = fsalStage === undefined ? 0 : 1;
  return {
    secondOrder: method.form !== 'first-order',
    stages: stages.length,
    inputs: STATE_INPUTS + stages.length,
    reused: groups(0, taken)[0],
    before: groups(taken, from),
    implicit: groups(from, to, inputsOfStages(from, to)),
    after: groups(to, stages.length),
    carried: fsalStage ?? (from < to ? to - 1 : undefined),
    change: pair(({ change }) => change),
    tail: estimate && pair(({ estimate }) => estimate?.tail ?? []),
    middle: estimate?.middle && pair(({ estimate }) => estimate?.middle ?? []),
    pairs: selectors.length,
    rowsOf: (filled) => selectors.map((select) => select(filled)),
  };
}

const layouts = new WeakMap<Method, Map<boolean, Layout>>();

export function layoutOf(method: Method, withVelocity: boolean): Layout {
  const known = remember(layouts, method, () => new Map<boolean, Layout>());
  return remember(known, withVelocity, () => findLayout(method, withVelocity));
}

export function stageCount(groups: readonly Group[]): number {
  return groups.reduce((sum, { count }) => sum + count, 0);
}
