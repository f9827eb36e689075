import type { Shooting } from '../compile/system';
import { type Diagnostic, failure, isError, warningAt } from '../language/diagnostic';
import { remember } from '../numerics/memo';
import { bracketedRoot, type Point, vertexOf } from '../numerics/roots';
import { maxDistance, maxNorm, tabulate } from '../numerics/vector';
import { trustHorizon } from '../solve/estimate/verdict';
import type { Plan } from '../solve/plan';
import { planned } from '../solve/prepare';
import type { Run, RunOptions } from '../solve/run';
import { solve } from '../solve/solve';
import { brief } from '../text/numbers';
import type { Solution } from './findings';
import { finishedOnMesh } from './shot-on-mesh';
import { conclude, statesAt, stepsOf, type Tick, tickOf, withRemarks } from './trials';

/** The range is cut into ever more parts, within these, until the count of sign changes has stayed the same twice. */
const PARTS = { least: 8, most: 128 };
/** Of the further roots, this many are located. */
const MOST_LISTED = 10;
/** The runs that may be spent on parting roots, and the relative width within which two count as a double one. */
const PARTING = { runs: 600, width: 1e-10 };
/** The slope at the root is taken over this part of the range. */
const NEARBY = 1e-5;
const FINER_TOLERANCE = 1e-13;

/** A trial value at which the file is refused or the run stops. */
class FailedTrial extends Error {}

interface Result {
  readonly value?: number;
  /** The same by a finer run. */
  readonly finer?: number;
  readonly others?: readonly number[];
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
  /** In the order of the values. The miss is NaN where the trial failed. */
  tried: Point[] = [];
  private failure?: FailedTrial;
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
    this.scan(from, to);
    const doubles = this.part();
    const brackets = [...this.brackets(), ...doubles].sort(([a], [b]) => a.x - b.x);
    const outcomes: { root: Point; slope?: number }[] = [];
    for (const bracket of brackets) {
      if (outcomes.filter(({ slope }) => slope !== undefined).length > MOST_LISTED) break;
      const [a, b] = bracket;
      outcomes.push(
        ...(doubles.includes(bracket) ? bracket.map((root) => ({ root, slope: Infinity })) : this.narrowed(a, b)),
      );
    }
    const [first, ...others] = outcomes.filter(({ slope }) => slope !== undefined);
    if (!first) return this.withoutRoot(outcomes[0]?.root);

