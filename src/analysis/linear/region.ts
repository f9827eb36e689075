import type { Complex } from '../../numerics/complex';
import { stabilityFunction, type StepMatrix } from './amplification';
import { classify, spectralRadius, Stability, type Tested } from './tested';

/**
 * - `perturbed`: V = (h omega)^2 across and z = h^2 eps up, on q'' + omega^2 q = -eps q.
 * - `interval`: H = h omega across, on q'' = -omega^2 q with M = 0 and no fitting.
 * - `complex`: x = h lambda, on y' = lambda y.
 * - `damped`: v = h omega across and sigma = h mu up, on q'' + omega^2 q = -mu q'.
 */
export type Plane = 'perturbed' | 'interval' | 'complex' | 'damped';

/** What the cells hold beside their kind: the growth of a step, its error of phase, or its loss of amplitude. */
export type Quantity = 'stability' | 'dispersion' | 'dissipation';

export interface Window {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export interface Grid {
  readonly columns: number;
  readonly rows: number;
}

/** Cells go row by row from the bottom, each judged at its centre. The `interval` plane has one row. */
export interface Region extends Grid {
  /** A `Stability`. */
  readonly kinds: Uint8Array;
  /** NaN where there is none. For `stability` it is the spectral radius. */
  readonly values: Readonly<Record<Quantity, Float32Array>>;
}

const TURN = 2 * Math.PI;

/** The planes that a method has, its most natural one first. */
export function planesOf({ method, seesV, allowsDamping }: Tested): Plane[] {
  const complex: Plane[] = method.form === 'first-order' ? ['complex'] : [];
  const own: Plane[] = seesV ? ['perturbed', ...complex, 'interval'] : [...complex, 'interval', 'perturbed'];
  return allowsDamping ? [...own, 'damped'] : own;
}

/** The trace gives a step's turn only up to its sign and to whole turns, so beyond pi the nearest branch is taken. */
function phaseLag(angle: number, turn: number): number {
  const lag = angle - turn - TURN * Math.round((angle - turn) / TURN);
  const otherLag = angle + turn - TURN * Math.round((angle + turn) / TURN);
  return Math.abs(lag) <= Math.abs(otherLag) ? lag : otherLag;
}

function asMatrix([re, im]: Complex): StepMatrix {
  return { trace: 2 * re, determinant: re * re + im * im, largestTerm: 1 };
}

/** `v` is the fitted one, for the complex plane. */
export function regionOf(tested: Tested, plane: Plane, window: Window, grid: Grid, v = 0): Region {
  const { columns, rows } = plane === 'interval' ? { columns: 4 * grid.columns, rows: 1 } : grid;
  const kinds = new Uint8Array(columns * rows);
  const [stability, dispersion, dissipation] = [0, 1, 2].map(() => new Float32Array(columns * rows).fill(NaN));
  /** The exact step has the eigenvalues exp(decay +- i angle). */
  const set = (cell: number, kind: number, matrix: StepMatrix, decay: number, angle: number): void => {
    kinds[cell] = kind;
    stability[cell] = spectralRadius(matrix);
    const modulus = Math.sqrt(matrix.determinant);
    dispersion[cell] = phaseLag(angle, Math.acos(matrix.trace / (2 * modulus)));
    if (!Number.isNaN(dispersion[cell])) dissipation[cell] = 1 - modulus / Math.exp(decay);
  };
  const R = plane === 'complex' ? stabilityFunction(tested.method, v, tested.step) : undefined;
  for (let column = 0; column < columns; column++) {
    const x = window.left + ((window.right - window.left) * (column + 0.5)) / columns;
    if (x < 0 && !R) continue;
    const V = plane === 'perturbed' ? x : 0;
    const matrixAt = plane === 'damped' ? tested.dampedAt(x * x) : tested.at(V);
    for (let row = 0; row < rows; row++) {
      const y = window.bottom + ((window.top - window.bottom) * (row + 0.5)) / rows;
      const cell = row * columns + column;
      const z = plane === 'interval' ? x * x : y;
      if (R) {
        const matrix = asMatrix(R([x, y]));
        set(cell, matrix.determinant <= 1 ? Stability.stable : Stability.unstable, matrix, x, Math.abs(y));
      } else if (plane === 'damped') {
        const matrix = matrixAt(y);
        if (y >= 0) set(cell, classify(matrix), matrix, -y / 2, Math.sqrt(x * x - (y * y) / 4));
      } else if (V + z > 0) {
        const matrix = matrixAt(z);
        set(cell, tested.kindOf(matrix, V, z), matrix, 0, Math.sqrt(V + z));
      }
    }
  }
  return { columns, rows, kinds, values: { stability, dispersion, dissipation } };
}
