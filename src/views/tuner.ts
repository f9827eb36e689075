import { compile } from '../compile/compile';
import { replaced } from '../compile/replace';
import type { Compiled, System } from '../compile/system';
import type { Diagnostic } from '../language/diagnostic';
import type { DataFiles, FileContents, Overrides, Settings } from '../language/settings';
import { once } from '../numerics/memo';
import type { Plan } from '../solve/plan';
import { planned } from '../solve/prepare';
import { type Move, parameterSliders, type Slider, STEP } from './sliders';

/** A file as its sliders have it. */
export interface Tuned extends FileContents {
  readonly diagnostics: readonly Diagnostic[];
  /** Present if there is no error. */
  readonly plan?: Plan;
  /** Those that have not lapsed. */
  readonly moves: readonly Move[];
}

/** The step's slider reaches this factor to either side. */
const STEP_REACH = 20;

function writtenStep({ step, steps, time }: Settings): number {
  return step?.value ?? (steps ? Math.abs(time.value.end - time.value.start) / steps.value : 0);
}

function withStep(system: System, value: number): System {
  const { step, steps, tolerance, ...others } = system.settings;
  const settings = { ...others, step: { value, range: (step ?? steps ?? tolerance ?? others.time).range } };
  const varied: System['varied'] = (...change) => {
    const compiled = system.varied(...change);
    return { ...compiled, system: compiled.system && withStep(compiled.system, value) };
  };
  return replaced(system, { settings, varied });
}

export function overridesOf({ moves, files }: Pick<Tuned, 'moves' | 'files'>): Overrides {
  const set = new Map(moves.map(({ name, value }) => [name, String(value)]));
  const step = set.get(STEP);
  set.delete(STEP);
  return { step, set, files };
}

/** One text, compiled once and then planned at any positions of its sliders. */
export class Tuner {
  private readonly asWritten: Compiled;
  /** The code for the last sizes and powers that were not those of the file. */
  private reshaped?: Compiled;
  private readonly parameters = once(() => (this.asWritten.system ? parameterSliders(this) : []));

  constructor(
    readonly text: string,
    readonly files?: DataFiles,
  ) {
    this.asWritten = compile(text, { files });
  }

  /** `step` is the one that a run took, for a file that leaves it open. */
  sliders(step: number): Slider[] {
    const settings = this.asWritten.system?.settings;
    if (!settings) return [];
    const written = writtenStep(settings);
    const duration = Math.abs(settings.time.value.end - settings.time.value.start);
    const middle = written || step || duration;
    const range = { min: middle / STEP_REACH, max: Math.min(duration, middle * STEP_REACH) };
    return [...this.parameters(), { name: STEP, label: 'step', scale: 'logarithmic', written, ...range }];
  }

  inForce(moves: readonly Move[]): Move[] {
    return moves.filter((move) =>
      this.sliders(0).some(({ name, written }) => name === move.name && written === move.written),
    );
  }

  tune(asked: readonly Move[]): Tuned {
    const moves = this.inForce(asked);
    const step = moves.find(({ name }) => name === STEP);
    const compiled = this.compiledAt(moves.filter((move) => move !== step));
    const system = compiled.system && step ? withStep(compiled.system, step.value) : compiled.system;
    const { plan, diagnostics: found } = planned({ ...compiled, system });
    // A slider's step hardly ever divides the time, and the header gives the true one.
    const diagnostics = found.filter(({ code }) => !step || code !== 'step-changed');
    return { text: this.text, files: this.files, diagnostics, plan, moves };
  }

  private compiledAt(moves: readonly Move[]): Compiled {
    if (moves.length === 0) return this.asWritten;
    const values = new Map(this.parameters().map(({ name, written }) => [name, written]));
    for (const { name, value } of moves) values.set(name, value);
    return (
      this.asWritten.rebind?.(values) ??
      this.reshaped?.rebind?.(values) ??
      (this.reshaped = compile(this.text, overridesOf({ moves, files: this.files })))
    );
  }
}