    const { root, slope } = first;
    const resolution = (slope === Infinity ? 10 * this.plan.tolerance : 4 * Number.EPSILON) * Math.abs(root.x);
    const shift = -this.miss(root.x, finely) / slope! || 0;
    const hasMore = brackets.length > outcomes.length;
    const several = `${text} also holds at ${name} = ${others.map((other) => brief(other.root.x, 7)).join(', ')}${hasMore ? ', and at more' : ''}. This is the lowest.`;
    const unseen = this.tried.find(({ x, y }) => x < root.x && Number.isNaN(y));
    const skipped = `Trials below it fail, as at ${name} = ${brief(unseen?.x ?? NaN)}, so a lower root may lie among those.`;
    return {
      value: root.x,
      finer: root.x + (Math.abs(shift) > resolution ? shift : resolution),
      others: others.map((other) => other.root.x),
      remarks: [
        ...(others.length > 0 ? [warningAt('several-roots', range, several)] : []),
        ...(unseen ? [{ severity: 'info', code: 'trial-failed', range, message: skipped } as const] : []),
      ],
    };
  }

  private brackets(): Point[][] {
    const { tried } = this;
    return tried
      .map((point, at) => [tried[at - 1] ?? point, point])
      .filter(([a, b]) => (b.y === 0 && (a === b || a.y !== 0)) || Math.sign(a.y) * Math.sign(b.y) < 0);
  }

  /**
   * The zeros of the condition along a run enter through its end, one at each root (Sturm). So where their number
   * differs by two or more between two trials, roots may hide, and the interval is halved. Gives those that stay together.
   */
  private part(): Point[][] {
    const zeros = new Map<number, number>();
    const zerosAt = ({ x, y }: Point): number => remember(zeros, x, () => (Number.isNaN(y) ? NaN : this.zeros(x)));
    const { tried } = this;
    const scanned = [...tried];
    const doubles: Point[][] = [];
    for (let at = 1, found = 0; at < tried.length && found <= MOST_LISTED + 1 && zeros.size < PARTING.runs;) {
      const [a, b] = [tried[at - 1], tried[at]];
      const isCrowded = Math.abs(zerosAt(b) - zerosAt(a)) >= 2;
      const middle = a.x / 2 + b.x / 2;
      if (
        isCrowded &&
        b.x - a.x > PARTING.width * Math.max(Math.abs(middle), 1e-6 * (this.shoot.to - this.shoot.from))
      ) {
        tried.splice(at, 0, { x: middle, y: this.tolerantMiss(middle) });
        continue;
      }
      // Two zeros may also be born within the run, and then the miss is not small.
      const around = [scanned.findLast(({ x }) => x < a.x), scanned.find(({ x }) => x > b.x)].flatMap(
        (one) => one?.y ?? [],
      );
      if (Math.sign(a.y) * Math.sign(b.y) < 0) found++;
      else if (isCrowded && Math.abs(a.y) < 1e-8 * maxNorm(Float64Array.from(around)))
        found += doubles.push([a, b]) && 2;
      at++;
    }
    return doubles;
  }

  private zeros(value: number): number {
    const { system, tolerance } = this.planAt(value);
    if (system.stop || system.jumps) return NaN;
    const distance = new Float64Array(1);
    const signs = stepsOf(system, system.settings.time.value, Math.min(tolerance, 1e-10), this.tick)
      .map(
        ({ t, state }) => (
          system.shoot!.distance.evaluate(t, state, state.subarray(system.size), distance),
          Math.sign(distance[0])
        ),
      )
      .filter((sign) => sign !== 0);
    return signs.filter((sign, at) => sign === -signs[at - 1]).length;
  }

  private scan(from: number, to: number): void {
    const add = (values: readonly number[]): void => {
      const known = new Set(this.tried.map(({ x }) => x));
      this.tried = [
        ...this.tried,
        ...values.filter((x) => !known.has(x)).map((x) => ({ x, y: this.tolerantMiss(x) })),
      ].sort((a, b) => a.x - b.x);
    };
    for (
      let parts = PARTS.least, counts: number[] = [];
      parts <= PARTS.most && !(counts.length >= 3 && counts.at(-1) === counts.at(-3));
      parts *= 2
    ) {
      add(tabulate(parts + 1, (at) => from + ((to - from) * at) / parts));
      counts.push(this.brackets().length);
    }
    // A root may lie just short of where the trials fail, and two may lie either side of a dip between trials.
    for (let round = 0; round < 8; round++) {
      const { tried } = this;
      const edges = tried.flatMap((point, at) =>
        at > 0 && Number.isNaN(point.y) !== Number.isNaN(tried[at - 1].y) ? (point.x + tried[at - 1].x) / 2 : [],
      );
      const dips = tried.slice(2).flatMap((c, at) => {
        const [a, b] = tried.slice(at);
        const vertex = vertexOf(a, b, c);
        return a.y / b.y > 1 && c.y / b.y > 1 && vertex.y / b.y < 1 / 2 ? vertex.x : [];
      });
      add([...edges, ...dips].slice(0, PARTS.least));
    }
  }

  /** The change of sign between two trials. It has a slope if it is a root, and none if it is a pole or a jump. */
  private narrowed(a: Point, b: Point): { root: Point; slope?: number }[] {
    const { from, to } = this.shoot;
    const root = bracketedRoot(
      (x) => this.tolerantMiss(x) || 0,
      a,
      b,
      Number.EPSILON * Math.max(Math.abs(a.x), Math.abs(b.x)),
    );
    const reach = Math.min(NEARBY * (to - from), (b.x - a.x || Infinity) / 4);
    const [below, above] = [Math.max(from, root.x - reach), Math.min(to, root.x + reach)];
    const [rise, miss] = [this.tolerantMiss(above) - this.tolerantMiss(below), this.tolerantMiss(root.x)];
    return [{ root, slope: Math.abs(miss) <= Math.abs(rise) / 100 ? rise / (above - below) : undefined }];
  }

  private withoutRoot(pole: Point | undefined): Result {
    const { name, text, range } = this.shoot;
    const finite = this.tried.filter(({ y }) => !Number.isNaN(y));
    if (finite.length === 0) throw this.failure;
    if (pole) {
      const message = `The left side of ${text} less the right changes sign at ${name} = ${brief(pole.x, 9)}, but does not pass through 0. Likely it has a jump or a pole there.`;
      return { value: pole.x, remarks: [failure('no-root', range, message)] };
    }
    const [first, last] = [finite[0], finite.at(-1)!];
    const ends = `is ${brief(first.y, 3)} at ${name} = ${brief(first.x)} and ${brief(last.y, 3)} at ${brief(last.x)}`;
    const message = `There is no sign change in the range: at the end, the left side of ${text} less the right ${ends}. ${this.failure?.message ?? 'Try another range.'}`;
    const { x } = finite.reduce((a, b) => (Math.abs(b.y) < Math.abs(a.y) ? b : a));
    return { value: x, remarks: [failure('no-sign-change', range, message)] };
  }

  private tolerantMiss(value: number): number {
    try {
      return this.miss(value);
    } catch (error) {
      if (!(error instanceof FailedTrial)) throw error;
      this.failure ??= error;
      return NaN;
    }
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
  const findings =
    value === undefined
      ? {}
      : { shot: { name: shooting.name, condition: shooting.text, value, error, others: result.others, tried } };
  const verdict = { started, remarks };
  return (finer && finishedOnMesh(found, run, shooting, findings, options, verdict)) || { plan: found, run, findings };
}
