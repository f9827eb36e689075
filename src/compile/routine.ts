import { once } from '../numerics/memo';
import type { SparseMatrix } from '../numerics/sparse';
import type { Algebra } from '../program/algebra';
import type { TimeDerivative } from '../program/derivative';
import { MODE, POSITION, STATE, type Table, tablesOf, TIME, VELOCITY } from '../program/expression';
import { LinearSplit } from '../program/linear';
import { RoundingBound } from '../program/rounding';
import { SparseJacobian } from '../codegen/jacobian';
import { NativeProgram } from '../codegen/native';
import { codeOf, type Memory } from '../codegen/memory';
import { unroll, unrollingWork } from '../program/unroll';
import type { Field, Jacobian, VectorFunction } from './system';
import type { Tape } from '../codegen/tape';
import type { TapeWriter } from '../codegen/tapes';

/** Beyond this work, no tape would be short enough. */
const MOST_WORK_FOR_TAPE = 40000;
/** Beyond this work, straight-line JavaScript is no faster than loops, and takes longer to compile. */
const MOST_WORK_UNROLLED = 2000;

/** Of the work counted in a loop, this much is left once indices are free and two elements are taken at a time. */
const LOOP_SHARE = 0.3;

function costOfTape(tape: Tape | undefined): number {
  const costs = tape?.instructions.map(({ op }) => (op === 'call' ? 30 : op === 'div' || op === 'sqrt' ? 4 : 1));
  return costs?.reduce((sum, cost) => sum + cost, 0) ?? Infinity;
}

/** What the routines of one program share. */
export interface Workshop {
  readonly g: Algebra;
  readonly tapes: TapeWriter;
}

/** Runs a step that builds more of the program. The limits hold for each such step by itself. */
export function derived<T>(g: Algebra, build: () => T): () => T {
  return once(() => {
    g.budget.renew();
    return build();
  });
}

/** A derivative by FFT takes two transforms, each of about 2.5 n log2(n) operations on real data. */
function workOf(root: Table): number {
  return tablesOf([root], ({ depends }) => depends !== 0).reduce(
    (sum, { work, size, fills }) =>
      sum + (fills.some(({ shortcut }) => shortcut && 'axis' in shortcut) ? 5 * size * Math.log2(size) : work),
    0,
  );
}

/** A vector function for all values of the parameters. Nothing is generated before it is used, and nothing twice. */
export class Routine {
  readonly table: () => Table;
  /** The table, unrolled if it is small. */
  readonly executable: () => Table;
  /** Whether it is a constant plus a constant matrix times the input `x`. */
  readonly isAffine: () => boolean;
  /** The same, but the constant may be a function of the time. */
  readonly isLinear: () => boolean;
  private readonly tape: () => Tape | undefined;
  private readonly native: () => NativeProgram | undefined;
  private readonly work = once(() => workOf(this.table()));
  private readonly rounding = once(
    () => new Routine(this.workshop, () => new RoundingBound(this.workshop.g).table(this.executable())),
  );

  constructor(
    protected readonly workshop: Workshop,
    build: () => Table,
  ) {
    const { g, tapes } = workshop;
    this.table = derived(g, build);
    this.isLinear = derived(g, () => {
      const table = this.table();
      return !(new LinearSplit(g, POSITION, new Set()).of(g.load(table, g.counter(table.size))).rest.depends & STATE);
    });
    this.isAffine = () => !(this.table().depends & (TIME | MODE)) && this.isLinear();
    const work = once(() => unrollingWork(this.table()));
    const elements = derived(g, () => unroll(g, this.table()));
    this.executable = derived(g, () => (work() <= MOST_WORK_UNROLLED ? g.list(elements()) : this.table()));
    // Written out, a sum over pairs has each distance once. But it has one lane, where a loop has two.
    const isShorterUnrolled = (): boolean =>
      work() <= MOST_WORK_UNROLLED / 4 || costOfTape(this.tape()) < LOOP_SHARE * this.work();
    this.native = derived(g, () => {
      const table = this.table();
      if (table.depends & MODE || !table.depends) return undefined;
      return NativeProgram.of(g, isShorterUnrolled() ? g.list(elements()) : table);
    });
    const hasTape = (): boolean => work() <= MOST_WORK_FOR_TAPE && !(this.table().depends & MODE);
    this.tape = derived(g, () => (hasTape() ? tapes.write(elements()) : undefined));
  }

  bind(memory: Memory): VectorFunction {
    const { g } = this.workshop;
    const { size, depends } = this.table();
    const generate = derived(g, () => codeOf(g, this.executable())(memory));
    let evaluate: VectorFunction['evaluate'] | undefined;
    return {
      outputs: size,
      usesTime: (depends & TIME) !== 0,
      usesVelocity: (depends & VELOCITY) !== 0,
      get evaluate() {
        return (evaluate ??= generate());
      },
      tape: this.tape,
      native: once(() => this.native()?.bind(memory)),
      work: this.work(),
      rounding: once(() => this.rounding().bind(memory)),
    };
  }
}

/** How the inputs of a field change along a solution. */
export interface Flow {
  readonly x: Table;
  readonly v?: Table;
  readonly rates: () => TimeDerivative;
}

export class FieldRoutine extends Routine {
  private readonly jacobians: () => SparseJacobian[];
  private readonly derivatives: Routine[] = [this];

  constructor(
    workshop: Workshop,
    build: () => Table,
    private readonly flow: Flow,
  ) {
    super(workshop, build);
    this.jacobians = derived(workshop.g, () => {
      const inputs = flow.v && this.table().depends & VELOCITY ? [flow.x, flow.v] : [flow.x];
      return inputs.map((input) => new SparseJacobian(workshop.g, this.executable(), input));
    });
  }

  override bind(memory: Memory): Field {
    const parts = once(() => this.jacobians().map((jacobian) => jacobian.bind(memory)));
    const jacobian = (t: number, x: Float64Array, v: Float64Array): Jacobian => {
      const [byPosition, byVelocity] = parts().map((part) => withoutNaN(part(t, x, v)));
      return byVelocity ? { byPosition, byVelocity } : { byPosition };
    };
    const bound: VectorFunction[] = [];
    const totalDerivative = (order: number): VectorFunction => (bound[order] ??= this.derivative(order).bind(memory));
    return Object.assign(super.bind(memory), {
      jacobian,
      totalDerivative,
      isAffine: this.isAffine,
      isLinear: this.isLinear,
    });
  }

  private derivative(order: number): Routine {
    return (this.derivatives[order] ??= new Routine(this.workshop, () =>
      this.flow.rates().table(this.derivative(order - 1).table()),
    ));
  }
}

/** At rest, the derivative of a drag such as norm(v) v comes out as 0/0, and its limit is 0. */
function withoutNaN(matrix: SparseMatrix): SparseMatrix {
  const { values } = matrix;
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) values[at] = 0;
  return matrix;
}
