import { remember } from '../../numerics/memo';
import { Algebra } from '../../program/algebra';
import type { Expr, Fill } from '../../program/expression';
import { NOWHERE, type Range } from '../diagnostic';
import { insert } from '../edits';
import type { Assignment } from '../names/outline';
import type { Resolved } from '../names/resolve';
import { ALREADY_REPORTED, refuse, Report } from '../refusal';
import type { OwnMethod, Schedule } from '../settings';
import type { Initial, Name, NameSymbol, Node } from '../syntax/tree';
import { Constants } from './constants';
import type { Context, Frame } from './context';
import { holdingEquation, scheduled } from './controls';
import { Definitions } from './definitions';
import { lowerDrawings, lowerSurface } from './drawn';
import { type Equation, lowerEquation } from './equations';
import { Impulses } from './impulses';
import { lowerLaws } from './laws';
import { type Globals, Lowering } from './lower';
import { lowerObserved } from './observed';
import { lowerOwnMethods } from './own-method';
import { assignEquations, type Owned } from './ownership';
import type { Problem, ProblemUnknown } from './problem';
import { lowerResets } from './resets';
import { Scheduler } from './scheduler';
import { lowerControl, lowerShoot } from './searches';
import { lowerSettings } from './settings';
import { StartTime } from './start';
import { State } from './state';
import { lowerSweep } from './sweep';
import { UnknownShape } from './unknown';
import { fillOf, scalar, type Value } from './value';

const HIGHEST_ORDER = 2;

/** One pass over a resolved file. It may end by finding that an unknown is a vector, which calls for another. */
export class Checker implements Context, Globals {
  readonly g = new Algebra();
  readonly report = new Report();
  readonly constants = new Constants(this.g);
  readonly scheduler = new Scheduler(this.report);
  readonly impulses = new Impulses(this.g);
  readonly top: Frame = { locals: new Map(), guard: this.g.one };
  readonly text: string;
  /** Those without an error, whatever else is wrong with the file. */
  ownMethods: readonly OwnMethod[] = [];
  private readonly lowering = new Lowering(this, this);
  private readonly periodic = new Map<NameSymbol, Range>();
  private readonly unknowns = new Map<NameSymbol, UnknownShape>();
  private readonly definitions: Definitions;
  private readonly start: StartTime;
  private state?: State;
  private isInSettings = false;

  constructor(
    private readonly resolved: Resolved,
    private readonly schedules: readonly Schedule[],
    private readonly vectorLengths: ReadonlyMap<NameSymbol, number>,
    private readonly onVector: (symbol: NameSymbol, length: number) => void,
  ) {
    this.text = resolved.text;
    for (const { name, value } of resolved.settings) {
      const items = name === 'periodic' && value.form === 'expressions' ? value.items : [];
      for (const node of items) if (node.kind === 'name') this.periodic.set(node.symbol!, node);
    }
    this.definitions = new Definitions(this, resolved.declarations.values(), this.periodic);
    this.start = new StartTime(this, resolved);
  }

  lower(node: Node, frame: Frame): Value {
    const value = this.lowering.lower(node, frame);
    if (this.isInSettings) this.impulses.requireNone(value, node);
    return value;
  }

  value(node: Name): Value {
    const symbol = node.symbol!;
    if (symbol.kind !== 'unknown') return this.definitions.value(symbol, node);
    const schedule = this.schedules.find(({ name }) => name === symbol.name);
    if (schedule) return scalar(scheduled(this.g, schedule));
    return this.requireState(node).value(this.unknownOf(symbol), node.primes, node);
  }

  elements(symbol: NameSymbol): Value['elements'] {
    return this.definitions.elements(symbol);
  }

  functionOf(symbol: NameSymbol): Assignment {
    return this.resolved.declarations.get(symbol)!.definitions[0];
  }

  initial(node: Initial, frame: Frame): Value {
    const { symbol, primes } = node.unknown;
    if (symbol!.isControl) refuse('not-constant', node, `${symbol!.name} is a control, and has no initial value.`);
    const unknown = this.unknownOf(symbol!);
    this.start.checkRead(node, frame);
    this.requireInitial(unknown, primes, node);
    const value = unknown.initial(primes, this.state && unknown.form());
    return this.periodic.has(symbol!) ? { ...value, wraps: value.shape.map(() => true) } : value;
  }

  gradient(potential: Expr, frame: Frame, range: Range): Value {
    if (this.state?.offsets.size === 0) throw ALREADY_REPORTED;
    return this.requireState(range).gradient(potential, frame, range);
  }

