import { type Coefficient, times } from '../numerics/coefficient';
import { functionsOf, type FunctionsOfV } from '../numerics/functions-of-v';
import type { Shape } from './method';
import {
  flowChange,
  flowPosition,
  flowVelocity,
  type Row,
  type Stage,
  type StepContext,
  type Tableau,
} from './tableau';
import { substituted, wholeForces } from './whole-force';

// Each builder turns the notation of one kind of method into a tableau. A table has a row for every stage, the first
// included, and entries that are left out are zero.

/** Constants, or functions of V and of the fitted v. */
export type Varying<T> = T | ((step: StepContext) => T);

type Weights = readonly Coefficient[];
type WeightRows = readonly Weights[];

export interface RkCoefficients {
  readonly c: readonly number[];
  readonly a: WeightRows;
  readonly b: Weights;
  /** The factors of y in the stages of a fitted method; 1 by default. */
  readonly gamma?: Weights;
}

export interface NystromCoefficients {
  readonly c: readonly number[];
  readonly abar: WeightRows;
  /** For the stages' velocities. Without it, f may not depend on q'. */
  readonly a?: WeightRows;
  readonly bbar: Weights;
  readonly b: Weights;
}

function at<T extends object>(coefficients: Varying<T>, step: StepContext): T {
  return typeof coefficients === 'function' ? coefficients(step) : coefficients;
}

export function rkTableau({ c, a, b, gamma }: RkCoefficients): Tableau {
  return {
    stages: c.map((ci, i) => ({ c: ci, position: { state: [gamma?.[i] ?? 1], force: a[i] } })),
    change: [{ state: [], force: b }],
  };
}

/** Y_i = gamma_i y + h sum a_ij K_j, and y grows by h sum b_i K_i. */
export function rk(coefficients: Varying<RkCoefficients>): Shape {
  return { form: 'first-order', tableau: (step) => rkTableau(at(coefficients, step)) };
}

function hasVelocities(coefficients: Varying<NystromCoefficients>): boolean {
  return at(coefficients, { of: functionsOf(0), v: 0, withVelocity: true }).a !== undefined;
}

function nystromTableau({ c, abar, a, bbar, b }: NystromCoefficients, of: FunctionsOfV): Tableau {
  return {
    stages: c.map((ci, i) => ({
      c: ci,
      position: { state: flowPosition(of, ci), force: abar[i] },
      velocity: a && { state: flowVelocity(of, ci), force: a[i] },
    })),
    change: flowChange(of, bbar, b),
  };
}

/** Stages and update follow the free flow of q'' + M q = 0, and the coefficients weigh f. */
export function erkn(coefficients: Varying<NystromCoefficients>): Shape {
  const tableau = (step: StepContext): Tableau => nystromTableau(at(coefficients, step), step.of);
  return { form: 'adapted', allowsVelocity: hasVelocities(coefficients), tableau };
}

/** The same scheme with V = 0, on the whole force f - M q. */
export function asClassical(shape: Shape): Shape {
  return { ...shape, form: 'classical' };
}

/** Stages and update follow the free flight of q'' = 0, and the coefficients weigh the whole force. */
export function rkn(coefficients: Varying<NystromCoefficients>): Shape {
  const tableau = (step: StepContext): Tableau => nystromTableau(at(coefficients, step), functionsOf(0));
  return { form: 'classical', allowsVelocity: hasVelocities(coefficients), tableau };
}

/** The stages of an RKN method on f - M q, with the update of an ERKN method on f. */
export function arkn(coefficients: Varying<NystromCoefficients>): Shape {
  return {
    form: 'adapted',
    allowsVelocity: hasVelocities(coefficients),
    tableau(step) {
      const { c, abar, a, bbar, b } = at(coefficients, step);
      const positions = c.map((ci, i) => ({ state: [1, ci], force: abar[i] }));
      const forces = wholeForces(positions, step.of.V);
      const stages = c.map((ci, i) => ({
        c: ci,
        position: substituted(positions[i], forces),
        velocity: a && substituted({ state: [0, 1], force: a[i] }, forces),
      }));
      return { stages, change: flowChange(step.of, bbar, b) };
    },
  };
}

/** Kicks of weight d_i at the times c_i, with the exact flow of q'' + M q = 0 between them. */
export function splitting(kicks: Varying<{ readonly c: readonly number[]; readonly d: Weights }>): Shape {
  return erkn((step) => {
    const { of } = step;
    const { c, d } = at(kicks, step);
    const last = c.length - 1;
    const kicksSeenAt = (time: number, count: number): Coefficient[] =>
      c.slice(0, count).map((cj, j) => times(d[j], time - cj, of.phi(1, time - cj)));
    const abar = c.map(kicksSeenAt);
    const bbar = c[last] === 1 ? abar[last] : kicksSeenAt(1, c.length);
    return { c, abar, bbar, b: c.map((cj, j) => times(d[j], of.phi(0, 1 - cj))) };
  });
}

/** The summed form of a two-step method: d grows by the second difference of q, and q by the new d. */
export function twoStepTableau(stages: readonly Stage[], secondDifference: Row): Tableau {
  const { state, force } = secondDifference;
  return { stages, change: [{ state: [state[0] ?? 0, 1], force }, secondDifference] };
}

/**
 * Y_i = (1 + c_i) q_n - c_i q_(n-1) + h^2 sum a_ij F_j, and q_(n+1) = 2 q_n - q_(n-1) + h^2 sum b_i F_i.
 * The first two stages must have c = -1 and c = 0, and empty rows.
 */
export function hybrid(coefficients: Varying<Omit<RkCoefficients, 'gamma'>>): Shape {
  return {
    form: 'classical',
    procedure: { kind: 'two-step' },
    tableau(step) {
      const { c, a, b } = at(coefficients, step);
      const stages = c.map((ci, i) => ({ c: ci, position: { state: [1, ci], force: a[i] } }));
      return twoStepTableau(stages, { state: [], force: b });
    },
  };
}
