import { volumeOf } from '../../numerics/vector';
import { combineAll } from '../../program/algebra';
import { isComplex } from '../../program/complex';
import { type Expr, STATE, TIME } from '../../program/expression';
import { type Range, span } from '../diagnostic';
import type { Assignment } from '../names/outline';
import type { Resolved } from '../names/resolve';
import { refuse } from '../refusal';
import type { NameSymbol, Setting } from '../syntax/tree';
import { formulaOf } from '../syntax/walk';
import { refuseDuplicate } from './array-assembly';
import { type Context, lowerScalar, quote } from './context';
import { elementwise } from './elementwise';
import { checkedIndices, fullExtent } from './indexing';
import { flatName, place, type Placement, Region } from './region';
import type { State } from './state';
import { fitted, type UnknownShape } from './unknown';
import { elementsOf, largest, originOf } from './value';

export interface Quantity {
  readonly name: string;
  readonly value: Expr;
  readonly range: Range;
}

/** What the file asks a run to watch. */
export interface Observed {
  readonly energy?: Quantity;
  readonly invariants: readonly Quantity[];
  /** The max-norm distance of the positions from `exact:`. */
  readonly error?: Quantity;
}

const MOST_INVARIANTS = 100;

function distanceFromExact(
  context: Context,
  state: State,
  unknown: UnknownShape,
  assignments: readonly Assignment[],
): { error: Expr; count: number } {
  const { g } = context;
  const { name } = unknown;
  const { origin, lengths } = unknown.form();
  const placements: Placement[] = [];
  let count = 0;
  const errors = assignments.map(({ clause, indices, targetRange, value }) => {
    const placement = place(context, clause, indices, targetRange);
    const rank = indices.length;
    if (rank > lengths.length || (clause && rank === 0)) {
      refuse('bad-index', targetRange, `This is not an element of ${name}.`);
    }
    const extent = fullExtent({ origin: origin.slice(0, rank), lengths: lengths.slice(0, rank) });
    checkedIndices(context, name, extent, undefined, { ...placement, guard: placement.frame.guard });
    const exact = fitted(context.lower(value, placement.frame), lengths.slice(rank), 'The exact solution', value);
    if (exact.depends & STATE) {
      refuse('not-constant', value, 'An exact solution is a function of t, and cannot use an unknown.');
    }
    if (!placement.box) return g.zero;
    placements.push(placement);
    count +=
      (placement.points ? placement.points.length / rank : volumeOf(placement.box.lengths)) *
      volumeOf(lengths.slice(rank)) *
      (unknown.isComplex ? 2 : 1);
    return largest(
      g,
      elementwise(context, [state.subject(unknown, placement), exact], value, ([x, y]) => g.sub(x, y)),
      placement,
    );
  });
  if (placements.length > 0) new Region(name, placements, refuseDuplicate);
  return { error: combineAll(errors, (a, b) => g.apply('max', a, b)), count };
}

export function lowerObserved(
  context: Context,
  { settings, exact, lagrangian, declarations }: Resolved,
  state: State,
  unknowns: ReadonlyMap<NameSymbol, UnknownShape>,
): Observed {
  const { g, scheduler, report, top } = context;
  let energy: Quantity | undefined;
  const invariants: Quantity[] = [];
  const lower = (setting: Setting): void => {
    const { name, valueRange: range } = setting;
    if (name === 'energy') {
      energy = { name, value: lowerScalar(context, formulaOf(setting).node, top, 'The energy'), range };
    }
    if (name !== 'invariant') return;
    const { label, node } = formulaOf(setting);
    const quantity = context.lower(node, top);
    const title = quote(context, label ?? node);
    if (invariants.length + volumeOf(quantity.shape) > MOST_INVARIANTS) {
      refuse('limit', range, `A run watches at most ${MOST_INVARIANTS} invariants.`);
    }
    if (title === 'energy') refuse('bad-setting', range, 'The energy has a setting of its own: energy: ...');
    const added = elementsOf(g, quantity).flatMap((element, flat) => {
      const own = flatName(title, flat, quantity.shape, originOf(quantity));
      const names = isComplex(element) ? [`re(${own})`, `im(${own})`] : [own];
      return names.map((part, at) => ({ name: part, value: g.parts(element)[at], range }));
    });
    if (invariants.some((other) => other.name === added[0].name)) {
      refuse('duplicate-setting', range, `There is already an invariant ${title}.`);
    }
    invariants.push(...added);
  };
  for (const setting of settings) scheduler.attempt(setting, () => lower(setting));
  const isClosed = [...unknowns.keys()].every((symbol) => declarations.get(symbol)!.isCoordinate);
  if (lagrangian && !energy && isClosed) {
    scheduler.attempt(lagrangian, () => {
      const formula = lowerScalar(context, lagrangian, top, 'The Lagrangian');
      const range = span(lagrangian, lagrangian);
      if (!(formula.depends & TIME)) energy = { name: 'energy', value: state.calculus.legendre(formula), range };
    });
  }
  if (exact.length === 0) return { energy, invariants };

  const parts = [...new Set(exact.map(({ target }) => target.symbol!))].map((symbol) => {
    const assignments = exact.filter(({ target }) => target.symbol === symbol);
    const unknown = unknowns.get(symbol)!;
    return state.offsets.has(unknown)
      ? scheduler.attempt(assignments[0], () => distanceFromExact(context, state, unknown, assignments))
      : undefined;
  });
  if (!parts.every((part) => part !== undefined)) return { energy, invariants };
  const range = exact[0].targetRange;
  if (parts.reduce((sum, { count }) => sum + count, 0) < state.inputs.x.size) {
    report.note(
      'warning',
      'partial-exact',
      range,
      'exact: leaves out some of the unknowns, so the error is that of the others only.',
    );
  }
  const value = combineAll(
    parts.map(({ error }) => error),
    (a, b) => g.apply('max', a, b),
  );
  return { energy, invariants, error: { name: 'exact', value, range: { start: exact[0].start, end: exact[0].end } } };
}
