import type { Row } from '../../../methods/tableau';
import { type Coefficient, combine, over, plus, times } from '../../../numerics/coefficient';
import { functionsOf, type FunctionsOfV } from '../../../numerics/functions-of-v';
import { polynomialWithRoots } from '../../../numerics/lagrange';
import { remember } from '../../../numerics/memo';
import { factorial } from '../../../numerics/phi';
import { maxNorm, tabulate } from '../../../numerics/vector';
import type { CoefficientTable } from '../../linear/basis';
import type { Equation } from '../../stages/equation';
import { type Grid, WINDOW } from './grid';
import type { TrueFlow } from './increment';

// A two-step method carries no velocity. It is recovered from the positions afterwards, and never feeds back.

/** q_n, d_n and d_(n+1) come before the forces of the window. */
const POSITIONS = 3;
const INPUTS = POSITIONS + WINDOW;

/** Beyond this angle in a step, the true flow is dear and need not lead back to the velocity. */
const WIDEST_SHOT = 3;
/** A miss this small, relative to the step's change of q, is rounding. */
const HIT = 16 * Number.EPSILON;
const MOST_SHOTS = 20;
const MOST_PIECES = 64;

/** The response at s = 1 to a force that is 1 at one of these whole numbers s, and 0 at the others. */
function responses(of: FunctionsOfV, nodes: readonly number[]): Coefficient[] {
  const toPowers = nodes.map((_, r) => times(factorial(r), of.phi(r + 2)));
  return nodes.map((node) => {
    const others = nodes.filter((other) => other !== node);
    const denominator = others.reduce((product, other) => product * (node - other), 1);
    return times(1 / denominator, combine(polynomialWithRoots(others), toPowers));
  });
}

/**
 * h q' at the point `index` of a window, from q_(n+s) = phi_0 q_n + s phi_1 h q' + the response to the force.
 * That is averaged over s = 1 and s = -1, or taken for s = -1 alone at the last point.
 */
function velocityRow(of: FunctionsOfV, index: number, count: number): Row {
  const sides = index === count - 1 ? [-1] : [-1, 1];
  const scale = over(1 / sides.length, of.phi(1));
  const [backwards, forwards = []] = sides.map((s) =>
    responses(
      of,
      tabulate(count, (k) => s * (k - index)),
    ),
  );
  const forces = backwards.map((weight, k) => times(scale, combine([1, -1], [weight, forwards[k] ?? 0])));
  return sides.length === 1
    ? { state: [times(-1, scale, of.V, of.phi(2)), scale], force: [0, ...forces] }
    : { state: [0, scale], force: [scale, ...forces] };
}

export class VelocityRecovery {
  private readonly tables = new Map<number, CoefficientTable>();
  private readonly inputs: Float64Array;
  private readonly used = Int32Array.from({ length: INPUTS }, (_, j) => j);
  private readonly spare: Float64Array;
  /** The square of the fitted v. Its part of the force is solved for exactly, like that of M in adapted form. */
  private readonly fitted: number;

  constructor(
    private readonly equation: Equation,
    private readonly grid: Grid,
    private readonly flow: TrueFlow,
    private readonly h: number,
  ) {
    this.inputs = new Float64Array(equation.basis.size * INPUTS);
    this.spare = new Float64Array(equation.basis.size);
    this.fitted = (equation.isExponent ? -1 : 1) * (h * equation.frequency) ** 2;
  }

  /** Writes q' at the point n, from the forces at the points around it and with no new evaluation. */
  interpolate(n: number, out: Float64Array): void {
    const { grid, inputs, fitted } = this;
    const first = grid.windowAround(n);
    const count = Math.min(WINDOW, grid.known + 1);
    const { q, d } = grid.at(n);
    const next = grid.at(Math.min(n + 1, grid.known)).d;
    for (let mode = 0; mode < q.length; mode++) {
      inputs[mode * INPUTS] = q[mode];
      inputs[mode * INPUTS + 1] = d[mode];
      inputs[mode * INPUTS + 2] = next[mode];
    }
    for (let k = 0; k < count; k++) {
      const { q: position, force } = grid.at(first + k);
      for (let mode = 0; mode < q.length; mode++) {
        inputs[mode * INPUTS + POSITIONS + k] = force[mode] + fitted * position[mode];
      }
    }
    this.apply(n - first, (of) => velocityRow(of, n - first, count), out);
  }

  /**
   * Improves p, the velocity at the position q of the point n, until the true solution joins it to the next point.
   * At coarse steps the error of the interpolation would otherwise hide that of a method of high order.
   */
  shoot(n: number, q: Float64Array, p: Float64Array): void {
    const { grid, equation, h, inputs } = this;
    const { basis, frequency } = equation;
    if (Math.abs(h) * Math.max(frequency, basis.topFrequency) > WIDEST_SHOT) return;
    const side = n < grid.known ? 1 : -1;
    const target = grid.at(Math.min(n + 1, grid.known)).d.map((value) => side * value);
    basis.transform?.fromModes(target);
    const [trial, correction] = [p.slice(), p.slice()];
    for (let shot = 0, least = Infinity; shot < MOST_SHOTS; shot++) {
      const { position, doubt } = this.flow.over(side * h, grid.timeOf(n), q, trial, MOST_PIECES);
      const miss = target.map((value, i) => value - position[i]);
      const size = maxNorm(miss);
      if (!(size < least && size > doubt * maxNorm(target))) return;
      p.set(trial);
      least = size;
      if (size <= HIT * maxNorm(target) + this.flow.noise(h, q)) return;
      basis.transform?.toModes(miss);
      miss.forEach((value, mode) => (inputs[mode * INPUTS] = side * value));
      this.apply(-1, (of) => ({ state: [over(1, of.phi(1))], force: [] }), correction);
      correction.forEach((value, i) => (trial[i] += value));
    }
  }

  /** Writes a row of the inputs, over h and out of the modes. The row is kept under the key. */
  private apply(key: number, rowAt: (of: FunctionsOfV) => Row, out: Float64Array): void {
    const { basis } = this.equation;
    const table = remember(this.tables, key, () =>
      basis.tabulate(this.h, INPUTS, (V) => [[rowAt(functionsOf(plus(V, this.fitted)))]]),
    );
    basis.mix(table, 0, this.used, this.inputs, out, this.spare);
    basis.transform?.fromModes(out);
    for (let i = 0; i < out.length; i++) out[i] /= this.h;
  }
}
