import { volumeOf } from '../../numerics/vector';
import type { Expr } from '../../program/expression';
import type { Range } from '../diagnostic';
import { insert } from '../edits';
import type { Assignment, Declaration } from '../names/outline';
import { ALREADY_REPORTED, refuse } from '../refusal';
import { ArrayAssembly, pieceOf } from './array-assembly';
import type { Context } from './context';
import type { Owned } from './ownership';
import { type Box, boxName, elementName, encloses, hullOf, place, type Placement, Region } from './region';
import type { Lazy } from './scheduler';
import { describe, originOf, sameShape, scalar, spread, tabulate, type Value } from './value';

/** The elements that have equations. */
export interface Indexed {
  readonly placements: readonly Placement[];
  /** Of no axes, if the equation has no index. */
  readonly box: Box;
}

/** An initial value as the file gives it. */
interface Given {
  readonly range: Range;
  readonly box: Box;
  readonly whole?: Value;
  readonly array?: ArrayAssembly;
}

/** All axes of an unknown. */
export interface Form extends Box {
  /** Whether nothing has yet shown if its elements are scalars or vectors. */
  readonly isOpen: boolean;
}

function widened({ origin, lengths }: Box, inner: readonly number[]): Box {
  return { origin: [...origin, ...inner.map(() => 1)], lengths: [...lengths, ...inner] };
}

/** An unknown before the state is laid out: its equations' indices, its initial values and its shape. */
export class UnknownShape {
  readonly name: string;
  readonly indexed: Lazy<Indexed>;
  readonly form: Lazy<Form>;
  private readonly given: readonly Lazy<Given | undefined>[];

  constructor(
    private readonly context: Context,
    readonly declaration: Declaration,
    readonly equations: readonly Owned[],
    /** The length that a matrix or its equation showed it to have. */
    private readonly inferred: number | undefined,
    readonly isComplex: boolean,
  ) {
    const { symbol, order } = declaration;
    const { scheduler } = context;
    this.name = symbol.name;
    this.indexed = scheduler.lazy(this.name, symbol.range, () => this.placeEquations());
    this.form = scheduler.lazy(this.name, symbol.range, () => this.findForm());
    this.given = Array.from({ length: order }, (_, primes) => {
      const assignments = declaration.initials.filter((initial) => initial.primes === primes);
      const range = assignments.at(0)?.targetRange ?? symbol.range;
      return scheduler.lazy(`${this.primed(primes)}(...)`, range, () => this.read(assignments));
    });
  }

  /** A row counts only with spaces, since commas are how any initial vector is written. */
  orientation(): Value['orientation'] {
    const { value } = this.declaration.initials.find(({ primes }) => primes === 0) ?? {};
    const orientation = this.given[0]()?.whole?.orientation;
    return orientation === 'row' && !(value?.kind === 'list' && value.spaced) ? undefined : orientation;
  }

  primed(primes: number): string {
    return this.name + "'".repeat(primes);
  }

  /** The initial value in the given shape, or in as much of the shape as this value itself shows. */
  initial(primes: number, form?: Box): Value {
    const { g } = this.context;
    const given = this.given[primes]();
    const { origin, lengths } = form ?? this.shownBy(given ? [given] : []);
    if (!given) return { ...spread(scalar(g.zero), lengths), origin };
    if (given.whole) {
      return { ...fitted(given.whole, lengths, `The initial value of ${this.primed(primes)}`, given.range), origin };
    }
    const array = given.array!;
    const own = { origin: origin.slice(0, array.rank), lengths: lengths.slice(0, array.rank) };
    if (array.rank > lengths.length || !encloses(own, array.region.box)) {
      const present =
        lengths.length === 0 ? `${this.name} is a scalar` : `there are equations for ${boxName(this.name, own)}`;
      refuse('index-out-of-range', given.range, `This starts ${boxName(this.name, array.region.box)}, but ${present}.`);
    }
    const value = tabulate(g, lengths, (cell) => {
      const indices = own.origin.map((first, axis): Expr => g.offset(cell[axis], first));
      const what = `Each initial value of ${this.primed(primes)}`;
      return fitted(array.element(indices), lengths.slice(array.rank), what, given.range).at(cell.slice(array.rank));
    });
    return { ...value, origin };
  }

