import { remember } from '../../numerics/memo';
import { volumeOf } from '../../numerics/vector';
import { gradient, TimeDerivative } from '../../program/derivative';
import { type Expr, GRADIENT, HIGHEST, POSITION, type Table, VELOCITY } from '../../program/expression';
import { LIMITS } from '../../program/limits';
import { partialAt } from '../../program/partials';
import { grouped } from '../../text/numbers';
import type { Range } from '../diagnostic';
import { ALREADY_REPORTED, refuse } from '../refusal';
import type { NameSymbol } from '../syntax/tree';
import { ArrayAssembly, type Piece, pieceOf } from './array-assembly';
import { Calculus } from './calculus';
import { type Context, type Frame, hasComplexElements } from './context';
import { elementwise } from './elementwise';
import { type Placement, Region } from './region';
import type { Lazy } from './scheduler';
import { fitted, type UnknownShape } from './unknown';
import { fromTable, tabulate, type Value } from './value';

/** The arguments of every generated function, and the highest derivatives, which are laid out like x. */
export interface Inputs {
  readonly x: Table;
  readonly v: Table;
  readonly highest: Table;
}

interface Boundary {
  readonly pieces: readonly Piece[];
  readonly region: Region;
  readonly wraps?: readonly boolean[];
  /** The unknown and its derivatives, as far as they have been used. */
  readonly values: Value[];
}

/** The unknowns as parts of the state. */
export class State {
  readonly inputs: Inputs;
  /** The tables that `grad` gave, each with its potential. */
  readonly gradients = new Map<Table, Expr>();
  readonly offsets = new Map<UnknownShape, number>();
  private readonly gradientOf = new Map<Expr, Table>();
  private readonly boundaries = new Map<UnknownShape, Lazy<Boundary>>();
  readonly calculus: Calculus;
  private readonly rates: TimeDerivative;

  constructor(
    private readonly context: Context,
    unknowns: readonly UnknownShape[],
    periodic: ReadonlyMap<NameSymbol, Range>,
    /** Asks for the file to be checked again, with this unknown's elements as vectors. */
    readonly reshape: (unknown: UnknownShape, length: number) => void,
    /** The same, with this unknown as a complex one. */
    readonly makeComplex: (unknown: UnknownShape) => never,
  ) {
    const { g, scheduler, report } = context;
    let [size, velocities] = [0, 0];
    for (const unknown of unknowns.toSorted((a, b) => b.declaration.order - a.declaration.order)) {
      const { symbol, order } = unknown.declaration;
      this.offsets.set(unknown, size);
      size += volumeOf(unknown.form().lengths) * (unknown.isComplex ? 2 : 1);
      if (order === 2) velocities = size;
      if (size > LIMITS.unknowns) {
        report.abort(
          'limit',
          unknown.equations[0].head,
          `This makes ${grouped(size)} unknowns; the limit is ${grouped(LIMITS.unknowns)}.`,
        );
      }
      this.boundaries.set(
        unknown,
        scheduler.lazy(symbol.name, symbol.range, () => this.boundary(unknown, periodic.get(symbol))),
      );
    }
    const [x, v, highest] = [
      g.input('x', size, POSITION),
      g.input('v', velocities, VELOCITY),
      g.input('highest', size, HIGHEST),
    ];
    this.inputs = { x, v, highest };
    this.rates = new TimeDerivative(g, (input, index) => {
      const hasVelocity = velocities === size ? g.one : g.apply('lt', index, g.number(velocities));
      return g.select(input === x && velocities > 0 ? hasVelocity : g.zero, g.load(v, index), g.load(highest, index));
    });
    this.calculus = new Calculus(context, this.inputs, this.rates);
  }

  value(unknown: UnknownShape, primes: number, range: Range): Value {
    const { order } = unknown.declaration;
    if (!this.offsets.has(unknown)) throw ALREADY_REPORTED;
    if (primes > order) {
      const [used, highest] = [unknown.primed(primes), unknown.primed(order)];
      refuse('order-too-high', range, `${used} is higher than ${highest}, which the equation gives.`);
    }
    const boundary = this.boundaries.get(unknown)!();
    return (boundary.values[primes] ??= this.valueWithin(boundary, unknown, primes));
  }

  /** The positions that an equation is for. */
  subject(unknown: UnknownShape, { indices }: Pick<Placement, 'indices'>): Value {
    const { g } = this.context;
    const { origin, lengths } = unknown.form();
    const all = this.stored(unknown, this.inputs.x);
    const leading = indices.map((index, axis) => g.offset(index, -origin[axis]));
    return tabulate(g, lengths.slice(indices.length), (rest) => all.at([...leading, ...rest]));
  }

