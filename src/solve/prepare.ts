import { compile } from '../compile/compile';
import type { Compiled, System } from '../compile/system';
import { type Diagnostic, failure, hasErrors } from '../language/diagnostic';
import type { Overrides, Settings } from '../language/settings';
import type { Report } from '../methods/arguments';
import type { Method } from '../methods/method';
import { brief } from '../text/numbers';
import { givenFrequency } from './fitting';
import { dominantFrequency } from './frequency/of-matrix';
import { Hazards } from './hazards';
import { timeResolution } from './integrator/integrator';
import { checkPeriod, checkSearches } from './periodicity';
import { DEFAULT_TOLERANCE, DIVIDES, type Plan, stepsIn } from './plan';
import { resolveMethod } from './resolve-method';
import { readTuning } from './tuning';

export interface Planned {
  readonly diagnostics: Diagnostic[];
  readonly system?: System;
  /** Present if there is no error. */
  readonly plan?: Plan;
}

export interface Preparation extends Planned {
  /** From text to executable code. */
  readonly seconds: number;
}

/** The number of equal steps, if the file fixes it. */
function stepCount({ time, step, steps }: Settings, report: Report): number | undefined {
  const asked = step ?? steps;
  if (!asked) return undefined;
  const duration = Math.abs(time.value.end - time.value.start);
  const count = step ? stepsIn(duration, step.value) : asked.value;
  if (duration / count < 16 * timeResolution(time.value)) {
    const message = 'Steps this short cannot be told apart in double precision over this time range.';
    report(failure('step-too-short', asked.range, message));
  } else if (step && count * step.value > duration * (1 + DIVIDES)) {
    const message = `The step is ${brief(duration / count)} instead of ${brief(step.value)}, so that ${count === 1 ? 'it ends' : `${count} steps end`} exactly at t = ${brief(time.value.end)}.`;
    report({ severity: 'info', code: 'step-changed', range: step.range, message });
  }
  return count;
}

/** A law holds for the stages of one step, so it needs steps that have plain stages and are all kept. */
function checkLaws({ laws }: System, method: Method | undefined, steps: number | undefined, report: Report): void {
  if (laws.length === 0) return;
  const refuse = (message: string): void => report(failure('law-needs-steps', laws[0].range, message));
  if (method?.procedure) refuse(`law: needs a Runge-Kutta method, and ${method.name} is none.`);
  else if (steps === undefined && (!method || method.withEstimate))
    refuse('law: needs equal steps. Give step: or steps:.');
}

/** Checks the settings of a run against the system and the catalogue. */
function planFor(system: System, report: Report): Plan {
  const { settings } = system;
  const [method] = [settings.method, ...settings.compare].map((call) => {
    if (call?.id !== 'auto') return call && resolveMethod(call, system, report);
    if (call.arguments.length > 0) {
      report(failure('method-parameter', call.range, 'auto takes no parameters.'));
    }
    return undefined;
  });
  const isRefused = !method && settings.method !== undefined && settings.method.id !== 'auto';
  const tuning = isRefused ? {} : readTuning(system, method, report);
  const steps = stepCount(settings, report);
  const frequency = givenFrequency(system) ?? (method?.fitted ? dominantFrequency(system) : undefined);
  if (system.fitting && !Number.isFinite(frequency))
    report(failure('not-finite', system.fitting.range, 'This is not a finite number at the start.'));
  else if (method) new Hazards(system, method, frequency).diagnose(steps).forEach(report);
  if (settings.isPeriodic) checkPeriod(system, report);
  checkSearches(system, report);
  if (system.control && system.jumps) {
    report(
      failure(
        'control-with-jumps',
        system.control.means[0].range,
        'An optimal control cannot be found across when: or dirac.',
      ),
    );
  }
  if (!isRefused) checkLaws(system, method, steps, report);
  return { system, method, steps, tolerance: settings.tolerance?.value ?? DEFAULT_TOLERANCE, frequency, ...tuning };
}

export function planned({ system, diagnostics: found }: Compiled): Planned {
  const diagnostics = [...found];
  const plan = system && planFor(system, (diagnostic) => diagnostics.push(diagnostic));
  return { diagnostics, system, plan: hasErrors(diagnostics) ? undefined : plan };
}

/** Everything that can be done with a file short of solving it. */
export function prepare(text: string, overrides?: Overrides): Preparation {
  const started = performance.now();
  return { ...planned(compile(text, overrides)), seconds: (performance.now() - started) / 1000 };
}
