import { remember } from '../../numerics/memo';
import { volumeOf } from '../../numerics/vector';
import { ComplexAlgebra } from '../../program/complex';
import { type Expr, type Fill, POSITION } from '../../program/expression';
import { NOWHERE, type Range } from '../diagnostic';
import { insert } from '../edits';
import type { Assignment } from '../names/outline';
import type { Resolved } from '../names/resolve';
import { ALREADY_REPORTED, refuse, Report } from '../refusal';
import type { DataFiles, OwnMethod, Schedule } from '../settings';
import type { Initial, Name, NameSymbol, Node } from '../syntax/tree';
import { childrenOf, HIGHEST_ORDER, walk } from '../syntax/walk';
import type { Calculus } from './calculus';
import { Constants } from './constants';
import { type Context, type Frame, hasComplexElements } from './context';
import { holdingEquation, scheduled } from './controls';
import { Definitions } from './definitions';
import { lowerDrawings, lowerSurface } from './drawn';
import { type Equation, lowerEquation } from './equations';
import { Impulses } from './impulses';
import { warnOfJump } from './jumps';
import { lowerLaws } from './laws';
import { type Globals, Lowering } from './lower';
import { lowerObserved } from './observed';
import { lowerOwnMethods } from './own-method';
import { assignEquations, linkingEquations, type Owned } from './ownership';
import type { Problem, ProblemUnknown } from './problem';
import { lowerResets } from './resets';
import { Scheduler } from './scheduler';
import { lowerControl, lowerShoot } from './searches';
import { lowerSettings, lowerVaryingFit } from './settings';
import { lowerSingleNumbers } from './single-numbers';
import { StartTime } from './start';
import { State } from './state';
import { lowerFollow, lowerSweep } from './sweep';
import { Ends, type TwoPointSetting } from './two-point';
import { UnknownShape } from './unknown';
import { fillOf, scalar, type Value } from './value';

/** What earlier passes have found out about the unknowns. */
export interface Inferred {
  readonly lengths: ReadonlyMap<NameSymbol, number>;
  readonly complex: ReadonlySet<NameSymbol>;
  onVector(symbol: NameSymbol, length: number): void;
  onComplex(symbol: NameSymbol): void;
}

/** One pass over a resolved file. It may end by finding that an unknown is a vector or is complex, which calls for another. */
export class Checker implements Context, Globals {
  readonly g = new ComplexAlgebra();
  readonly report = new Report();
  readonly constants = new Constants(this.g);
  readonly scheduler = new Scheduler(this.report);
  readonly impulses = new Impulses(this.g);
  readonly top: Frame = { locals: new Map(), guard: this.g.one };
  readonly text: string;
  readonly hasGrids: boolean;
  /** Those without an error, whatever else is wrong with the file. */
  ownMethods: readonly OwnMethod[] = [];
  private readonly lowering = new Lowering(this, this);
  private readonly periodic = new Map<NameSymbol, Range>();
  private readonly unknowns = new Map<NameSymbol, UnknownShape>();
  private readonly definitions: Definitions;
  private readonly start: StartTime;
  private state?: State;
  private isInSettings = false;
  /** While the conditions of a two-point problem are lowered. */
  private ends?: Ends;
  private isTwoPoint = false;

  constructor(
    private readonly resolved: Resolved,
    private readonly schedules: readonly Schedule[],
    private readonly inferred: Inferred,
    readonly files?: DataFiles,
  ) {
    this.text = resolved.text;
    for (const { name, value } of resolved.settings) {
      const items = name === 'periodic' && value.form === 'expressions' ? value.items : [];
      for (const node of items) if (node.kind === 'name') this.periodic.set(node.symbol!, node);
    }
    this.hasGrids = this.periodic.size > 0 || hasGrids(resolved);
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
    const isAtEnd = this.ends !== undefined && this.start.isAtEnd(node.time);
    if (!isAtEnd) this.start.checkRead(node, frame);
    if (this.ends) return this.ends.at(this.value(node.unknown), isAtEnd, node);
    this.requireInitial(unknown, primes, node);
    const value = unknown.initial(primes, this.state && unknown.form());
    return this.periodic.has(symbol!) ? { ...value, wraps: value.shape.map(() => true) } : value;
  }

  gradient(potential: Expr, frame: Frame, range: Range): Value {
    if (this.state?.offsets.size === 0) throw ALREADY_REPORTED;
    warnOfJump(this, potential, POSITION, range);
    return this.requireState(range).gradient(potential, frame, range);
  }

  isWithinRun(time: number): boolean {
    return this.start.encloses(time);
  }

  calculus(range: Range): Calculus {
    return this.requireState(range).calculus;
  }