  gradient(potential: Expr, frame: Frame, range: Range): Value {
    const { context, inputs } = this;
    const { g } = context;
    const [only, ...others] = this.offsets.keys();
    const isPlain = others.length === 0 && ![...frame.locals.keys()].some(({ kind }) => kind === 'index');
    const subject = frame.subject?.() ?? (isPlain ? this.subject(only, { indices: [] }) : undefined);
    if (!subject) {
      refuse('misplaced-grad', range, 'grad must stand in an equation, which says what to differentiate by.');
    }
    if (hasComplexElements(context, subject)) refuse('not-real', range, 'grad is by a real unknown.');
    if (potential.depends & HIGHEST) {
      refuse('misplaced-grad', range, 'A potential cannot depend on a highest derivative.');
    }
    if (potential.loops.length > 0) {
      const message = 'This potential depends on an index and on a long sum. Take grad of the whole potential instead.';
      return elementwise(
        context,
        [subject],
        range,
        ([position]) => partialAt(g, potential, position) ?? refuse('misplaced-grad', range, message),
      );
    }
    const table = remember(this.gradientOf, potential, () => gradient(g, potential, inputs.x, GRADIENT));
    this.gradients.set(table, potential);
    return elementwise(context, [subject], range, ([position]) =>
      position.table ? g.load(table, position.operands[0]) : position,
    );
  }

  /** Checks the boundary elements too that nothing uses. */
  checkAll(): void {
    const { scheduler, report } = this.context;
    for (const boundary of this.boundaries.values()) {
      for (const { placement, value } of report.attempt(boundary)?.pieces ?? []) {
        scheduler.attempt(placement.range, value);
      }
    }
  }

  /** The imaginary parts of a complex unknown follow all its real parts. */
  private stored(unknown: UnknownShape, input: Table): Value {
    const { g } = this.context;
    const [{ lengths }, offset] = [unknown.form(), this.offsets.get(unknown)!];
    const [re, im] = [offset, offset + volumeOf(lengths)].map((start) => fromTable(g, input, lengths, start));
    return unknown.isComplex ? { ...re, at: (cell) => g.complex(re.at(cell), im.at(cell)) } : re;
  }

  private valueWithin({ pieces, region, wraps }: Boundary, unknown: UnknownShape, primes: number): Value {
    const { context, inputs } = this;
    const { origin, isOpen } = unknown.form();
    const { box } = unknown.indexed();
    const rank = box.lengths.length;
    const input = primes === 0 ? inputs.x : primes < unknown.declaration.order ? inputs.v : inputs.highest;
    const value = { ...this.stored(unknown, input), orientation: unknown.orientation() };
    const derivative = (more: number, at: Range): Value => this.value(unknown, primes + more, at);
    const ofElement = {
      origin: origin.slice(rank).some((first) => first !== 1) ? origin.slice(rank) : undefined,
      becomesVector: isOpen ? (length: number): void => this.reshape(unknown, length) : undefined,
    };
    if (rank === 0) return { ...value, ...ofElement, wraps, derivative };
    const rates = pieces.map((piece) => this.differentiated(piece, primes));
    const array = new ArrayAssembly(context, unknown.name, rates, region, wraps, { box, value });
    const read: ArrayAssembly['read'] = (subscript) => ({ ...array.read(subscript), ...ofElement });
    return { ...value, origin, wraps, derivative, elements: { rank, read } };
  }

  private differentiated(piece: Piece, primes: number): Piece {
    if (primes === 0) return piece;
    const lower = this.differentiated(piece, primes - 1);
    return {
      ...piece,
      value: () => elementwise(this.context, [lower.value()], piece.placement.range, ([x]) => this.rates.of(x)),
    };
  }

  private boundary(unknown: UnknownShape, periodic: Range | undefined): Boundary {
    const { name, declaration } = unknown;
    const { placements, box } = unknown.indexed();
    const { lengths } = unknown.form();
    const rank = box.lengths.length;
    if (rank === 0 && declaration.definitions.length > 0) {
      const message = `All of ${name} has an equation. An initial value is written ${name}(0) = ...`;
      refuse('duplicate-element', declaration.definitions[0].targetRange, message);
    }
    const pieces = declaration.definitions.map((definition) =>
      pieceOf(this.context, definition, (value) => {
        if (value.depends & HIGHEST) {
          refuse('order-too-high', definition.value, 'A boundary element cannot depend on a highest derivative.');
        }
        return fitted(value, lengths.slice(rank), `An element of ${name}`, definition.value);
      }),
    );
    const region = new Region(
      name,
      [...placements, ...pieces.map(({ placement }) => placement)],
      (element, { range }) => refuse('duplicate-element', range, `${element} already has an equation or a value.`),
    );
    // An axis with boundary elements does not wrap, so a cylinder can be periodic in one direction.
    const wraps =
      periodic &&
      (rank === 0 ? lengths.map(() => true) : box.lengths.map((length, axis) => length === region.box.lengths[axis]));
    if (periodic && !wraps!.includes(true)) {
      const reason =
        pieces.length > 0
          ? 'has boundary elements, so its index cannot wrap round'
          : 'is a scalar, and has no index to wrap round';
      refuse('bad-setting', periodic, `${name} ${reason}.`);
    }
    return { pieces, region, wraps, values: [] };
  }
}
