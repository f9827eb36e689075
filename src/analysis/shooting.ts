import type { Shooting } from '../compile/system';
import { warningAt, type Diagnostic, failure, isError } from '../language/diagnostic';
import { bracketedRoot, type Point } from '../numerics/roots';
import { maxDistance, maxNorm, tabulate } from '../numerics/vector';
import type { Plan } from '../solve/plan';
import { planned } from '../solve/prepare';
import type { Run, RunOptions } from '../solve/run';
import { solve } from '../solve/solve';
import { trustHorizon } from '../solve/estimate/verdict';
import { brief } from '../text/numbers';
import type { Solution } from './findings';
import { conclude, type Tick, tickOf, statesAt, withRemarks } from './trials';

/** The range is first tried at the ends of this many parts, which shows most further roots. */
const PARTS = 8;
/** The slope at the root is taken over this part of the range. */
const NEARBY = 1e-5;
const FINER_TOLERANCE = 1e-13;

/** A trial value at which the file is refused or the run stops. */
class FailedTrial extends Error {}

interface Result {
  readonly value?: number;
  /** The same by a finer run. */
  readonly finer?: number;
  readonly remarks: readonly Diagnostic[];
}

function finely({ system }: Plan): Plan {
  return { system, tolerance: FINER_TOLERANCE };
}

/**
 * A finer run at the same value would not meet the condition, so the run is compared with one at the finer value.
 * Past an eigenfunction's last turning point, even the rounding of the value grows to swamp the solution.
 */
function withError(run: Run, finer: Plan, { name, range }: Shooting, tick: Tick): Run {
  const states = run.checkpoints?.states ?? [];
  if (states.length === 0) return run;
  const { size, settings } = finer.system;
  const others = statesAt(
    finer.system,
    states.map(({ t }) => t),
    finer.tolerance,
    tick,
  );
  const errors = states.map(({ state }, at) => (others[at] ? maxDistance(state, others[at], size) : Infinity));
  const { start } = settings.time.value;
  // A solution that runs away must be judged by its size before it did.
  let sizeSoFar = maxNorm(finer.system.initial);
  const relatives = states.map(
    ({ state }, at) => errors[at] / (sizeSoFar = Math.max(sizeSoFar, maxNorm(state, size))) || 0,
  );
  const trustedUntil = trustHorizon(
    start,
    states.map(({ t }) => t),
    relatives,
  );
  const judged: Run = { ...run, error: { kind: 'estimate', end: errors[errors.length - 1], trustedUntil } };
  if (trustedUntil === undefined) return judged;
  const message = `Beyond t = ${brief(trustedUntil, 3)} the curve cannot be trusted, since the last digits of ${name} decide it there. This does not affect the value found.`;
  return withRemarks(judged, [{ severity: 'info', code: 'untrusted', range, message }]);
}

class Search {
  readonly tried: Point[] = [];
  /** The plan of the last trial that was not refused; without a value, the file's own. */
  latest: { readonly value?: number; readonly plan: Plan };

  constructor(
    private readonly plan: Plan,
    private readonly shoot: Shooting,
    private readonly tick: Tick,
  ) {
    this.latest = { plan };
  }

  planAt(value: number): Plan {
    const { plan, diagnostics } = planned(this.plan.system.varied(this.shoot.name, value));
    if (!plan) throw this.failed(value, diagnostics);
    this.latest = { value, plan };
    return plan;
  }

