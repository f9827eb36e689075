import type { Method } from '../../methods/method';
import { maxDistance } from '../../numerics/vector';
import { type Attempt, constantAttempt } from '../../solve/attempt';
import type { Integrator } from '../../solve/integrator/integrator';
import { Envelope } from '../../solve/output/envelope';
import type { Listener } from '../../solve/integrator/integrate';
import { listedTimes } from '../../solve/output/sampler';
import { givenFrequency } from '../../solve/fitting';
import { dominantFrequency } from '../../solve/frequency/of-matrix';
import { trialFrequency } from '../../solve/frequency/of-trial';
import { Hazards } from '../../solve/hazards';
import { Driver } from '../../solve/driver';
import type { Plan } from '../../solve/plan';
import type { RunOptions, Snapshot } from '../../solve/run';
import { exactError, Observer } from '../../solve/stages/observer';
import type { Reference, Trial, WatchedTrial } from './types';

/** An error of this many times the solution is a divergence. */
const DIVERGED = 100;

/** The ends of the steps have missed the error, as they do on turning points, if it is this many times larger between them. */
const MISSED = 2;

/** A run that has warmed up is timed again until that has taken the seconds that go with the count of timings. */
const TIMING_SECONDS = [0.2, 0.2, 0.02, 0.02, 0.02, 0.02, 0];
const ENERGY_SLICES = 240;

export interface RunnerOptions {
  /** The number of timed runs, in place of as many as is quick. */
  readonly repeat?: number;
  readonly endOnly?: boolean;
  readonly onProgress?: RunOptions['onProgress'];
}

/** The frequency that a fitted method takes on a problem. */
export function fittedFrequency(plan: Plan): number {
  const { system } = plan;
  return givenFrequency(system) ?? dominantFrequency(system) ?? trialFrequency(new Driver(plan, undefined));
}

/** Runs one method, or `auto`, on one problem, and measures it against the reference. */
export class Runner {
  private readonly whole: Driver;
  /** Up to the last time of the reference. */
  private readonly known: Driver;

  constructor(
    plan: Plan,
    readonly method: Method | undefined,
    readonly reference: Reference,
    private readonly options: RunnerOptions,
  ) {
    const frequency = method?.fitted ? fittedFrequency(plan) : undefined;
    const { start, end, times } = reference;
    this.whole = new Driver({ ...plan, method, frequency }, options.onProgress, { start, end });
    this.known = this.whole.part({ t: start, state: plan.system.initial }, times[times.length - 1]);
  }

  get size(): number {
    return this.whole.plan.system.size;
  }

  /** This count of steps up to the last time of the reference, or the next that is near no pole or resonance. */
  clearCount(steps: number): number {
    const { system, frequency } = this.whole.plan;
    const { start, end } = system.settings.time.value;
    const share = this.known.duration / Math.abs(end - start);
    const asked = Math.round(steps / share);
    const clear = this.method ? new Hazards(system, this.method, frequency).clearCount(asked) : asked;
    return clear === asked ? steps : Math.ceil(clear * share);
  }

  withSteps(steps: number): Trial {
    return this.measure(this.known, constantAttempt(this.known, steps).begin, steps);
  }

  /** Of `auto`, or of an embedded pair. */
  withTolerance(tolerance: number): Trial {
    const { known, method } = this;
    const begin: Attempt['begin'] = (observer) =>
      method ? known.embedded(method, tolerance, observer) : known.auto(tolerance, 4, { observer });
    return { ...this.measure(known, begin), tolerance };
  }

  /** The evaluations that this many steps over the whole time take, or would take if the run did not fail. */
  costOf(steps: number): number {
    const integrator = constantAttempt(this.whole, steps).begin();
    this.whole.run(integrator, 'choosing');
    integrator.release();
    const { evaluations, steps: taken } = integrator.statistics();
    return taken > 0 ? (evaluations * steps) / taken : steps;
  }

  /** Over the whole time. */
  watched(steps: number): WatchedTrial {
    const { whole } = this;
    const attempt = constantAttempt(whole, steps);
    const trial = this.measure(whole, attempt.begin, steps);
    if (this.options.endOnly || whole.plan.system.watched.invariants[0] !== 'energy') return trial;
    const observer = new Observer(whole.plan.system);
    const envelope = new Envelope(observer, whole.span, ENERGY_SLICES, {
      from: { t: whole.span.start, state: whole.initial },
      plotted: [],
    });
    const integrator = attempt.begin(observer);
    whole.run(integrator, 'solving', [envelope]);
    integrator.release();
    return {
      ...trial,
      drift: trial.diverged ? undefined : envelope.invariants()[0].drift,
      energy: envelope.plot()?.invariants[0],
    };
  }

  private errorAt(sample: Snapshot, look: number): number {
    const { positions } = this.reference;
    // The shorter step to a look may fail where the run's own does not.
    if (sample.state.every(Number.isNaN)) return 0;
    return positions
      ? maxDistance(sample.state, positions[look], this.size)
      : exactError(this.whole.plan.system, sample);
  }

  private measure(driver: Driver, begin: Attempt['begin'], asked?: number): Trial {
    const timed = (listeners: Listener[], observer?: Observer): { integrator: Integrator; seconds: number } => {
      const started = performance.now();
      const integrator = begin(observer);
      driver.run(integrator, 'solving', listeners);
      const seconds = (performance.now() - started) / 1000;
      integrator.release();
      return { integrator, seconds };
    };
    const { kind, times, scale } = this.reference;

    const errors: number[] = [];
    const looks = driver.sampler(listedTimes(times), (sample) => errors.push(this.errorAt(sample, errors.length)));
    const observer = kind === 'exact' && !this.options.endOnly ? new Observer(driver.plan.system) : undefined;
    const everyStep = observer && new Envelope(observer, driver.span);
    const first = timed(everyStep ? [looks, everyStep] : [looks], observer);
    const { steps, evaluations, iterations } = first.integrator.statistics();
    const [atLooks, atSteps] = [Math.max(...errors), everyStep?.largestError() ?? 0];
    const error = atLooks <= MISSED * atSteps ? atSteps : atLooks;
    const diverged = !first.integrator.finished || !(error <= DIVERGED * scale);

    const seconds: number[] = [];
    const isEnough = (): boolean =>
      this.options.repeat === undefined
        ? seconds.reduce((a, b) => a + b, 0) >= TIMING_SECONDS[seconds.length - 1]
        : seconds.length >= this.options.repeat;
    while (!diverged && !isEnough()) seconds.push(timed([]).seconds);
    return {
      steps: asked ?? steps,
      step: driver.duration / (asked ?? Math.max(1, steps)),
      diverged,
      error: diverged ? undefined : error,
      evaluations,
      iterations,
      seconds: Math.min(first.seconds, ...seconds),
    };
  }
}
