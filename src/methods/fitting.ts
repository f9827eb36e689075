import { phi } from '../numerics/phi';
import { rk, type RkCoefficients } from './builders';
import { firstPole, type Property, type Scheme } from './method';

/** S_k(x), the sum over j >= 0 of (-x^2)^j / (2j + k)!. Written with these, fitted coefficients do not cancel. */
export function S(k: number, x: number): number {
  return phi(k, x * x);
}

export function sinc(x: number): number {
  return S(1, x);
}

/** A Runge-Kutta method whose coefficients depend on v, up to their first pole if they have one. */
export function fittedRk(
  { order, properties = [], pole }: { order: number; properties?: readonly Property[]; pole?: number },
  coefficients: (v: number) => RkCoefficients,
): Scheme {
  return {
    order,
    properties: [...properties, 'exact-fitted'],
    fitted: true,
    hazards: pole === undefined ? [] : firstPole(pole),
    ...rk(({ v }) => coefficients(v)),
  };
}

export const SYMMETRIC_AND_SYMPLECTIC: readonly Property[] = ['symplectic', 'symmetric'];
