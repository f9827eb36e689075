import type { Balance, VectorFunction } from '../compile/system';
import { gaussRule } from '../numerics/legendre';
import { Slices } from '../solve/output/slices';
import type { Plan } from '../solve/plan';
import type { Run, Snapshot, Trace } from '../solve/run';
import { finePanels, nodesInAPanel, timeAt, visitNodes } from './panels';
import type { ViewOptions } from './types';
import { envelopeOf } from './window';

/** Nodes times unknowns, for a wait of about a second at most. */
const WORK = 1e6;
/** A node this near to the end of a panel, as a share of it, stands for its side of an event there. */
const EDGE = 1e-6;

export interface Imbalance {
  readonly trace?: Trace;
  /** At its largest, as a part of the largest energy. */
  readonly relative?: number;
  readonly whyNot?: string;
}

function reader(code: VectorFunction, size: number): (t: number, state: Float64Array) => Float64Array {
  const out = new Float64Array(1);
  return (t, state) => (code.evaluate(t, state, state.subarray(size), out), out);
}

export function energyTrace(plan: Plan, run: Run, { energy }: Balance, width: number, options: ViewOptions): Trace {
  return envelopeOf(plan, run, 'energy', reader(energy, plan.system.size), width, options);
}

/**
 * The change of the energy less the work done, which is zero for the true solution. What an event does to the energy
 * counts as work.
 */
export function imbalanceOf(
  plan: Plan,
  run: Run,
  balance: Balance,
  width: number,
  options: ViewOptions = {},
): Imbalance {
  const { size, jumps, switches } = plan.system;
  const count = nodesInAPanel(plan);
  const panels = finePanels(plan, run, WORK / (count * Math.max(4, size)), options);
  if (!panels) return { whyNot: 'Zoom in to see it: there are too many steps in view.' };
  const [energy, power] = [balance.energy, balance.power].map((code) => reader(code, size));
  const { nodes, weights } = gaussRule(count);
  // Without events the pieces join, and no error of a step can fall between them.
  const edge = jumps ? EDGE : 0;
  const inner = nodes.map((node) => edge + (1 - 2 * edge) * node);
  const slices = new Slices(panels.span, width, [0]);
  const error = new Float64Array(1);
  slices.add(panels.span.start, panels.span.start, error, error);
  const visit = ({ t, state }: Snapshot, panel: number, node: number): void => {
    const length = (1 - 2 * edge) * (timeAt(panels, panels.ends[panel + 1]) - timeAt(panels, panels.ends[panel]));
    if (node === 0) change = -energy(t, state)[0];
    else if (node <= count) change -= length * weights[node - 1] * power(t, state)[0];
    else {
      const [now] = energy(t, state);
      error[0] += change + now;
      largest = Math.max(largest, Math.abs(now));
      slices.add(t, t, error, error);
    }
  };
  let [change, largest] = [0, 0];
  visitNodes(plan, run, panels, [edge, ...inner, 1 - edge], visit, options);
  // Where a body sticks, the force is not the one that is written. A run to a tolerance never errs by the root of it.
  const sticks =
    switches.inState && plan.steps === undefined && slices.reach(0, 0) > Math.sqrt(plan.tolerance) * largest;
  if (sticks) return { whyNot: 'The work of a force that holds a body at rest or on a surface is not known.' };
  return { trace: slices.trace(0, 'balance'), relative: slices.reach(0, 0) / largest || 0 };
}