  /** `nameLike` finds a constant such as x0, which a fix then offers. */
  warnOfMissingValues(start: string, nameLike: (name: string) => string | undefined): void {
    const { report, text } = this.context;
    const { relation, head } = this.equations[0];
    const lineEnd = relation.end + /^[^\r\n]*/.exec(text.slice(relation.end, relation.end + 1000))![0].length;
    this.given.forEach((lazy, primes) => {
      const given = lazy();
      const region = given?.array?.region;
      const name = this.primed(primes);
      if (!given) {
        const stems = primes > 0 ? [`v${this.name}`, 'v'] : [this.name];
        const meant = stems.flatMap((stem) => nameLike(`${stem}0`) ?? []).slice(0, 1);
        const fixes = [...meant, '0'].map((value) => ({
          title: `Add ${name}(${start}) = ${value}`,
          edits: [insert(lineEnd, `${text.includes('\r\n') ? '\r\n' : '\n'}${name}(${start}) = ${value}`)],
        }));
        report.note(
          'warning',
          'missing-initial-value',
          head,
          `${name}(${start}) is not given, and is taken as 0.`,
          fixes,
        );
      } else if (
        region &&
        (region.gap || volumeOf(region.box.lengths) < volumeOf(this.form().lengths.slice(0, given.array!.rank)))
      ) {
        report.note(
          'warning',
          'missing-initial-value',
          given.range,
          `Some elements of ${name}(${start}) are not given, and are taken as 0.`,
        );
      }
    });
  }

  private placeEquations(): Indexed {
    const { name, context, equations } = this;
    if (equations.length === 0) throw ALREADY_REPORTED;
    const placements = equations.map(({ relation, indices, head }) => place(context, relation.clause, indices, head));
    if (!placements.some(({ box }) => box)) {
      refuse('bad-index', equations[0].relation.clause!, `This range is empty, so ${name} has no elements.`);
    }
    const region = new Region(name, placements, (element, { range }) =>
      refuse('duplicate-equation', range, `${element} has more than one equation.`),
    );
    if (region.gap) {
      const message = `${elementName(name, region.gap)} has no equation. The elements that have one must leave no gap.`;
      refuse('missing-equation', placements.at(-1)!.range, message);
    }
    return { placements, box: region.box };
  }

  private read(assignments: readonly Assignment[]): Given | undefined {
    const { context } = this;
    if (assignments.length === 0) return undefined;
    const [first, second] = assignments;
    const constant = (value: Value, range: Range): Value => {
      if (value.depends) {
        refuse(
          'not-constant',
          range,
          `An initial value cannot depend on t or on an unknown. For another initial value, write ${this.name}(0).`,
        );
      }
      return value;
    };
    if (assignments.some(({ indices }) => indices.length === 0)) {
      if (second) {
        refuse(
          'duplicate-definition',
          second.targetRange,
          `The initial value of ${this.primed(first.primes)} is already given.`,
        );
      }
      const whole = constant(context.lower(first.value, context.top), first.value);
      return {
        range: first.value,
        whole,
        box: { origin: originOf(whole), lengths: whole.shape },
      };
    }
    const pieces = assignments.map((assignment) =>
      pieceOf(context, assignment, (value) => constant(value, assignment.value)),
    );
    const array = ArrayAssembly.of(context, this.name, pieces, false);
    const inner = pieces.map(({ value }) => value().shape).find((shape) => shape.length > 0) ?? [];
    const spreadPieces = pieces.map((piece) => ({ ...piece, value: () => spread(piece.value(), inner) }));
    const spreadArray = new ArrayAssembly(context, this.name, spreadPieces, array.region, undefined);
    return { range: first.targetRange, array: spreadArray, box: widened(array.region.box, inner) };
  }

  /** The equations' axes, and then those that the initial values add. */
  private shownBy(given: readonly Given[]): Box {
    const { box } = this.indexed();
    const rank = Math.max(...given.map((one) => one.box.lengths.length), box.lengths.length);
    const fullest = given.filter((one) => one.box.lengths.length === rank);
    if (fullest.length === 0) return box;
    const shown = fullest.find(({ whole }) => whole)?.box ?? hullOf(fullest.map((one) => one.box));
    const from = box.lengths.length;
    return {
      origin: [...box.origin, ...shown.origin.slice(from)],
      lengths: [...box.lengths, ...shown.lengths.slice(from)],
    };
  }

  private findForm(): Form {
    const shown = this.shownBy(this.given.flatMap((given) => given() ?? []));
    const isOpen = shown.lengths.length === this.indexed().box.lengths.length;
    return isOpen && this.inferred ? { ...widened(shown, [this.inferred]), isOpen: false } : { ...shown, isOpen };
  }
}

/** A value in the shape that its place needs. A scalar fills it. */
export function fitted(value: Value, shape: readonly number[], what: string, range: Range): Value {
  if (value.shape.length === 0 || sameShape(value.shape, shape)) return spread(value, shape);
  refuse('shape-mismatch', range, `${what} must be ${describe(shape)}, not ${describe(value.shape)}.`);
}
