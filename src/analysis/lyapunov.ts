// Lyapunov exponents by repeated orthogonalisation of tangent vectors (Benettin and others 1980).

import { replaced } from '../compile/replace';
import type { System } from '../compile/system';
import { type Diagnostic, failure, warningAt } from '../language/diagnostic';
import type { Located } from '../language/settings';
import { multiplyDense } from '../numerics/dense';
import { denseEntries, entryAt, multiplySparse, rowSumNorm, type SparseMatrix } from '../numerics/sparse';
import { NO_VECTOR, scattered, tabulate } from '../numerics/vector';
import { Driver } from '../solve/driver';
import { peaksOf } from '../solve/estimate/parts';
import type { Listener } from '../solve/integrator/integrate';
import type { Integrator } from '../solve/integrator/integrator';
import type { Plan } from '../solve/plan';
import type { RunOptions, Snapshot } from '../solve/run';
import { solve } from '../solve/solve';
import { brief } from '../text/numbers';
import type { Lyapunov, Solution } from './findings';
import { NOT_SMOOTH } from './follow/follow';
import { fastestRate, transfersOver } from './mesh/linear-step';
import { type Tick, tickOf, withRemarks } from './trials';

/** The first tenth of the time is a transient. The rest is cut into blocks, whose scatter gives the error. */
const BLOCKS = { dropped: 2, kept: 18 };
const RUNNING_POINTS = 400;
const TOLERANCE = 1e-8;
const LEAST_STEPS = 2000;
/** Classical Runge-Kutta takes the tangents through steps of this product with their rate, and at this error. */
const EXPLICIT = { reach: 0.25, mostParts: 24, error: 1e-4 };
const MOST_IMPLICIT_PARTS = 60;
const MOST_DENSE = 40;

interface End extends Snapshot {
  /** The first and the second derivative. */
  readonly rates: readonly Float64Array[];
}

/** The quintic through two states with their derivatives. */
function between(a: End, b: End, s: number): Float64Array {
  const h = b.t - a.t;
  const weights = (u: number, sign: number): number[] => [
    (1 - u) ** 3 * (1 + 3 * u + 6 * u * u),
    sign * h * (1 - u) ** 3 * u * (1 + 3 * u),
    (h * h * (1 - u) ** 3 * u * u) / 2,
  ];
  const [p, q] = [weights(s, 1), weights(1 - s, -1)];
  const y = new Float64Array(a.state.length);
  for (let i = 0; i < y.length; i++)
    y[i] =
      p[0] * a.state[i] +
      p[1] * a.rates[0][i] +
      p[2] * a.rates[1][i] +
      q[0] * b.state[i] +
      q[1] * b.rates[0][i] +
      q[2] * b.rates[1][i];
  return y;
}

/** Carries some tangent vectors along the steps of a run. */
class Tangents implements Listener {
  /** The logarithm of each vector's growth so far, and last the integral of the divergence. */
  readonly sums: Float64Array;
  private readonly vectors: Float64Array[];
  private readonly stages: Float64Array[];
  private last: End;

  constructor(
    private readonly system: System,
    count: number,
    /** Of the components, so that the vectors start in no unit's favour. */
    private readonly scales: Float64Array,
    private readonly onStep: (time: number) => void,
  ) {
    this.sums = new Float64Array(count + 1);
    this.vectors = tabulate(count, (k) =>
      scales.map((scale, i) => scale * (scattered(7 * k * k + i * (k + 1) + i * i) - 1 / 2)),
    );
    this.stages = tabulate(3, () => new Float64Array(scales.length));
    this.last = this.endAt(system.settings.time.value.start, system.initial);
    this.orthonormalise();
  }

  allow(): number {
    return 1;
  }