  check(): Problem | undefined {
    const { g, resolved, report, scheduler, constants } = this;
    const unknowns = this.findUnknowns();
    const state = (this.state = new State(this, unknowns, this.periodic, ({ declaration }, length) => {
      this.onVector(declaration.symbol, length);
      throw ALREADY_REPORTED;
    }));
    const equations = unknowns
      .flatMap((unknown) => this.equationsOf(unknown, state))
      .sort((a, b) => a.range.start - b.range.start);
    const initial = unknowns.flatMap((unknown) => this.initialFills(unknown, state));
    state.checkAll();
    this.definitions.checkAll();
    const impulses = new Map(
      equations.flatMap((one) => scheduler.attempt(one.range, () => this.impulses.within(one)) ?? []),
    );
    this.isInSettings = true;
    const observed = lowerObserved(this, resolved, state, this.unknowns);
    const sweep = lowerSweep(this, resolved);
    const drawings = resolved.settings.some(({ name }) => name === 'sweep')
      ? []
      : lowerDrawings(this, resolved, this.top);
    const [section, stop] = [lowerSurface(this, resolved, 'section'), lowerSurface(this, resolved, 'stop')];
    const resets = lowerResets(this, resolved, state.inputs);
    const ownMethods = lowerOwnMethods(this, resolved.declarations.values());
    this.ownMethods = ownMethods(constants.memory);
    const settings = lowerSettings(this, resolved.settings, ownMethods);
    const shoot = lowerShoot(this, resolved);
    const control = this.schedules.length === 0 ? lowerControl(this, resolved, state) : undefined;
    const laws = lowerLaws(this, resolved, state);
    this.requireEssentials();
    if (report.failed || equations.length === 0) return undefined;

    const { inputs, gradients } = state;
    const table = scheduler.attempt(equations[0].range, () => g.table(inputs.x.size + inputs.v.size, 'set', initial))!;
    const { parameters, memory } = constants;
    const layout = [...state.offsets].map(([unknown, offset]) => describe(unknown, offset));
    const named = this.definitions.constants;
    return {
      ...observed,
      shoot,
      control,
      steering: this.schedules.map((schedule) => ({
        name: schedule.name,
        value: scheduled(g, schedule),
        range: equations[0].range,
      })),
      laws,
      drawings,
      section,
      stop,
      resets,
      impulses,
      sweep,
      g,
      parameters,
      memory,
      constants: named,
      inputs,
      unknowns: layout,
      equations,
      gradients,
      initial: table,
      settings,
    };
  }

  private unknownOf(symbol: NameSymbol): UnknownShape {
    const unknown = this.unknowns.get(symbol);
    if (!unknown) throw ALREADY_REPORTED;
    return unknown;
  }

  private requireState(range: Range): State {
    return (
      this.state ??
      refuse('not-constant', range, 'An initial value or a range depends on this, so it cannot be an unknown.')
    );
  }

  private requireInitial(unknown: UnknownShape, primes: number, range: Range): void {
    if (primes < unknown.declaration.order) return;
    refuse('order-too-high', range, `${unknown.primed(primes)} has no initial value: the equation gives it.`);
  }

  /** Those whose shape is known. */
  private findUnknowns(): UnknownShape[] {
    const { resolved, report } = this;
    const owned = new Map<NameSymbol, Owned[]>();
    for (const equation of assignEquations(resolved, report)) {
      remember(owned, equation.symbol, () => []).push(equation);
    }
    const isComplete = !resolved.incomplete && [...owned.values()].flat().length === resolved.equations.length;
    for (const [symbol, declaration] of resolved.declarations) {
      if (symbol.kind !== 'unknown' || this.schedules.some(({ name }) => name === symbol.name)) continue;
      const equations = symbol.isControl ? [holdingEquation(symbol)] : owned.get(symbol);
      if (declaration.order > HIGHEST_ORDER) {
        const message = `An equation has order 1 or 2. Give ${symbol.name}'' a name and an equation of its own.`;
        report.note('error', 'order-too-high', equations?.[0].head ?? symbol.range, message);
      } else if (equations) {
        this.unknowns.set(symbol, new UnknownShape(this, declaration, equations, this.vectorLengths.get(symbol)));
      } else if (isComplete) {
        report.note('error', 'missing-equation', symbol.range, `${symbol.name} has no equation of its own.`);
      }
    }
    return [...this.unknowns.values()].filter(
      (unknown) => (unknown.declaration.symbol.shape = report.attempt(unknown.form)?.lengths),
    );
  }

  private equationsOf(unknown: UnknownShape, state: State): Equation[] {
    return unknown.equations.flatMap((owned, at) => {
      const lower = (): Equation =>
        lowerEquation(this, this.resolved, state, unknown, owned, unknown.indexed().placements[at]);
      return this.scheduler.attempt(owned.relation, lower) ?? [];
    });
  }

  private initialFills(unknown: UnknownShape, state: State): Fill[] {
    const { g, scheduler } = this;
    const { order, initials, symbol } = unknown.declaration;
    for (const given of initials) {
      scheduler.attempt(given, () => {
        this.requireInitial(unknown, given.primes, given.targetRange);
        this.start.checkGiven(given);
      });
    }
    if (!this.resolved.incomplete) unknown.warnOfMissingValues(this.start.text);
    return Array.from({ length: order }, (_, primes) => {
      const start = g.number(state.offsets.get(unknown)! + primes * state.inputs.x.size);
      return scheduler.attempt(symbol.range, () => fillOf(g, unknown.initial(primes, unknown.form()), start)) ?? [];
    }).flat();
  }

  private requireEssentials(): void {
    const { resolved, report, text } = this;
    if (resolved.incomplete) return;
    const [first] = resolved.equations;
    if (!first) {
      report.note('error', 'missing-equation', NOWHERE, "The file has no equation, such as q'' + q = 0.");
    } else if (!resolved.settings.some(({ name }) => name === 'time' || name === 'period')) {
      const fix = {
        title: 'Add time: 0 .. 10',
        edits: [insert(text.length, `${/[\r\n]$/.test(text.slice(-1)) ? '' : '\n'}time: 0 .. 10\n`)],
      };
      report.note(
        'error',
        'missing-time',
        first,
        'The file does not say how far to solve. Add a line such as time: 0 .. 10.',
        [fix],
      );
    }
  }
}

function describe(unknown: UnknownShape, offset: number): ProblemUnknown {
  const { order, initials } = unknown.declaration;
  const { origin, lengths } = unknown.form();
  const { start, end } = unknown.equations[0].relation;
  const initialRanges = [0, 1].map((primes) => initials.find((given) => given.primes === primes)?.value);
  return {
    name: unknown.name,
    order: order as 1 | 2,
    shape: lengths,
    origin,
    offset,
    range: { start, end },
    initialRanges,
  };
}
