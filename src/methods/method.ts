import type { FunctionsOfV } from '../numerics/functions-of-v';
import type { QuadratureRule } from '../numerics/legendre';
import type { Parameter, ParameterValues } from './parameter';
import type { Stage, StepContext, Tableau } from './tableau';

/**
 * How a method sees a problem.
 * - `adapted`: q'' + M q = f, with M in the coefficients.
 * - `classical`: q'' = f - M q.
 * - `first-order`: y' = g(t, y).
 */
export type Form = 'adapted' | 'classical' | 'first-order';

/** What a method may claim, with its meaning. A test holds every method to its claims. */
export const PROPERTIES = {
  symplectic: 'Keeps the symplectic form of a Hamiltonian problem, so that the energy does not drift.',
  symmetric: 'A step backwards undoes a step forwards.',
  'energy-preserving': 'Keeps the energy to rounding; some methods only if it is a polynomial of limited degree.',
  'exact-linear': "Solves q'' + M q = 0 exactly, at any step.",
  'exact-fitted': "Solves q'' + omega^2 q = 0 exactly at the fitted frequency omega.",
  'zero-dissipative': 'A two-step method that neither damps nor amplifies a linear oscillation.',
  'A-stable': 'No decaying linear mode grows, at any step.',
  'L-stable': 'A-stable, and damps very stiff modes away in one step.',
} as const;

export type Property = keyof typeof PROPERTIES;

/** Values of an angle at which a method is at its worst. The angle is v if it is fitted, else h times a frequency of M. */
export interface Hazard {
  /** At a pole some coefficient is infinite. At a resonance the errors of the steps add up. */
  readonly kind: 'pole' | 'resonance';
  readonly at: number;
  /** It recurs with this period. */
  readonly every?: number;
  /** The method is not to be trusted beyond it either. */
  readonly onwards?: boolean;
}

/** What it takes to run a method besides evaluating the force at the stages of its tableau. */
export type Procedure =
  /** The state is (q, d) with d = q less the q before, and the first two stages are those two points. */
  | { readonly kind: 'two-step' }
  /** Some stages have a `derivative`. */
  | { readonly kind: 'derivatives' }
  /** The one stage is the midpoint of the step, and its force is a discrete gradient between the ends. */
  | { readonly kind: 'discrete-gradient'; readonly gradient: 'midpoint' | 'coordinate-increment' }
  /**
   * The force of the last stage is its own row, and is the first of the next step: an acceleration that is no value of f.
   * On q'' = -omega^2 q - mu q' a step's roots are those of inertia + h mu damping + (h omega)^2 stiffness.
   */
  | {
      readonly kind: 'own-acceleration';
      /** Cubics, from the constant up. */
      readonly polynomials: Readonly<Record<'inertia' | 'damping' | 'stiffness', readonly number[]>>;
    }
  /** The force of the one stage is the sum of weights[k] times the (k + 1)-th derivative of y. */
  | {
      readonly kind: 'taylor';
      weights(t: number, h: number): number[];
      /** The weights are infinite at this time, and at every multiple of pi from it. */
      readonly poleAt?: number;
    };

/** A method with its parameters filled in. */
export interface Scheme {
  readonly form: Form;
  readonly order: number;
  readonly properties: readonly Property[];
  /** Whether f may depend on q'. In first-order form it always may. */
  readonly allowsVelocity?: boolean;
  /** That f be -grad U, or that it depend on the time alone. */
  readonly force?: 'gradient' | 'time-only';
  /** Whether the coefficients depend on `StepContext.v`. */
  readonly fitted?: boolean;
  /** Of a fitted method whose source has no real exponents. */
  readonly onlyFrequency?: boolean;
  /** If the energy is kept only when it is a polynomial: its highest degree. */
  readonly energyDegree?: number;
  readonly hazards?: readonly Hazard[];
  readonly procedure?: Procedure;
  tableau(step: StepContext): Tableau;
  /** Of a fitted method whose formulas take a matrix for v^2, which gives their series. Its nodes are then matrices too. */
  readonly fittedTableau?: (of: FunctionsOfV) => Tableau;
  /** The point at t + c h, if the method has a curve of its own through the step. */
  stageAt?(step: StepContext, c: number): Stage;
  /** Of an embedded pair: the tableau with its estimate, and the stages only that needs. */
  readonly withEstimate?: (step: StepContext) => Tableau;
  /** The order of a pair's embedded formula, if it is not one less than the method's. */
  readonly estimateOrder?: number;
  /** If the stages see only the first Legendre terms of the force on the nodes of a rule. */
  readonly expansion?: { readonly rule: QuadratureRule; readonly terms: number };
  /** Whether it is exact for the linear part of fields on a periodic grid. Its tableau is that for a linear part of 0. */
  readonly followsWaves?: boolean;
  /** The source iterates on the new position, not on the stages. */
  readonly iteratesOnEnd?: boolean;
}

/** A scheme without its claims. */
export type Shape = Omit<Scheme, 'order' | 'properties'>;

export interface Method extends Scheme {
  /** As a file would name it: `tfc(k=3, r=3)`. */
  readonly name: string;
}

/** The little about a problem that the form or the order of a method may depend on. */
export interface Traits {
  readonly secondOrder: boolean;
  readonly usesVelocity: boolean;
}

/** An entry of the catalogue. Validation, help and the documentation all come from these. */
export interface MethodRecord {
  readonly id: string;
  readonly aliases?: readonly string[];
  readonly family: string;
  /** One sentence on when to use it. */
  readonly use: string;
  readonly source: string;
  readonly recommended?: boolean;
  /** A file's own method claims nothing, and may be as wrong as it likes. */
  readonly isOwn?: boolean;
  /** Says so if the method is a repair, a reconstruction, a stand-in or an addition to its source. */
  readonly caveat?: string;
  readonly parameters?: readonly Parameter[];
  /** What is wrong with these values taken together, if anything. */
  objection?(values: ParameterValues): string | undefined;
  build(values: ParameterValues, problem: Traits): Scheme;
}

export function family(name: string, members: readonly Omit<MethodRecord, 'family'>[]): MethodRecord[] {
  return members.map((member) => ({ ...member, family: name }));
}

/** A scheme that keeps a polynomial energy up to this degree. Quadratic ones are too common to be worth the claim. */
export function keepingEnergy(degree: number, scheme: Scheme): Scheme {
  if (degree < 3) return scheme;
  return { ...scheme, properties: [...scheme.properties, 'energy-preserving'], energyDegree: Math.floor(degree) };
}

export const MULTIPLES_OF_PI = { at: Math.PI, every: Math.PI };

/** A fitted one-step method is of no use beyond the first pole of its coefficients. */
export function firstPole(at: number): Hazard[] {
  return [{ kind: 'pole', at, onwards: true }];
}