  run(): Result {
    const { name, from, to, text, range } = this.shoot;
    const { tried } = this;
    for (const x of tabulate(PARTS + 1, (at) => from + ((to - from) * at) / PARTS)) tried.push({ x, y: this.miss(x) });
    const brackets = tried
      .map((point, at) => [tried[at - 1] ?? point, point])
      .filter(([a, b]) => b.y === 0 || Math.sign(a.y) === -Math.sign(b.y));
    const listed = brackets.map(([a, b]) => `${brief(a.x)} .. ${brief(b.x)}`).join(', ');
    const [first, last] = [tried[0], tried[PARTS]];
    if (Math.sign(first.y) * Math.sign(last.y) > 0) {
      const ends = `is ${brief(first.y, 3)} at ${name} = ${brief(from)} and ${brief(last.y, 3)} at ${brief(to)}`;
      const advice = listed ? `It changes sign within, so try one of ${listed}.` : 'Try another range.';
      const message = `There is no sign change in the range: at the end, the left side of ${text} less the right ${ends}. ${advice}`;
      const { x } = tried.reduce((a, b) => (Math.abs(b.y) < Math.abs(a.y) ? b : a));
      return { value: x, remarks: [failure('no-sign-change', range, message)] };
    }

    const [[a, b]] = brackets;
    const resolution = Number.EPSILON * Math.max(Math.abs(a.x), Math.abs(b.x));
    const root = bracketedRoot((x) => this.miss(x), a, b, resolution);
    const [below, above] = [Math.max(from, root.x - NEARBY * (to - from)), Math.min(to, root.x + NEARBY * (to - from))];
    const rise = this.miss(above) - this.miss(below);
    if (Math.abs(root.y) > Math.abs(rise) / 100) {
      const message = `The left side of ${text} less the right changes sign at ${name} = ${brief(root.x, 9)}, but gets no nearer to 0 than ${brief(root.y, 3)}. Likely it has a jump or a pole there.`;
      return { value: root.x, remarks: [failure('no-root', range, message)] };
    }
    const shift = (-this.miss(root.x, finely) * (above - below)) / rise || 0;
    const finer = root.x + (Math.abs(shift) > 4 * resolution ? shift : 4 * resolution);
    const several = `${text} holds for several values of ${name}, in ${listed}. This is the first.`;
    return { value: root.x, finer, remarks: brackets.length > 1 ? [warningAt('several-roots', range, several)] : [] };
  }

  /** A trial takes the very steps of the run that is shown, since a root can be sharper than the tolerance. */
  private miss(value: number, change = (plan: Plan): Plan => plan): number {
    this.tick();
    const plan = change(this.planAt(value));
    const { finished, end, diagnostics } = solve(plan, { skipError: true, onProgress: this.tick });
    const miss = new Float64Array(1);
    plan.system.shoot?.distance.evaluate(end.t, end.state, end.state.subarray(plan.system.size), miss);
    if (!finished || !Number.isFinite(miss[0])) throw this.failed(value, diagnostics);
    return miss[0];
  }

  private failed(value: number, diagnostics: readonly Diagnostic[]): FailedTrial {
    const { name, text } = this.shoot;
    const cause = diagnostics.find(isError)?.message;
    return new FailedTrial(`The trial with ${name} = ${brief(value, 9)} failed. ${cause ?? `${text} is not finite.`}`);
  }
}

/** Finds the value of a parameter at which a condition holds at the end of the run. */
export function shoot(plan: Plan, shooting: Shooting, options: RunOptions): Solution {
  const started = performance.now();
  const tick = tickOf(options);
  const search = new Search(plan, shooting, tick);
  let result: Result;
  let finer: Plan | undefined;
  try {
    result = search.run();
    if (result.finer !== undefined) finer = finely(search.planAt(result.finer));
    search.planAt(result.value!);
  } catch (error) {
    if (!(error instanceof FailedTrial)) throw error;
    result = { value: search.latest.value, remarks: [failure('trial-failed', shooting.range, error.message)] };
  }
  const { value, remarks } = result;
  const error = result.finer === undefined ? undefined : Math.abs(result.finer - value!);
  const found = search.latest.plan;
  const { hasExact } = found.system.watched;
  const plain = conclude(found, { ...options, skipError: options.skipError || !hasExact }, { started, remarks });
  const run = finer && !hasExact && !options.skipError ? withError(plain, finer, shooting, tick) : plain;
  const tried = {
    values: Float64Array.from(search.tried, ({ x }) => x),
    misses: Float64Array.from(search.tried, ({ y }) => y),
  };
  return {
    plan: found,
    run,
    findings:
      value === undefined ? {} : { shot: { name: shooting.name, condition: shooting.text, value, error, tried } },
  };
}
