import { sumError } from '../../numerics/rounding';
import { STATE_INPUTS } from '../linear/basis';
import type { StageSolver } from '../nonlinear/fixed-point';
import type { Pair } from '../stages/layout';
import type { Stages } from '../stages/stages';
import { Outcome } from './stepper';
import { Register } from '../stages/workspace';

function keepLarger(stages: Stages, rows: Pair | undefined, out: Float64Array): void {
  if (!rows) return;
  const [first, second] = stages.positions;
  stages.mix(rows, stages.positions);
  for (let mode = 0; mode < out.length; mode++) out[mode] = Math.max(Math.abs(first[mode]), Math.abs(second[mode]));
}

/** Adds to the state and keeps what rounding takes, so that it grows like a random walk and not like a drift. */
function addCompensated({ state, carry }: Stages['work'], at: number, change: number, gain: number): void {
  const rough = state[at] + change;
  const owed = carry[at] + sumError(state[at], change) + gain * rough;
  state[at] = rough + owed;
  carry[at] = owed - (state[at] - rough);
}

/** One step of any tableau on any basis. The WebAssembly kernel does the same, and is held to this by a test. */
export function takeStep(stages: Stages, solver: StageSolver): Outcome {
  const { layout, work } = stages;
  const { registers, state, inputs, carried, gain } = work;
  stages.begin();
  for (const group of layout.before) stages.update(group);
  if (layout.implicit.length > 0 && solver.solve() === undefined) return Outcome.notConverged;
  for (const group of layout.after) stages.update(group);
  keepLarger(stages, layout.tail, work.tail);
  keepLarger(stages, layout.middle, work.middle);

  const [ofPosition, ofVelocity] = stages.positions;
  stages.mix(layout.change, stages.positions);
  const step = registers[Register.step];
  let probe = 0;
  for (let mode = 0; mode < gain.length; mode++) {
    ofVelocity[mode] /= step;
    probe += 0 * (state[2 * mode] + ofPosition[mode]) + 0 * (state[2 * mode + 1] + ofVelocity[mode]);
  }
  if (probe !== 0) return Outcome.notFinite;

  for (let mode = 0; mode < gain.length; mode++) {
    addCompensated(work, 2 * mode, ofPosition[mode], gain[mode]);
    addCompensated(work, 2 * mode + 1, ofVelocity[mode], gain[mode]);
    if (layout.carried !== undefined) carried[mode] = inputs[mode * layout.inputs + STATE_INPUTS + layout.carried];
  }
  registers[Register.taken]++;
  return Outcome.done;
}
