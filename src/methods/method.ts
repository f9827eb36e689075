import type { Stage, StepContext, Tableau } from './tableau';

/**
 * How a method sees a problem.
 * - `adapted`: q'' + M q = f, with M in the coefficients.
 * - `classical`: q'' = f - M q.
 * - `first-order`: y' = g(t, y).
 */
export type Form = 'adapted' | 'classical' | 'first-order';

export type Property = 'symplectic' | 'symmetric' | 'energy-preserving' | 'exact-linear' | 'A-stable' | 'L-stable';

/** A method with its parameters filled in. */
export interface Scheme {
  readonly form: Form;
  readonly order: number;
  readonly properties: readonly Property[];
  /** Whether f may depend on q'. In first-order form it always may. */
  readonly allowsVelocity?: boolean;
  tableau(step: StepContext): Tableau;
  /** The point at t + c h, if the method has a curve of its own through the step. */
  stageAt?(step: StepContext, c: number): Stage;
}

export interface Method extends Scheme {
  /** As a file would name it: `tfc(k=3, r=3)`. */
  readonly name: string;
}

export interface Parameter {
  readonly name: string;
  readonly meaning: string;
  /** May depend on the parameters that the file gave, and on those before it. */
  readonly fallback: (given: Readonly<Partial<Record<string, number>>>) => number;
  readonly least: number;
  readonly most: number;
}

export type ParameterValues = Readonly<Record<string, number>>;

/** An entry of the catalogue. Validation, help and the documentation all come from these. */
export interface MethodRecord {
  readonly id: string;
  readonly aliases?: readonly string[];
  readonly family: string;
  /** One sentence on when to use it. */
  readonly use: string;
  readonly source: string;
  readonly recommended?: boolean;
  /** Says so if the method is a repair, a reconstruction, a stand-in or an addition to its source. */
  readonly caveat?: string;
  readonly parameters?: readonly Parameter[];
  /** What is wrong with these values taken together, if anything. */
  objection?(values: ParameterValues): string | undefined;
  build(values: ParameterValues): Scheme;
}
