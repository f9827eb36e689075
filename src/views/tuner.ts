import { compile } from '../compile/compile';
import { replaced } from '../compile/replace';
import type { Compiled, System } from '../compile/system';
import type { Checked } from '../language/check/check';
import type { Diagnostic, TextEdit } from '../language/diagnostic';
import { applyEdits, replace } from '../language/edits';
import type { DataFiles, FileContents, Overrides, Settings } from '../language/settings';
import type { Tree } from '../language/syntax/tree';
import { once } from '../numerics/memo';
import type { Plan } from '../solve/plan';
import { planned } from '../solve/prepare';
import { editsFor, type Move, parameterSliders, type Slider, STEP } from './sliders';
import { StartSliders } from './start-sliders';

/** A file as its sliders have it. */
export interface Tuned extends FileContents {
  readonly diagnostics: readonly Diagnostic[];
  /** Present if there is no error. */
  readonly plan?: Plan;
  /** Those that have not lapsed. */
  readonly moves: readonly Move[];
  /** What they replace in the text, beside the step. */
  readonly set: ReadonlyMap<string, string>;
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

export function overridesOf({ moves, set, files }: Pick<Tuned, 'moves' | 'set' | 'files'>): Overrides {
  return { step: moves.find(({ name }) => name === STEP)?.value.toString(), set, files };
}

/** From another start, `exact:` is no longer the solution. Blanks keep the places of all else. */
function withoutExact({ text, statements }: Tree): string {
  const exact = statements.filter((one) => one.kind === 'setting' && one.name === 'exact');
  return applyEdits(
    text,
    exact.map((one) => replace(one, text.slice(one.start, one.end).replace(/[^\r\n]/g, ' '))),
  );
}

/** One text, compiled once and then planned at any positions of its sliders. */
export class Tuner {
  private readonly asWritten: Compiled;
  /** The code for the last sizes, powers and starts that were not those of the file. */
  private reshaped?: { readonly compiled: Compiled; readonly key: string };
  /** Absent if the text has errors. */
  private read?: { readonly tree: Tree; readonly checked: Checked };
  private readonly starts = once(
    () => this.asWritten.system && new StartSliders(this.read!.tree, this.asWritten.system),
  );
  private readonly parameters = once(() =>
    this.asWritten.system ? parameterSliders(this.read!.tree, this.read!.checked) : [],
  );

  constructor(
    readonly text: string,
    readonly files?: DataFiles,
  ) {
    this.asWritten = compile(text, { files }, [], (tree, checked) => (this.read = { tree, checked }));
  }

  /** `step` is the one that a run took, for a file that leaves it open, and `system` the one that it solved. */
  sliders(step: number, system?: System): Slider[] {
    const settings = this.asWritten.system?.settings;
    if (!settings) return [];
    const written = writtenStep(settings);
    const duration = Math.abs(settings.time.value.end - settings.time.value.start);
    const middle = written || step || duration;
    const range = { min: middle / STEP_REACH, max: Math.min(duration, middle * STEP_REACH) };
    return [
      ...this.parameters(),
      ...(this.starts()?.sliders(system) ?? []),
      { name: STEP, label: 'step', scale: 'logarithmic', written, ...range },
    ];
  }

  inForce(moves: readonly Move[]): Move[] {
    return moves.filter((move) =>
      this.sliders(0).some(({ name, written }) => name === move.name && written === move.written),
    );
  }

  /** Those that make the file say what its sliders do. */
  edits(asked: readonly Move[]): TextEdit[] {
    const moves = this.inForce(asked);
    return [...(this.read ? editsFor(this.read.tree, moves) : []), ...(this.starts()?.edits(moves) ?? [])];
  }

  tune(asked: readonly Move[]): Tuned {
    const moves = this.inForce(asked);
    const step = moves.find(({ name }) => name === STEP);
    const ofParameters = moves.filter((move) => this.parameters().some(({ name }) => name === move.name));
    const starts = (moves.length > 0 && this.starts()?.overrides(moves)) || new Map<string, string>();
    const set = new Map([...ofParameters.map(({ name, value }) => [name, String(value)] as const), ...starts]);
    const contents = { text: starts.size > 0 ? withoutExact(this.read!.tree) : this.text, files: this.files };
    const compiled = this.compiledAt(ofParameters, starts, () => compile(contents.text, { set, files: this.files }));
    const system = compiled.system && step ? withStep(compiled.system, step.value) : compiled.system;
    const { plan, diagnostics: found } = planned({ ...compiled, system });
    // A slider's step hardly ever divides the time, and the header gives the true one.
    const diagnostics = found.filter(({ code }) => !step || code !== 'step-changed');
    return { ...contents, diagnostics, plan, moves, set };
  }

  private compiledAt(moves: readonly Move[], starts: ReadonlyMap<string, string>, anew: () => Compiled): Compiled {
    if (moves.length + starts.size === 0) return this.asWritten;
    const plain = this.parameters().filter(({ isFormula }) => !isFormula);
    const values = new Map(plain.map(({ name, written }) => [name, written]));
    for (const { name, value } of moves) values.set(name, value);
    const key = JSON.stringify([[...values.keys()], [...starts]]);
    return (
      (starts.size === 0 && this.asWritten.rebind?.(values)) ||
      (key === this.reshaped?.key && this.reshaped.compiled.rebind?.(values)) ||
      (this.reshaped = { compiled: anew(), key }).compiled
    );
  }
}
