import { Matrix } from 'ml-matrix';
import { rkTableau } from '../../methods/builders';
import type { Method } from '../../methods/method';
import { combineRows, forceOf, type Row, type Stage, type StepContext, type Tableau } from '../../methods/tableau';
import { inSecondOrderForm } from '../../methods/whole-force';
import { type Coefficient, minus, over } from '../../numerics/coefficient';
import { type Complex, divide } from '../../numerics/complex';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { functionsOf, type FunctionsOfV } from '../../numerics/functions-of-v';
import { ShiftedSystem } from '../../numerics/shifted-system';
import { rootsAt } from './three-roots';

/** Of the matrix by which one step maps the state of a linear test equation. */
export interface StepMatrix {
  readonly trace: number;
  readonly determinant: number;
  /** The largest term in any entry. Near a pole it is far above the entries, and so is their rounding. */
  readonly largestTerm: number;
  /** For a method that has one. Trace and determinant are then those of the other two. */
  readonly thirdRoot?: number;
}

/** What a step may depend on besides V. */
export interface FrozenStep {
  /** The Taylor-like methods depend on the time and on the length. */
  readonly time: number;
  readonly length: number;
  /** Whether a fitted method has a real exponent for its frequency. */
  readonly isExponent?: boolean;
  /** As `phi:` asks for them. */
  readonly functionsOf?: (V: Coefficient) => FunctionsOfV;
}

export const UNIT_STEP: FrozenStep = { time: 1, length: 1 };

function ownTableau(method: Method, context: StepContext, { time, length }: FrozenStep): Tableau {
  const { procedure } = method;
  if (procedure?.kind !== 'taylor') return method.tableau(context);
  // On y' = lambda y each derivative is the force at the derivative before.
  const weights = procedure.weights(time, length);
  return rkTableau({
    c: weights.map(() => 0),
    gamma: weights.map((_, k) => Number(k === 0)),
    a: weights.map((_, k) => (k === 0 ? [] : forceOf(k - 1).force)),
    b: weights.map((weight, k) => weight / length ** k),
  });
}

/** A derivative of the linear force is that force at a derivative of q, and h^2 q'' is the force less V q. */
function withoutDerivatives(stages: readonly Stage[], V: Coefficient): Stage[] {
  const plain: Stage[] = [];
  stages.forEach((stage, i) => {
    if (!stage.derivative) return plain.push(stage);
    const { position, velocity } = plain[i - 1];
    const acceleration = combineRows([1, minus(0, V)], [forceOf(i - 1), position]);
    return plain.push({ c: stage.c, position: velocity as Row, velocity: acceleration });
  });
  return plain;
}

/** A plain second-order tableau that does what the method does on a linear equation. */
export function linearTableau(method: Method, asked: StepContext, step: FrozenStep): Tableau {
  const context = { ...asked, withVelocity: asked.withVelocity || method.procedure?.kind === 'derivatives' };
  const { stages, change } = ownTableau(method, context, step);
  if (method.form === 'first-order') return inSecondOrderForm({ stages, change });
  // A method for a force g(t) would take one that depends on q along its own curve.
  const onCurve = (stage: Stage): Stage => ({
    ...stage,
    ...method.stageAt?.(context, stage.c),
    derivative: stage.derivative,
  });
  return {
    stages: withoutDerivatives(method.force === 'time-only' ? stages.map(onCurve) : stages, context.of.V),
    change,
  };
}

/** A tableau in plain numbers. Each row has the factors of the two vectors of the state, then those of the forces. */
interface Numbers {
  readonly positions: readonly number[][];
  readonly velocities: readonly number[][];
  readonly change: readonly number[][];
}

function numbersOf(method: Method, V: number, withVelocity: boolean, step: FrozenStep): Numbers {
  const of = (step.functionsOf ?? functionsOf)(method.form === 'adapted' ? V : 0);
  const { stages, change } = linearTableau(
    method,
    { of, v: Math.sqrt(Math.abs(V)), isExponent: V < 0, withVelocity },
    step,
  );
  const flat = ({ state, force }: Row): number[] =>
    [state[0] ?? 0, state[1] ?? 0, ...stages.map((_, j) => force[j] ?? 0)] as number[];
  return {
    positions: stages.map(({ position }) => flat(position)),
    velocities: withVelocity ? stages.map(({ velocity }) => flat(velocity as Row)) : [],
    change: change.map(flat),
  };
}

/** The step's matrix if the force of each stage is -s times its row, as a function of s. */
function underForce(rows: readonly number[][], change: readonly number[][]): (s: number) => StepMatrix {
  const count = rows.length;
  const [freeA, freeB] = [0, 1].map((column) => Float64Array.from(rows, (row) => row[column]));
  const [upper, lower] = change.map((row) => Float64Array.from(row.slice(2)));
  const system = new ShiftedSystem(count, (i, j) => rows[i][2 + j], [freeA, freeB, upper, lower]);
  const [a, b] = [freeA.slice(), freeB.slice()];
  return (s) => {
    for (let j = 0; j < count; j++) {
      a[j] = freeA[j];
      b[j] = freeB[j];
    }
    system.solve(s, a, b);
    let S11 = 1 + change[0][0];
    let S12 = change[0][1];
    let S21 = change[1][0];
    let S22 = 1 + change[1][1];
    let largestTerm = 1;
    for (let j = 0; j < count; j++) {
      const first = s * upper[j];
      const second = s * lower[j];
      S11 -= first * a[j];
      S12 -= first * b[j];
      S21 -= second * a[j];
      S22 -= second * b[j];
      const size = Math.abs(a[j]) + Math.abs(b[j]) + Math.abs(freeA[j]) + Math.abs(freeB[j]);
      const term = (Math.abs(first) + Math.abs(second)) * size;
      if (term > largestTerm) largestTerm = term;
    }
    return { trace: S11 + S22, determinant: S11 * S22 - S12 * S21, largestTerm };
  };
}

