import { once } from '../../numerics/memo';
import { volumeOf } from '../../numerics/vector';
import type { Expr, Table } from '../../program/expression';
import type { Range } from '../diagnostic';
import type { Assignment, Declaration } from '../names/outline';
import { refuse } from '../refusal';
import type { NameSymbol } from '../syntax/tree';
import { ArrayAssembly, type Piece, pieceOf } from './array-assembly';
import { constantOf, type Context, hasComplexElements, requireConstant, requireScalar } from './context';
import type { Lazy } from './scheduler';
import { type Domain, elementsOf, fillOf, largest, originOf, scalar, type Value } from './value';

/** A constant of the file, which may be to blame for a number that is not finite. */
export interface NamedConstant {
  readonly name: string;
  readonly range: Range;
  readonly isScalar: boolean;
  /** Finite if every element is. */
  readonly magnitude: () => Expr;
}

/** A constant with the name of a place, such as x, or of a spacing, such as dx. */
export interface Coordinate {
  readonly name: string;
  readonly shape: readonly number[];
  readonly origin: readonly number[];
  readonly table: () => Table;
}

const COORDINATE = /^(?:d|Δ)?(?:[xyzrsXYZRξθ]|xi|theta)$/;

/** A constant with at most this many elements has its value recorded for the editor. */
const SMALL = 36;

/** The values of the names that are neither unknowns nor functions. */
export class Definitions {
  /** Each after those that it uses. */
  readonly constants: NamedConstant[] = [];
  readonly coordinates: Coordinate[] = [];
  private readonly wholes = new Map<NameSymbol, Lazy<Value>>();
  private readonly arrays = new Map<NameSymbol, Lazy<{ array: ArrayAssembly; pieces: Piece[] }>>();

  constructor(
    private readonly context: Context,
    declarations: Iterable<Declaration>,
    periodic: ReadonlyMap<NameSymbol, Range>,
  ) {
    for (const { symbol, definitions } of declarations) {
      if (symbol.kind === 'unknown' || symbol.kind === 'function' || symbol.builder) continue;
      const lazy = <T>(compute: () => T): Lazy<T> =>
        context.scheduler.lazy(symbol.name, definitions[0].targetRange, compute);
      if (definitions[0].indices.length === 0) {
        this.wholes.set(
          symbol,
          lazy(() => this.whole(symbol, definitions[0], periodic.get(symbol))),
        );
      } else {
        this.arrays.set(
          symbol,
          lazy(() => this.array(symbol, definitions, periodic.has(symbol))),
        );
      }
    }
  }

  value(symbol: NameSymbol, range: Range): Value {
    if (symbol.kind === 'function')
      refuse('missing-parentheses', range, `${symbol.name} is a function, and needs its arguments.`);
    return this.wholes.get(symbol)?.() ?? this.arrays.get(symbol)!().array.whole(range);
  }

  elements(symbol: NameSymbol): ArrayAssembly | undefined {
    return this.arrays.get(symbol)?.().array;
  }

  /** Checks those too that nothing uses, and tells the symbols their shapes and values. */
  checkAll(): void {
    const { g, scheduler, constants } = this.context;
    const describe = (symbol: NameSymbol, value: Value): void => {
      symbol.shape = value.shape;
      if (!value.depends && !value.times && COORDINATE.test(symbol.name) && !hasComplexElements(this.context, value)) {
        const table = once(() => g.table(volumeOf(value.shape), 'set', [fillOf(g, value)]));
        this.coordinates.push({ name: symbol.name, shape: value.shape, origin: originOf(value), table });
      }
      if (value.depends || volumeOf(value.shape) > SMALL) return;
      symbol.isComplex = hasComplexElements(this.context, value);
      if (symbol.isComplex) return;
      symbol.value = elementsOf(g, value).map((element) => constants.memory.number(element));
    };
    for (const [symbol, whole] of this.wholes) scheduler.attempt(symbol.range, () => describe(symbol, whole()));
    for (const [symbol, lazy] of this.arrays) {
      const { array, pieces = [] } = scheduler.attempt(symbol.range, lazy) ?? {};
      for (const { placement, value } of pieces) scheduler.attempt(placement.range, value);
      if (array && !array.region.gap) {
        scheduler.attempt(symbol.range, () => describe(symbol, array.whole(symbol.range)));
      }
    }
  }

  private whole(symbol: NameSymbol, definition: Assignment, periodic: Range | undefined): Value {
    const { context } = this;
    const { g, constants, top } = context;
    const value = context.lower(definition.value, top);
    if (periodic && value.shape.length === 0) {
      refuse('bad-setting', periodic, `${symbol.name} is a scalar, and has no index to wrap round.`);
    }
    if (symbol.kind !== 'parameter') {
      this.record(symbol, definition, value, { loops: [], condition: g.one });
      return periodic ? { ...value, elements: undefined, wraps: value.shape.map(() => true) } : value;
    }
    const ends = (definition.slider ?? []).map((end) =>
      constants.memory.number(constantOf(context, end, 'The end of a range')),
    );
    const what = 'A parameter with a range';
    const number = constants.freeze(
      requireConstant(requireScalar(value, what, definition.value), what, definition.value),
    ).value;
    if (!Number.isFinite(number)) {
      refuse('not-finite', definition.value, `${symbol.name} is ${number}, not a finite number.`);
    }
    return scalar(constants.parameter(symbol.name, number, ends));
  }

  private array(
    symbol: NameSymbol,
    definitions: readonly Assignment[],
    isPeriodic: boolean,
  ): { array: ArrayAssembly; pieces: Piece[] } {
    const pieces = definitions.map((definition) =>
      pieceOf(this.context, definition, (value, placement) => {
        this.record(symbol, definition, value, placement);
        return value;
      }),
    );
    return { array: ArrayAssembly.of(this.context, symbol.name, pieces, isPeriodic), pieces };
  }

  private record({ name }: NameSymbol, definition: Assignment, value: Value, domain: Domain): void {
    const { g } = this.context;
    if (value.depends || value.times) return;
    const parts = value.bands ? [...value.bands.values()] : [value];
    const magnitude = (): Expr => g.sum(parts.map((part) => largest(g, part, domain)));
    const isScalar = value.shape.length === 0 && definition.indices.length === 0;
    this.constants.push({ name, range: definition.value, isScalar, magnitude });
  }
}
