import type { Memory } from '../codegen/memory';
import type { Drawing, Surface } from '../language/check/drawn';
import type { Quantity } from '../language/check/observed';
import type { FollowSetting, ReadingsSetting, SweepSetting } from '../language/check/sweep';
import { once } from '../numerics/memo';
import type { Expr } from '../program/expression';
import { type Flowing, frozenQuantities } from './hybrid';
import { derived } from './routine';
import type { Crossing, Following, PlotRequest, Readings, Requests, Sweep } from './system';

/** Numbers the quantities of some drawings. Those that `known` does not number are listed from `first` on, after `always`. */
function numbered(
  drawings: readonly Drawing[],
  first: number,
  known: (value: Expr) => number | undefined,
  always: readonly Quantity[] = [],
): { plots: PlotRequest[]; listed: Quantity[] } {
  const listed = [...always];
  const numberOf = (quantity: Quantity): number => {
    const at = listed.findIndex(({ name }) => name === quantity.name);
    return known(quantity.value) ?? first + (at >= 0 ? at : listed.push(quantity) - 1);
  };
  const plots = drawings.map(({ items, against, depth }) => ({
    series: items.map(numberOf),
    against: against && numberOf(against),
    ...(depth && { depth: numberOf(depth) }),
  }));
  return { plots, listed };
}

function readingsOf(
  { reductions, drawings }: ReadingsSetting,
  model: Flowing,
  least?: ReadonlyMap<Expr, Expr>,
): (memory: Memory) => Readings & Pick<Following, 'leastFrom'> {
  const { plots, listed } = numbered(drawings, 0, () => undefined);
  const looked = reductions.map(({ value }) => value);
  const reduced = once(() => model.routineOf(looked));
  const frozen = derived(model.problem.g, () => frozenQuantities(model, looked));
  return (memory) => {
    const valuesFrom = (numbers: ArrayLike<number>, others?: ReadonlyMap<Expr, Expr>): Float64Array => {
      const extended = memory.extended(numbers);
      return Float64Array.from(listed, ({ value }) => extended.number(others?.get(value) ?? value));
    };
    return {
      results: listed.map((result) => result.name),
      plots,
      reductions: reductions.map(({ kind }) => kind),
      reduced: () => reduced().bind(memory),
      frozen: () => frozen()(memory),
      resultsFrom: (numbers) => valuesFrom(numbers),
      leastFrom: (numbers) => valuesFrom(numbers, least),
    };
  };
}

function sweepOf(setting: SweepSetting, model: Flowing): (memory: Memory) => Sweep {
  const readings = readingsOf(setting, model);
  return (memory) => {
    const [first, second] = setting.axes.map(({ name, values }) => ({ name, values: values(memory) }));
    return { ...readings(memory), ...first, second };
  };
}

function followingOf(setting: FollowSetting, model: Flowing): (memory: Memory) => Following {
  const { name, range, ends, value, least } = setting;
  const readings = readingsOf(setting, model, least);
  return (memory) => {
    const [from, to] = ends(memory);
    return { ...readings(memory), name, from, to, range, value: value && memory.number(value) };
  };
}

/** What the file asks for beside the solution, for any values of the parameters. */
export function requestsOf(model: Flowing): (memory: Memory) => Requests {
  const { inputs, drawings, steering, section, stop, sweep, follow, numbers, coordinates } = model.problem;
  const { x, v } = inputs;
  const inState = ({ table, operands: [index] }: Expr): number | undefined =>
    (table === x || table === v) && index.op === 'number' ? index.value + (table === v ? x.size : 0) : undefined;
  const { plots, listed } = numbered(drawings, x.size + v.size, inState, steering);
  const quantities = once(() => model.routineOf(listed.map(({ value }) => value)));
  const frozen = derived(model.problem.g, () =>
    frozenQuantities(
      model,
      listed.map(({ value }) => value),
    ),
  );
  const crossingOf = (surface: Surface): ((memory: Memory) => Crossing) => {
    const routine = model.routineOf([surface.value]);
    return (memory) => ({
      text: surface.name,
      direction: surface.direction,
      range: surface.range,
      distance: routine.bind(memory),
    });
  };
  const [atSection, atStop] = [section, stop].map((surface) => surface && crossingOf(surface));
  const { fitting } = model.problem;
  const rate = fitting && model.routineOf([fitting.value]);
  const swept = sweep && sweepOf(sweep, model);
  const followed = follow && followingOf(follow, model);
  const ofRun = numbers && readingsOf(numbers, model);
  const places = coordinates.map(({ table, ...rest }) => ({ ...rest, table: derived(model.problem.g, table) }));
  const readsHighest = ({ value }: { readonly value: Expr }): boolean => model.solved(value) !== value;
  const reducing = [sweep, numbers].find((setting) => setting?.reductions.some(readsHighest));
  const plottedHighest = (listed.find(readsHighest) ?? reducing?.drawings[0]?.items[0])?.range;
  return (memory) => ({
    plots,
    plottedHighest,
    numbers: ofRun?.(memory),
    coordinates: places.map(({ table, ...rest }) => ({ ...rest, values: () => memory.table(table()) })),
    quantities: {
      names: listed.map(({ name }) => name),
      values: once(() => quantities().bind(memory)),
      frozen: () => frozen()(memory),
    },
    fitting: fitting && { ...fitting, value: rate!.bind(memory) },
    section: atSection?.(memory),
    stop: atStop?.(memory),
    sweep: swept?.(memory),
    follow: followed?.(memory),
  });
}