/**
 * The step's matrix on q'' + omega^2 q = -eps q at V = (h omega)^2, as a function of z = h^2 eps. A fitted method is
 * fitted to omega. For a two-step method, trace and determinant are those of its recurrence.
 */
export function amplification(method: Method, V: number, step = UNIT_STEP): (z: number) => StepMatrix {
  if (method.procedure?.kind === 'own-acceleration') return (z) => dampedAmplification(method, V, z)(0);
  const { positions, change } = numbersOf(method, V, false, step);
  const matrixAt = underForce(positions, change);
  return method.form === 'adapted' ? matrixAt : (z) => matrixAt(V + z);
}

/** The same on q'' + omega^2 q = -eps q - mu q', as a function of sigma = h mu, for a method that allows q'. */
export function dampedAmplification(method: Method, V: number, z = 0, step = UNIT_STEP): (sigma: number) => StepMatrix {
  const { procedure } = method;
  if (procedure?.kind === 'own-acceleration')
    return (sigma) => ({ ...rootsAt(procedure.polynomials, V + z, sigma), largestTerm: 1 });
  const { positions, velocities, change } = numbersOf(method, V, true, step);
  const stiffness = method.form === 'adapted' ? z : V + z;
  const count = positions.length;
  // The forces are G - stiffness X, where G is the damping alone. Each becomes a row in the state and the G.
  const coupling = Matrix.eye(count).add(new Matrix(positions.map((row) => row.slice(2))).mul(stiffness));
  const own = positions.map((row, i) => row.map((entry, j) => (j < 2 ? -stiffness * entry : Number(j === 2 + i))));
  const forces = (over(1, coupling) as Matrix).mmul(new Matrix(own));
  const inDamping = (row: number[]): number[] =>
    Matrix.rowVector(row.slice(2))
      .mmul(forces)
      .to1DArray()
      .map((entry, j) => entry + (j < 2 ? row[j] : 0));
  return underForce(velocities.map(inDamping), change.map(inDamping));
}

/** Relative to a matrix's norm: a sum of eigenvalues that is rounding. */
const ZERO_SUM = 64 * Number.EPSILON;

/**
 * Without the eigenvalues that are 0 but for rounding, which would take over R far from the origin. A multiple one
 * splits into roots of the rounding, but the sums of their powers stay as small as that.
 */
function withoutZeros(values: readonly Complex[], norm: number): Complex[] {
  const rising = [...values].sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  const powerSum = (count: number, power: number): number =>
    rising
      .slice(0, count)
      .reduce((sum, [re, im]) => sum + (Math.hypot(re, im) / norm) ** power * Math.cos(power * Math.atan2(im, re)), 0);
  const areZeros = (count: number): boolean =>
    rising.slice(0, count).every((_, at) => Math.abs(powerSum(count, at + 1)) <= ZERO_SUM);
  return rising.slice(rising.findLastIndex((_, at) => areZeros(at + 1)) + 1);
}

/** Beyond this the factors of a determinant are scaled, so that forty of them do not overflow. */
const FAR_OUT = 1000;

/** `first` times the product of (1 - x lambda) / unit over the eigenvalues. */
function determinant(spectrum: readonly Complex[], x: Complex, unit: number, first: number): Complex {
  let re = first;
  let im = 0;
  for (let at = 0; at < spectrum.length; at++) {
    const value = spectrum[at];
    const along = (1 - (x[0] * value[0] - x[1] * value[1])) / unit;
    const across = -(x[0] * value[1] + x[1] * value[0]) / unit;
    const before = re;
    re = before * along - im * across;
    im = before * across + im * along;
  }
  return [re, im];
}

/** R(x) of a first-order method: its factor on y' = lambda y, with x = h lambda and the fitted v. */
export function stabilityFunction(method: Method, v: number, step = UNIT_STEP): (x: Complex) => Complex {
  const { stages, change } = ownTableau(
    method,
    { of: functionsOf(0), v, isExponent: step.isExponent, withVelocity: false },
    step,
  );
  const number = (coefficient: Coefficient = 0): number => coefficient as number;
  const kept = 1 + number(change[0].state[0]);
  // R = kept det(I - x (A - gamma b^T / kept)) / det(I - x A), and each determinant is a product over eigenvalues.
  const spectrumOf = (share: number): Complex[] => {
    const transposed = stages.map((_, j) =>
      stages.map(
        ({ position: { state, force } }) => number(force[j]) - share * number(state[0]) * number(change[0].force[j]),
      ),
    );
    const spectrum = eigenvalues(Float64Array.from(transposed.flat()), stages.length);
    if (!spectrum) return [[NaN, NaN]];
    const all = stages.map((_, at): Complex => [spectrum.real[at], spectrum.imaginary[at]]);
    return withoutZeros(all, Math.hypot(...transposed.flat()));
  };
  const [above, below] = [spectrumOf(1 / kept), spectrumOf(0)];
  return (x) => {
    const unit = Math.max(1, (Math.abs(x[0]) + Math.abs(x[1])) / FAR_OUT);
    const first = unit === 1 ? kept : kept * unit ** (above.length - below.length);
    return divide(determinant(above, x, unit, first), determinant(below, x, unit, 1));
  };
}
