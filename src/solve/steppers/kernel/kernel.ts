import { writeValues } from '../../../codegen/tape';
import type { CoefficientTable } from '../../linear/basis';
import type { Equation } from '../../stages/equation';
import type { Layout } from '../../stages/layout';
import type { Observer } from '../../stages/observer';
import type { Outcome } from '../stepper';
import type { Workspace } from '../../stages/workspace';
import type { KernelShape } from './memory';
import { poolFor } from './pool';

/** The stepping loop of one small problem and one shape of tableau, as WebAssembly. */
export interface Kernel {
  readonly work: Workspace;
  /** Whether it shows its steps to the observer by itself. */
  readonly observes: boolean;
  load(table: CoefficientTable): void;
  advance(count: number): Outcome;
  release(): void;
}

/** Longer code takes more time to compile than a preview has. */
const MOST_OPERATIONS = 16000;

function operationsIn({ layout, basis, force, watch }: KernelShape): number {
  const transform = basis.transform ? basis.size ** 2 : 0;
  const pair = layout.inputs * basis.size * (basis.modes ? 1 : basis.size) + transform;
  const groups = layout.before.length + Math.min(2, layout.implicit.length) + layout.after.length;
  return groups * (force.instructions.length + 2 * pair) + 3 * pair + (watch?.tape.instructions.length ?? 0);
}

function shapeOf({ system, field, basis }: Equation, layout: Layout, observed: boolean): KernelShape | undefined {
  const canUnroll = basis.kind !== 'chebyshev' && (!basis.transform || basis.transform.matrices);
  const force = canUnroll && basis.size * layout.inputs < MOST_OPERATIONS / 8 ? field.tape() : undefined;
  if (!force) return undefined;
  const tape = observed && !basis.grid ? system.watched.values.tape() : undefined;
  const shape = { layout, basis, force, watch: tape && { tape, size: system.size } };
  return operationsIn(shape) <= MOST_OPERATIONS ? shape : undefined;
}

/** A kernel with a cleared workspace, or nothing if the problem is too large for one or the heap has no room. */
export function acquireKernel(equation: Equation, layout: Layout, observer?: Observer): Kernel | undefined {
  const shape = shapeOf(equation, layout, observer !== undefined);
  if (!shape) return undefined;
  const pool = poolFor(shape);
  const instance = pool.take(shape);
  if (!instance) return undefined;
  const { whole, memory, run } = instance;
  whole.fill(0, 0, (memory.table.byteOffset - whole.byteOffset) / 8);
  const { constants } = equation.system;
  writeValues(shape.force, constants, memory.forceValues);
  if (shape.watch) writeValues(shape.watch.tape, constants, memory.watchValues);
  const matrices = equation.basis.transform?.matrices;
  if (matrices) {
    memory.toModes.set(matrices.toModes);
    memory.fromModes.set(matrices.fromModes);
  }

  const observing =
    (seen: Observer) =>
    (count: number): number => {
      const { last, min, max } = memory;
      for (let i = 0; i < last.length; i++) {
        last[i] = seen.last[i];
        min[i] = Infinity;
        max[i] = -Infinity;
      }
      const outcome = run(count);
      for (let i = 0; i < last.length; i++) seen.last[i] = last[i];
      seen.widen(min, max);
      return outcome;
    };
  return {
    work: memory.work,
    observes: shape.watch !== undefined,
    load: ({ values }) => memory.table.set(values),
    advance: (shape.watch && observer ? observing(observer) : run) as Kernel['advance'],
    release: () => pool.giveBack(instance),
  };
}
