import type { Matrix } from 'ml-matrix';
import { type Coefficient, combine } from './coefficient';
import { matrixFunctions, type MatrixFunctions, powerMoment } from './doubling';
import { type Moments, scalarMoments } from './moments';
import { phi } from './phi';
import { tabulate } from './vector';

/** V = h^2 M, or one of its eigenvalues, with the functions that methods build their coefficients from. */
export interface FunctionsOfV {
  readonly V: Coefficient;
  /** phi_k(c^2 V), with c = 1 by default. */
  phi(k: number, c?: number): Coefficient;
  /** The first `count` Legendre moments of c^2 V. */
  moments(count: number, c: number): Moments<Coefficient>;
}

class ScalarFunctions implements FunctionsOfV {
  constructor(readonly V: number) {}

  phi(k: number, c = 1): number {
    return phi(k, c * c * this.V);
  }

  moments(count: number, c: number): Moments<number> {
    return scalarMoments(count, c * c * this.V);
  }
}

class DoublingFunctions implements FunctionsOfV {
  private readonly known = new Map<number, MatrixFunctions>();

  constructor(readonly V: Matrix) {}

  phi(k: number, c = 1): Coefficient {
    const { cosine, position, velocity } = this.moments(Math.max(1, k - 1), c);
    if (k < 2) return k === 0 ? cosine : velocity[0];
    // phi_k is the response to the force z^(k-2) / (k-2)!.
    return combine(
      tabulate(k - 1, (j) => powerMoment(j, k - 2)),
      position,
    );
  }

  moments(count: number, c: number): MatrixFunctions {
    let functions = this.known.get(c * c);
    if (!functions || functions.position.length < count) {
      functions = matrixFunctions(count, this.V.clone().mul(c * c));
      this.known.set(c * c, functions);
    }
    return functions;
  }
}

export function functionsOf(V: Coefficient): FunctionsOfV {
  return typeof V === 'number' ? new ScalarFunctions(V) : new DoublingFunctions(V);
}
