import { phi } from '../numerics/phi';
import { rk, type RkCoefficients } from './builders';
import { firstPole, type Property, type Scheme } from './method';
import type { StepContext } from './tableau';

/** The functions that a method is fitted to, at parts c of the step. With a real exponent they are the hyperbolic ones. */
export interface Fit {
  /** v^2, which is negative for a real exponent. */
  readonly V: number;
  /** S_k(c v), the sum over j >= 0 of (-c^2 V)^j / (2j + k)!. Written with these, fitted coefficients do not cancel. */
  readonly S: (k: number, c?: number) => number;
  readonly cos: (c: number) => number;
  readonly sinc: (c: number) => number;
  /** v sin(c v). */
  readonly vSin: (c: number) => number;
}

export function fitAt(V: number): Fit {
  const S = (k: number, c = 1): number => phi(k, c * c * V);
  return { V, S, cos: (c) => S(0, c), sinc: (c) => S(1, c), vSin: (c) => c * V * S(1, c) };
}

export const UNFITTED = fitAt(0);

export function fitOf({ v, isExponent }: Pick<StepContext, 'v' | 'isExponent'>): Fit {
  return fitAt(isExponent ? -v * v : v * v);
}

/** A Runge-Kutta method whose coefficients depend on v, up to their first pole if they have one. */
export function fittedRk(
  { order, properties = [], pole }: { order: number; properties?: readonly Property[]; pole?: number },
  coefficients: (fit: Fit) => RkCoefficients,
): Scheme {
  return {
    order,
    properties: [...properties, 'exact-fitted'],
    fitted: true,
    hazards: pole === undefined ? [] : firstPole(pole),
    ...rk((step) => coefficients(fitOf(step))),
  };
}

export const SYMMETRIC_AND_SYMPLECTIC: readonly Property[] = ['symplectic', 'symmetric'];
