import type { Memory } from '../codegen/memory';
import type { Surface } from '../language/check/drawn';
import type { Problem } from '../language/check/problem';
import { once } from '../numerics/memo';
import { type Expr, nodesOf, type Table, tablesOf, valuesOf } from '../program/expression';
import { conditionsOf, countOf, guardsOf, switchesOf, usesState, type Watch } from './conditions';
import type { Conditions, Role, Switched } from './events';
import { Freeze, zerosOf } from './freeze';
import { landmarksIn } from './landmarks';
import { replaced, withEvaluate } from './replace';
import type { FieldRoutine, Workshop } from './routine';
import type { Field, Formulas, Hybrid, System } from './system';

export type Fields = Readonly<Record<'highest' | 'perturbation' | 'firstOrder', FieldRoutine>>;

/** What a model knows of its equations. */
export interface Flowing {
  readonly problem: Problem;
  readonly workshop: Workshop;
  readonly dynamics: { readonly highest: Table; readonly perturbation: () => Table };
  readonly isSecondOrder: boolean;
  solved(value: Expr): Expr;
  routineOf(values: readonly Expr[]): FieldRoutine;
  fieldsOf(highest: Table, perturbation: () => Table): Fields;
}

/** The operations that are NaN outside a domain, or as 0/0. */
function hasDomain({ op, operands, depends }: Expr): boolean {
  return (
    depends !== 0 &&
    (op === 'pow' ? !(Number.isInteger(operands[1].value) && operands[1].value >= 0) : /^(log|asin|acos)/.test(op))
  );
}

/** A frozen branch such as max(0, x)^1.5 may not exist beyond its switch. There the formula as written stands in. */
function continued(frozen: Field, written: Field): Field {
  return withEvaluate(frozen, (t, x, v, out) => {
    frozen.evaluate(t, x, v, out);
    let sum = 0;
    for (let i = 0; i < out.length; i++) sum += out[i];
    if (Number.isNaN(sum)) written.evaluate(t, x, v, out);
  });
}

function watchOf(model: Flowing, { value }: Surface, role: (memory: Memory) => Role): Watch {
  return { ...zerosOf(model.problem.g, model.solved(value)), role };
}

function stopAndResets(model: Flowing): Watch[] {
  const { stop, resets } = model.problem;
  return [
    ...(stop ? [watchOf(model, stop, () => ({ kind: 'stop', direction: stop.direction, range: stop.range }))] : []),
    ...resets.map(({ surface, range, assignments }) => {
      const values = model.routineOf(assignments.map(({ value }) => value));
      const common = { kind: 'reset', direction: surface.direction, range } as const;
      const targets = assignments.map(({ index }) => index);
      return watchOf(model, surface, (memory) => ({ ...common, targets, values: values.bind(memory) }));
    }),
  ];
}

/** Gives new modes, the constants with them, and the conditions that read those. */
function switchedBy(
  { problem, workshop }: Flowing,
  { modeCount }: Freeze,
  watches: readonly Watch[],
  highest: Table,
): (constants: Memory) => [Memory, Switched] {
  const [inTime, inState] = [false, true].map((isOfState) => {
    const own = watches.filter((watch) => usesState(watch) === isOfState);
    return conditionsOf(problem, workshop, own, highest);
  });
  return (constants) => {
    const modes = new Float64Array(modeCount);
    const memory = modeCount > 0 ? constants.withModes(modes) : constants;
    return [memory, { modes, inTime: inTime(memory), inState: inState(memory) }];
  };
}

export function sectionOf(model: Flowing): (memory: Memory) => Conditions | undefined {
  const { problem, workshop, dynamics } = model;
  const watches = [problem.section ?? []]
    .flat()
    .map((surface) =>
      watchOf(model, surface, () => ({ kind: 'section', direction: surface.direction, range: surface.range })),
    );
  return conditionsOf(problem, workshop, watches, dynamics.highest);
}

/** The condition of `section:` as a formula, if it has kinks or pulses, which could hide crossings. */
export function roughSectionOf(model: Flowing): (memory: Memory) => Formulas | undefined {
  const { problem } = model;
  const value = problem.section && zerosOf(problem.g, model.solved(problem.section.value)).value;
  const freeze = new Freeze(problem.g);
  const isRough = value && landmarksIn(problem.g, [freeze.of(value)]).length + freeze.conditions.length > 0;
  return isRough ? frozenQuantities(model, [value]) : () => undefined;
}

/** Quantities of the file with their switches frozen. */
export function frozenQuantities(model: Flowing, values: readonly Expr[]): (memory: Memory) => Formulas {
  const { problem, workshop, dynamics } = model;
  const freeze = new Freeze(problem.g);
  const frozen = values.map((value) => freeze.of(model.solved(value)));
  const watches = [...switchesOf(problem, freeze), ...guardsOf(problem, frozen)];
  const switched = switchedBy(model, freeze, watches, dynamics.highest);
  const asWatch = (value: Expr): Watch => ({ value, cells: 'sign', role: () => ({ kind: 'peak' }) });
  const code = conditionsOf(problem, workshop, frozen.map(asWatch), dynamics.highest);
  return (constants) => {
    const [memory, conditions] = switched(constants);
    return { ...conditions, values: code(memory)! };
  };
}

/** The landmarks of a formula with more elements than this would cost a check many times its steps. */
const MOST_GUARDED = 64;

/** A system with its switches frozen, unless it is to stay literal, and every condition that a run must watch. */
export function hybridOf(model: Flowing, isLiteral: boolean): (memory: Memory, system: System) => Hybrid {
  const { problem, workshop, dynamics } = model;
  const { g, section } = problem;
  const freeze = new Freeze(g);
  const highest = isLiteral ? dynamics.highest : freeze.table(dynamics.highest);
  const isFrozen = highest !== dynamics.highest;
  const perturbation = isFrozen && model.isSecondOrder ? freeze.table(dynamics.perturbation()) : highest;

  const events = [...switchesOf(problem, freeze), ...stopAndResets(model)];
  const roots = tablesOf([highest], ({ depends }) => depends !== 0).flatMap(valuesOf);
  const looked = [...roots, ...events.map(({ value }) => value), ...(section ? [model.solved(section.value)] : [])];
  const guards = isLiteral
    ? []
    : guardsOf(problem, looked).filter((one) => !usesState(one) || countOf(one.value) <= MOST_GUARDED);
  const switched = switchedBy(model, freeze, [...events, ...guards.filter((guard) => !usesState(guard))], highest);
  const guarded = once(() => conditionsOf(problem, workshop, [...events, ...guards].filter(usesState), highest));
  const fields = once(() => model.fieldsOf(highest, () => perturbation));
  const mayBeUndefined = isFrozen && nodesOf(roots).some(hasDomain);

  return (constants, system) => {
    const [memory, conditions] = switched(constants);
    const watched = {
      ...conditions,
      guarded: () => (guards.some(usesState) ? guarded()(memory) : conditions.inState),
    };
    if (!isFrozen) return { ...watched, system };
    const field = (part: keyof Fields, written: Field): Field => {
      const frozen = fields()[part].bind(memory);
      return mayBeUndefined ? continued(frozen, written) : frozen;
    };
    const { secondOrder } = system;
    const parts: Partial<System> = {
      firstOrder: field('firstOrder', system.firstOrder),
      secondOrder:
        secondOrder &&
        replaced(secondOrder, {
          acceleration: field('highest', secondOrder.acceleration),
          perturbation: field('perturbation', secondOrder.perturbation),
          pointwise: () => undefined,
        }),
    };
    return { ...watched, system: replaced(system, parts) };
  };
}
