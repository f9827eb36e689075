import type { Method } from '../../methods/method';
import type { StepContext, Tableau } from '../../methods/tableau';
import type { Coefficient } from '../../numerics/coefficient';
import { remember } from '../../numerics/memo';
import { productError, sumError } from '../../numerics/rounding';
import { type CoefficientTable, tableIndex } from '../linear/basis';
import type { Equation } from './equation';
import type { Layout } from './layout';

/** A method's numbers for one step length. */
export interface StepCoefficients {
  readonly table: CoefficientTable;
  readonly nodes: readonly number[];
  /** For each slot; see `Workspace.gain`. */
  readonly gains: readonly number[];
  /** Tables of points inside the step, made when a plot asks for them. */
  readonly innerTables: Map<number, { readonly thetas: readonly number[]; readonly table: CoefficientTable }>;
}

/** The numbers that all kept tables may hold together. */
const STORE_LIMIT = 2 ** 24;

/**
 * A rotation whose entries are rounded changes the area by up to 1e-16 a step, always the same way, which adds up to a
 * drift of the energy. This is the factor, less 1, that restores it.
 */
function areaGain(table: CoefficientTable, layout: Layout, slot: number): number {
  const at = tableIndex(table, layout.change.index, slot);
  const { values } = table;
  const [a, c, b, d] = [values[at], values[at + 1], values[at + 2], values[at + 3]];
  // (1 + a) (1 + d) - b c - 1, with the error of every operation kept.
  const trace = a + d;
  const cross = a * d - b * c;
  const lost = sumError(a, d) + sumError(a * d, -b * c) + productError(a, d) - productError(b, c);
  const excess = trace + cross + lost;
  return Math.abs(excess) < 16 * Number.EPSILON ? -excess / 2 : 0;
}

/** Computes coefficients on demand and keeps the latest. */
export class CoefficientStore {
  private readonly kept = new Map<number, StepCoefficients>();
  private only?: StepCoefficients;
  /** A mode without a frequency has the same tableau at every step length. */
  private ofFreeMode?: Tableau;
  /** If not, one table serves every step length. */
  readonly dependsOnStep: boolean;
  /** Whether the frequency is to be taken anew before every step. */
  readonly isRefitted: boolean;
  private frequency: number;

  constructor(
    private readonly equation: Equation,
    private readonly method: Method,
    private readonly layout: Layout,
  ) {
    this.frequency = equation.frequency;
    this.isRefitted = Boolean(method.fitted && equation.system.fitting);
    this.dependsOnStep = equation.basis.topFrequency > 0 || equation.frequency !== 0 || this.isRefitted;
  }

  refit(frequency: number): void {
    if (frequency !== this.frequency) this.kept.clear();
    this.frequency = frequency;
  }

  context(step: number, V: Coefficient): StepContext {
    const { functionsOf, isExponent, withVelocity } = this.equation;
    return { of: functionsOf(V), v: step * this.frequency, isExponent, withVelocity };
  }

  at(step: number): StepCoefficients {
    if (!this.dependsOnStep) return (this.only ??= this.compute(step));
    return remember(this.kept, step, () => this.compute(step));
  }

  private compute(step: number): StepCoefficients {
    const { equation, method, layout, kept } = this;
    const tableauAt = (V: Coefficient): Tableau => method.tableau(this.context(step, V));
    let nodes: number[] | undefined;
    const table = equation.basis.tabulate(step, layout.inputs, (V) => {
      const tableau = V === 0 && this.frequency === 0 ? (this.ofFreeMode ??= tableauAt(0)) : tableauAt(V);
      nodes ??= tableau.stages.map(({ c }) => c);
      return layout.rowsOf(tableau);
    });
    for (const oldest of kept.keys()) {
      if (kept.size < Math.min(256, STORE_LIMIT / table.values.length)) break;
      kept.delete(oldest);
    }
    const rotates = method.form === 'adapted' ? equation.basis.modes?.eigenvalues : undefined;
    const gains = rotates?.map((_, slot) => areaGain(table, layout, slot)) ?? [];
    return { table, nodes: nodes ?? [], gains, innerTables: new Map() };
  }
}