  look(integrator: Integrator): void {
    const [a, b] = [this.last, (this.last = this.endAt(integrator.time, integrator.state()))];
    const h = b.t - a.t;
    const n = this.scales.length;
    let atStart = this.jacobianAt(a, b, 0);
    const rate =
      n <= MOST_DENSE ? fastestRate(denseEntries(atStart)) : Math.sqrt(rowSumNorm(atStart)) + this.trace(atStart) / -n;
    const parts = Math.max(1, Math.ceil(Math.abs(h * rate) / EXPLICIT.reach));
    if (parts > EXPLICIT.mostParts && n <= MOST_DENSE) this.implicitly(a, b, rate);
    else
      for (let part = 0; part < parts; part++) {
        const [middle, atEnd] = [1 / 2, 1].map((share) => this.jacobianAt(a, b, (part + share) / parts));
        for (const vector of this.vectors) this.step(vector, [atStart, middle, middle, atEnd], h / parts);
        this.sums[this.vectors.length] +=
          (h / parts / 6) * (this.trace(atStart) + 4 * this.trace(middle) + this.trace(atEnd));
        atStart = atEnd;
        if (part % 8 === 7 || part === parts - 1) this.orthonormalise();
      }
    this.onStep(b.t);
  }

  private implicitly(a: End, b: End, rate: number): void {
    const h = b.t - a.t;
    // Within a stiff step the derivatives at its ends are mostly error, and the chord is the better curve.
    const chord = (s: number): Float64Array => a.state.map((value, i) => value + s * (b.state[i] - value));
    const jacobianAt = (s: number): SparseMatrix =>
      this.system.firstOrder.jacobian(a.t + s * h, chord(s), NO_VECTOR).byPosition;
    for (const transfer of transfersOver(
      (s) => denseEntries(jacobianAt(s)).map((entry) => h * entry),
      0,
      1,
      Math.abs(h * rate),
      MOST_IMPLICIT_PARTS,
    )) {
      for (const vector of this.vectors) multiplyDense(transfer, vector.slice(), vector);
      this.orthonormalise();
    }
    this.sums[this.vectors.length] +=
      (h / 6) * [0, 1 / 2, 1].reduce((sum, s) => sum + (s === 1 / 2 ? 4 : 1) * this.trace(jacobianAt(s)), 0);
  }

  private endAt(t: number, state: Float64Array): End {
    const { firstOrder } = this.system;
    const rates = [firstOrder, firstOrder.totalDerivative(1)].map((code) => {
      const out = new Float64Array(state.length);
      code.evaluate(t, state, NO_VECTOR, out);
      return out;
    });
    return { t, state, rates };
  }

  private jacobianAt(a: End, b: End, s: number): SparseMatrix {
    return this.system.firstOrder.jacobian(a.t + s * (b.t - a.t), between(a, b, s), NO_VECTOR).byPosition;
  }

  private trace(matrix: SparseMatrix): number {
    let sum = 0;
    for (let i = 0; i < matrix.size; i++) sum += entryAt(matrix, i, i);
    return sum;
  }

  private step(vector: Float64Array, jacobians: readonly SparseMatrix[], h: number): void {
    const [stage, slope, sum] = this.stages;
    stage.set(vector);
    sum.fill(0);
    for (let k = 0; k < 4; k++) {
      multiplySparse(jacobians[k], stage, slope);
      for (let i = 0; i < vector.length; i++) {
        sum[i] += (k === 0 || k === 3 ? 1 : 2) * slope[i];
        stage[i] = vector[i] + (k < 2 ? h / 2 : h) * slope[i];
      }
    }
    for (let i = 0; i < vector.length; i++) vector[i] += (h / 6) * sum[i];
  }

  private orthonormalise(): void {
    const { vectors, scales, sums } = this;
    const inner = (a: Float64Array, b: Float64Array): number => {
      let sum = 0;
      for (let i = 0; i < a.length; i++) sum += (a[i] * b[i]) / (scales[i] * scales[i]);
      return sum;
    };
    vectors.forEach((vector, k) => {
      for (let j = 0; j < k; j++) {
        const share = inner(vector, vectors[j]);
        for (let i = 0; i < vector.length; i++) vector[i] -= share * vectors[j][i];
      }
      const length = Math.sqrt(inner(vector, vector));
      for (let i = 0; i < vector.length; i++) vector[i] /= length;
      sums[k] += Math.log(length);
    });
  }
}