  check(): Problem | undefined {
    const { g, resolved, report, scheduler, constants } = this;
    const given = [...resolved.declarations.values()].flatMap(({ initials }) =>
      initials.map((one) => [one, this.start.isAtEnd(one.time!)] as const),
    );
    const readsEnd = ({ value }: Assignment): boolean => readsOf(value).some(({ time }) => this.start.isAtEnd(time));
    this.isTwoPoint = resolved.conditions.length > 0 || given.some(([one, isAtEnd]) => isAtEnd || readsEnd(one));
    const unknowns = this.findUnknowns(
      new Set(
        given.flatMap(([one, isAtEnd]) => (this.isTwoPoint && (isAtEnd || readsOf(one.value).length > 0) ? one : [])),
      ),
    );
    const state = (this.state = new State(
      this,
      unknowns,
      this.periodic,
      ({ declaration }, length) => {
        this.inferred.onVector(declaration.symbol, length);
        throw ALREADY_REPORTED;
      },
      ({ declaration }) => {
        this.inferred.onComplex(declaration.symbol);
        throw ALREADY_REPORTED;
      },
    ));
    const equations = unknowns
      .flatMap((unknown) => this.equationsOf(unknown, state))
      .sort((a, b) => a.range.start - b.range.start);
    const initial = unknowns.flatMap((unknown) => this.initialFills(unknown, state));
    state.checkAll();
    const twoPoint = this.isTwoPoint && !report.failed ? this.lowerTwoPoint(state, given) : undefined;
    this.definitions.checkAll();
    const impulses = new Map(
      equations.flatMap((one) => scheduler.attempt(one.range, () => this.impulses.within(one)) ?? []),
    );
    this.isInSettings = true;
    const observed = lowerObserved(this, resolved, state, this.unknowns);
    const sweep = lowerSweep(this, resolved);
    const follow = lowerFollow(this, resolved);
    const isOneRun = !resolved.settings.some(({ name }) => name === 'sweep' || name === 'follow');
    const { numbers, curves } = isOneRun ? lowerSingleNumbers(this, resolved) : {};
    const drawings = curves ? lowerDrawings(this, curves, this.top, magnitudesOf(unknowns)) : [];
    const [section, stop] = [lowerSurface(this, resolved, 'section'), lowerSurface(this, resolved, 'stop')];
    const resets = lowerResets(this, resolved, state.inputs);
    const ownMethods = lowerOwnMethods(this, resolved.declarations.values());
    this.ownMethods = ownMethods(constants.memory);
    const settings = lowerSettings(this, resolved, ownMethods);
    const shoot = lowerShoot(this, resolved);
    const control = this.schedules.length === 0 ? lowerControl(this, resolved, state) : undefined;
    const laws = lowerLaws(this, resolved, state);
    this.requireEssentials();
    if (report.failed || equations.length === 0) return undefined;

    const { inputs, gradients } = state;
    const table = scheduler.attempt(equations[0].range, () => g.table(inputs.x.size + inputs.v.size, 'set', initial))!;
    const { parameters, memory } = constants;
    const layout = [...state.offsets].flatMap(([unknown, offset]) => describe(unknown, offset));
    const named = this.definitions.constants;
    return {
      ...observed,
      shoot,
      twoPoint,
      follow,
      control,
      steering: this.schedules.map((schedule) => ({
        name: schedule.name,
        value: scheduled(g, schedule),
        range: equations[0].range,
      })),
      laws,
      fitting: lowerVaryingFit(this, resolved),
      drawings,
      numbers,
      coordinates: this.definitions.coordinates,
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

  private lowerTwoPoint(state: State, given: readonly (readonly [Assignment, boolean])[]): TwoPointSetting | undefined {
    const { resolved, scheduler, report } = this;
    for (const [one, isAtEnd] of given) if (!isAtEnd) scheduler.attempt(one, () => this.start.checkGiven(one));
    const rival = resolved.settings.find(({ name }) =>
      ['shoot', 'stop', 'lyapunov', 'period', 'follow'].includes(name),
    );
    if (rival)
      report.note(
        'error',
        'conflicting-settings',
        rival.nameRange,
        `${rival.name}: cannot stand with conditions at both ends.`,
      );
    // What the conditions use is worked out first, in which q(0) keeps its plain meaning.
    this.definitions.checkAll();
    this.ends = new Ends(this, state);
    const setting = this.ends.lower(given, resolved.conditions);
    this.ends = undefined;
    return setting;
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
  private findUnknowns(conditions: ReadonlySet<Assignment>): UnknownShape[] {
    const { resolved, report } = this;
    const owned = new Map<NameSymbol, Owned[]>();
    for (const equation of assignEquations(resolved, report)) {
      remember(owned, equation.symbol, () => []).push(equation);
    }
    const { lengths, complex } = this.inferred;
    const equationsOf = (symbol: NameSymbol): Owned[] | undefined => {
      const ofHigher = symbol.higher && equationsOf(symbol.higher);
      return ofHigher ? linkingEquations(symbol, ofHigher) : owned.get(symbol);
    };
    const isComplete = !resolved.incomplete && [...owned.values()].flat().length === resolved.equations.length;
    for (const [symbol, declaration] of resolved.declarations) {
      if (symbol.kind !== 'unknown' || this.schedules.some(({ name }) => name === symbol.name)) continue;
      const equations = symbol.isControl ? [holdingEquation(symbol)] : equationsOf(symbol);
      if (declaration.order > HIGHEST_ORDER) {
        const message = `An equation has an order of at most ${HIGHEST_ORDER}.`;
        report.note('error', 'order-too-high', equations?.[0].head ?? symbol.range, message);
      } else if (equations) {
        symbol.isComplex = complex.has(symbol);
        this.unknowns.set(
          symbol,
          new UnknownShape(
            this,
            { ...declaration, initials: declaration.initials.filter((one) => !conditions.has(one)) },
            equations,
            lengths.get(symbol),
            symbol.isComplex,
          ),
        );
      } else if (isComplete && !symbol.isImplied) {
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
    const nameLike = (name: string): string | undefined =>
      this.resolved.symbols.find((other) => other.name === name || other.name === name.replace(/0$/, '_0'))?.name;
    if (!this.resolved.incomplete && !this.isTwoPoint) unknown.warnOfMissingValues(this.start.text, nameLike);
    return Array.from({ length: order }, (_, primes) => {
      const start = g.number(state.offsets.get(unknown)! + primes * state.inputs.x.size);
      const lower = (): Fill[] => {
        const value = unknown.initial(primes, unknown.form());
        if (!unknown.isComplex)
          return hasComplexElements(this, value) ? state.makeComplex(unknown) : [fillOf(g, value, start)];
        return [0, 1].map((part) =>
          fillOf(
            g,
            { ...value, at: (cell) => g.parts(value.at(cell))[part] },
            g.offset(start, part * volumeOf(value.shape)),
          ),
        );
      };
      return scheduler.attempt(symbol.range, lower) ?? [];
    }).flat();
  }

  private requireEssentials(): void {
    const { resolved, report, text } = this;
    if (resolved.incomplete) return;
    const [first] = resolved.equations;
    if (!first && resolved.lagrangian) {
      const message =
        "No name has an initial value, so the Lagrangian has no coordinate. Add q(0) = ... and q'(0) = ...";
      report.note('error', 'missing-equation', resolved.lagrangian, message);
    } else if (!first) {
      report.note('error', 'missing-equation', NOWHERE, "The file has no equation, such as q'' + q = 0.");
    } else if (!resolved.settings.some(({ name }) => ['time', 'period', 'follow'].includes(name))) {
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

/** Complex unknowns are drawn by their magnitudes, unless `plot:` says otherwise. */
function magnitudesOf(unknowns: readonly UnknownShape[]): Name[] {
  if (!unknowns.some(({ isComplex }) => isComplex)) return [];
  return unknowns.map(({ declaration: { symbol } }) => ({
    kind: 'name',
    name: symbol.name,
    primes: 0,
    symbol,
    ...symbol.range,
  }));
}

function readsOf(formula: Node): Initial[] {
  return formula.kind === 'list' && formula.rows.flat().length > 1000
    ? []
    : [...walk([formula])].filter((node) => node.kind === 'initial');
}

function describe(unknown: UnknownShape, offset: number): ProblemUnknown[] {
  const { order, initials } = unknown.declaration;
  const { origin, lengths } = unknown.form();
  const { start, end } = unknown.equations[0].relation;
  const initialRanges = [0, 1].map((primes) => initials.find((given) => given.primes === primes)?.value);
  const { name } = unknown;
  const indexNames = unknown.equations[0].indices.map((index) => (index.kind === 'name' ? index.name : undefined));
  const range = { start, end };
  const real = { name, order: order as 1 | 2, shape: lengths, origin, indexNames, offset, range, initialRanges };
  if (!unknown.isComplex) return [real];
  return (['re', 'im'] as const).map((part, at) => ({
    ...real,
    name: `${part}(${name})`,
    offset: offset + at * volumeOf(lengths),
    complex: { name, part },
  }));
}

/** Whether some equation runs over two indices, or some derivative is taken in space. */
function hasGrids({ equations, declarations }: Resolved): boolean {
  const formulas = [
    ...equations.flatMap(({ left, right }) => [left, right]),
    ...[...declarations.values()].flatMap(({ definitions }) => definitions.map(({ value }) => value)),
  ];
  for (const node of walk(formulas, (one) => (one.kind === 'list' ? [] : childrenOf(one)))) {
    if (node.kind === 'name' && !node.symbol && /^(gauss)?diff$/.test(node.name)) return true;
  }
  return equations.some(({ clause }) => (clause?.loops.length ?? 0) > 1);
}
