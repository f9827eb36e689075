import type { System } from '../compile/system';
import { warningAt, type Diagnostic, failure } from '../language/diagnostic';
import type { Hazard, Method } from '../methods/method';
import { frequencyBound } from '../numerics/sparse';
import { brief } from '../text/numbers';
import { fitsExponent } from './fitting';
import { eigenvaluesOf, sharedBasisOf } from './linear/eigenvalues';
import { stepsIn } from './plan';

// Steps at which a method fails although its order and stability promise otherwise.

/** A step is near a hazard within this part of pi, or of the hazard's angle if that is less. */
const NEAR = { pole: 0.1, resonance: 0.05 };

/** A better step keeps this many times that distance. */
const CLEARANCE = 1.5;

/** This close to a pole, relatively, the numbers are meaningless. */
const ON_POLE = 1e-5;
const ON_POLE_IN_TIME = 1e-8;

/** A frequency; or, where the eigenvalues of M are unknown, all up to it. */
interface Band {
  readonly frequency: number;
  readonly andBelow?: boolean;
}

interface Encounter extends Band {
  readonly kind: Hazard['kind'];
  readonly at: number;
}

/** Those of a fitted method are poles of circular functions, which the hyperbolic ones do not have. */
function hazardsOf({ hazards = [], fitted }: Method, system: System): readonly Hazard[] {
  return fitted && fitsExponent(system) ? [] : hazards;
}

/** The first pole of a fitted method, which a frequency that varies must not carry a step to. */
export function widestAngle(method: Method, system: System): number {
  return Math.min(...hazardsOf(method, system).map(({ at }) => at));
}

/** The hazards of one method on one system. */
export class Hazards {
  private readonly duration: number;
  private bands?: readonly Band[];

  constructor(
    private readonly system: System,
    private readonly method: Method,
    private readonly fitted = 0,
  ) {
    const { start, end } = system.settings.time.value;
    this.duration = Math.abs(end - start);
  }

  /** The least count from this one on whose steps are near no hazard. */
  clearCount(steps: number): number {
    return this.encounter(steps, 1) ? stepsIn(this.duration, this.clearStep(steps)) : steps;
  }

  /** What is wrong with this many equal steps, or with any if they are not known yet. */
  diagnose(steps?: number): Diagnostic[] {
    return [steps === undefined ? undefined : this.ofAngle(steps), this.inTime(steps)].flatMap((found) => found ?? []);
  }

  /** A pole in time that the run starts on, steps on or crosses. */
  private inTime(steps?: number): Diagnostic | undefined {
    const { procedure, name } = this.method;
    if (procedure?.kind !== 'taylor' || procedure.poleAt === undefined) return undefined;
    const { value: span, range } = this.system.settings.time;
    const direction = Math.sign(span.end - span.start);
    const toPole = direction * (procedure.poleAt - span.start);
    const first = toPole - Math.PI * Math.floor((toPole + ON_POLE_IN_TIME) / Math.PI);
    const poleAt = (after: number): string => `${name} has a pole at t = ${brief(span.start + direction * after)}`;
    const step = this.duration / (steps ?? 1);
    for (let pole = 0, after = first; after < this.duration - ON_POLE_IN_TIME && pole < 1e6; pole++, after += Math.PI) {
      if (Math.abs(after - step * Math.round(after / step)) > ON_POLE_IN_TIME) continue;
      const message = `${poleAt(after)}, where a step begins. obayomi4 has no poles.`;
      return failure('on-pole', range, message);
    }
    if (first >= this.duration - ON_POLE_IN_TIME) return undefined;
    const message = `${poleAt(first)}, and at every pi from there. Beyond it the error does not follow the order; obayomi4 has no poles.`;
    return warningAt('near-pole', range, message);
  }

  private ofAngle(steps: number): Diagnostic | undefined {
    const encounter = this.encounter(steps, 1);
    if (!encounter) return undefined;
    const { kind, at, frequency, andBelow } = encounter;
    const { settings } = this.system;
    const angle = (frequency * this.duration) / steps;
    // The expansion that stands in for unknown eigenvalues cannot pass over a pole.
    const isOnPole = kind === 'pole' && (andBelow ? angle >= at : Math.abs(angle - at) <= ON_POLE * at);
    const whose = this.method.fitted ? 'the frequency' : `M's ${andBelow ? 'top ' : ''}frequency`;
    const where = angle > at * (1 + NEAR.pole) ? 'beyond' : isOnPole ? 'on' : 'near';
    const effect = isOnPole ? 'it gives no numbers' : kind === 'pole' ? 'it cannot be trusted' : 'its errors add up';
    const better = this.clearStep(steps);
    const [text, advice] = settings.steps
      ? [String(stepsIn(this.duration, better)), `${stepsIn(this.duration, better)} steps`]
      : [String(better), `the step ${better}`];
    const given = settings.step ?? settings.steps;
    const range = (given ?? settings.method ?? settings.time).range;
    return {
      severity: isOnPole ? 'error' : 'warning',
      code: isOnPole ? 'on-pole' : `near-${kind}`,
      range,
      message: `The step times ${whose} ${brief(frequency, 4)} is ${brief(angle, 4)}, ${where} the ${kind} of ${this.method.name} at ${brief(at, 4)}, where ${effect}. Take ${advice}.`,
      fixes: given && range.end > range.start ? [{ title: `Take ${advice}`, edits: [{ range, text }] }] : [],
    };
  }

  /** A shorter step of two digits that is well clear. */
  private clearStep(steps: number): number {
    for (let length = this.duration / steps; ; length *= 0.98) {
      const step = Number((0.95 * length).toPrecision(2));
      if (!this.encounter(stepsIn(this.duration, step), CLEARANCE)) return step;
    }
  }

  /** The hazard that is closest for its kind, if one is within this many times the distance that is near. */
  private encounter(steps: number, reach: number): Encounter | undefined {
    const step = this.duration / steps;
    let closest: Encounter | undefined;
    let least = reach;
    for (const { kind, at: first, every, onwards } of hazardsOf(this.method, this.system)) {
      const near = NEAR[kind] * Math.min(Math.PI, first);
      for (const band of this.bandsReaching((first - reach * near) / step)) {
        const angle = step * band.frequency;
        const at = every && !band.andBelow ? first + every * Math.max(0, Math.round((angle - first) / every)) : first;
        const isPast = (onwards || band.andBelow) && angle > first;
        const distance = Math.abs(angle - at) / near;
        if (distance < least) [closest, least] = [{ ...band, kind, at }, distance];
        else if (isPast) closest ??= { ...band, kind, at: first };
      }
    }
    return closest;
  }

  /** The eigenvalues of M are sought only if they might reach this frequency. */
  private bandsReaching(frequency: number): readonly Band[] {
    if (this.method.fitted) return [{ frequency: this.fitted }];
    const matrix = this.system.secondOrder?.matrix;
    if (!matrix || frequencyBound(matrix) < frequency) return [];
    if (this.bands) return this.bands;
    const known = eigenvaluesOf(matrix)?.map((value) => ({ frequency: Math.sqrt(Math.max(0, value)) }));
    return (this.bands = known ?? [{ frequency: sharedBasisOf(matrix).topFrequency, andBelow: true }]);
  }
}