function exponentsOf(system: System, count: number, scales: Float64Array, tick: Tick): Lyapunov | undefined {
  const { start, end } = system.settings.time.value;
  const blocks = BLOCKS.dropped + BLOCKS.kept;
  const history: Snapshot[] = [];
  const tangents = new Tangents(system, count, scales, (t) => {
    if ((t - start) / (end - start) >= (history.length + 1) / RUNNING_POINTS - 1e-12)
      history.push({ t: Math.abs(t - start), state: tangents.sums.slice() });
  });
  // As a system of first order, it takes steps that a polynomial can follow.
  const driver = new Driver({ system: replaced(system, { secondOrder: undefined }), tolerance: TOLERANCE }, tick);
  const integrator = driver.auto(TOLERANCE, LEAST_STEPS);
  driver.run(integrator, 'searching', [tangents]);
  integrator.release();
  if (!integrator.finished || history.length < RUNNING_POINTS) return undefined;

  const [first, ...later] = history.slice((RUNNING_POINTS * BLOCKS.dropped) / blocks - 1);
  const meanOf = (a: Snapshot, b: Snapshot): Float64Array => b.state.map((sum, k) => (sum - a.state[k]) / (b.t - a.t));
  const edges = [first, ...later].filter((_, at) => at % (RUNNING_POINTS / blocks) === 0);
  const [means, parts] = [meanOf(first, later.at(-1)!), edges.slice(1).map((edge, at) => meanOf(edges[at], edge))];
  const exponents = [...means.subarray(0, count)];
  // Neighbours that part only in proportion to the time, as on a torus, give this much in the place of 0.
  const bias = Math.log(later.at(-1)!.t / first.t) / (later.at(-1)!.t - first.t);
  const errors = exponents.map(
    (mean, k) =>
      (Math.abs(mean) < 4 * bias ? bias : EXPLICIT.error * Math.abs(mean)) +
      2 * Math.sqrt(parts.reduce((sum, part) => sum + (part[k] - mean) ** 2, 0) / (parts.length * (parts.length - 1))),
  );
  // A whole spectrum sums to the divergence. What it lacks is in the last, which stiff steps resolve least.
  const lack = count === system.initial.length ? means[count] - exponents.reduce((a, b) => a + b) : 0;
  if (Math.abs(lack) > errors[count - 1])
    [exponents[count - 1], errors[count - 1]] = [
      exponents[count - 1] + lack,
      errors[count - 1] + (count > 2 ? Math.abs(lack) : 0),
    ];
  const order = tabulate(count, (k) => k).sort((a, b) => exponents[b] - exponents[a]);
  return {
    exponents: order.map((k) => exponents[k]),
    errors: order.map((k) => errors[k]),
    divergence: means[count],
    times: Float64Array.from(later, ({ t }) => start + Math.sign(end - start) * t),
    running: order.map((k) => Float64Array.from(later, (one) => meanOf(first, one)[k])),
  };
}

/** The run itself is shown as any other. That chaos makes it part from the true solution does not harm the exponents. */
export function withLyapunov(plan: Plan, { value: count, range }: Located<number>, options: RunOptions): Solution {
  const { system } = plan;
  const plain = solve(plan, { ...options, skipError: true, onFirstResult: undefined });
  const states = plain.checkpoints?.states.map(({ state }) => state) ?? [plain.end.state];
  const scales = peaksOf([system.initial, ...states]).map((peak) => peak || 1);
  const lyapunov = plain.finished ? exponentsOf(system, count, scales, tickOf(options)) : undefined;
  const [largest, error] = [lyapunov?.exponents[0] ?? 0, lyapunov?.errors[0] ?? 0];
  const { start, end } = system.settings.time.value;
  const horizon = Math.log(1e-2 / plan.tolerance) / largest;
  const remarks: Diagnostic[] = system.switches.inState ? [warningAt('not-smooth', range, NOT_SMOOTH)] : [];
  if (plain.finished && !lyapunov)
    remarks.push(failure('not-converged', range, 'The run for the exponents stopped early.'));
  if (largest > error && horizon < Math.abs(end - start)) {
    const message = `Nearby solutions part exponentially, so beyond about t = ${brief(start + Math.sign(end - start) * horizon, 2)} the run is a typical one and not the one from these initial values. The exponents do not depend on that.`;
    return {
      plan,
      run: withRemarks(plain, [...remarks, { severity: 'info', code: 'untrusted', range, message }]),
      findings: { lyapunov },
    };
  }
  return {
    plan,
    run: withRemarks(
      options.skipError || options.endOnly ? plain : solve(plan, { ...options, onFirstResult: undefined }),
      remarks,
    ),
    findings: { lyapunov },
  };
}
