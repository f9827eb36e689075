import { sumError } from '../../numerics/rounding';
import { STATE_INPUTS } from '../linear/basis';
import type { StageSolver } from '../nonlinear/fixed-point';
import type { Stages } from '../stages/stages';
import { Outcome } from './stepper';
import { Register, ROUNDING } from '../stages/workspace';

function estimateError(stages: Stages, force: number): number {
  const { layout, positions: tails, forces: middles } = stages;
  const { registers, directWeight, decayWeight } = stages.work;
  if (!layout.tail) return 0;
  stages.mix(layout.tail, tails);
  if (layout.middle) stages.mix(layout.middle, middles);
  const noise = registers[Register.noise] + ROUNDING.estimate * force;
  let error = 0;
  for (let mode = 0; mode < directWeight.length; mode++) {
    const tail = Math.max(Math.abs(tails[0][mode]), Math.abs(tails[1][mode])) - noise;
    if (tail <= 0) continue;
    const middle = layout.middle ? Math.max(Math.abs(middles[0][mode]), Math.abs(middles[1][mode])) : 0;
    error = Math.max(error, tail * (directWeight[mode] + decayWeight[mode] * Math.min(1, tail / middle) ** 2));
  }
  return error;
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
  const force = layout.implicit.length > 0 ? solver.solve() : 0;
  if (force === undefined) return Outcome.notConverged;
  for (const group of layout.after) stages.update(group);
  const error = (registers[Register.lastError] = estimateError(stages, force));

  const [ofPosition, ofVelocity] = stages.positions;
  stages.mix(layout.change, stages.positions);
  const step = registers[Register.step];
  let probe = 0 * error;
  for (let mode = 0; mode < gain.length; mode++) {
    ofVelocity[mode] /= step;
    probe += 0 * (state[2 * mode] + ofPosition[mode]) + 0 * (state[2 * mode + 1] + ofVelocity[mode]);
  }
  if (probe !== 0) return Outcome.notFinite;
  if (error > registers[Register.errorBound]) return Outcome.rejected;

  for (let mode = 0; mode < gain.length; mode++) {
    addCompensated(work, 2 * mode, ofPosition[mode], gain[mode]);
    addCompensated(work, 2 * mode + 1, ofVelocity[mode], gain[mode]);
    if (layout.carried !== undefined) carried[mode] = inputs[mode * layout.inputs + STATE_INPUTS + layout.carried];
  }
  registers[Register.peakError] = Math.max(registers[Register.peakError], error);
  registers[Register.taken]++;
  return Outcome.done;
}
