import type { SecondOrderForm } from '../../../compile/system';
import type { Method } from '../../../methods/method';
import type { Equation } from '../../stages/equation';
import type { Observer } from '../../stages/observer';
import { type Extras, Outcome, type Stepper } from '../stepper';
import { Grid } from './grid';
import { TrueFlow } from './increment';
import { VelocityRecovery } from './velocity';
import { type Point, Watcher } from './watcher';

/** The starter's pieces: this many, and this many more for each radian that the fastest mode turns in a step. */
const MOST_PIECES = { always: 4096, perRadian: 16, ever: 2 ** 17 };

/** Across a jump of the force the starter gets no further than this, and nor does the method. */
const USABLE_START = 1e-4;

/** A two-step method with its starter and its velocities. It must be told how many steps there are to take. */
export class TwoStepStepper implements Stepper, Point {
  readonly iterations = 0;
  step = 0;
  steps = 0;
  private readonly flow: TrueFlow;
  private readonly q: Float64Array;
  private readonly rough: Float64Array;
  private grid!: Grid;
  private recovery!: VelocityRecovery;
  private watcher?: Watcher;
  /** The velocity at the present point, once it is known. */
  private recovered?: Float64Array;
  private starterEvaluations = 0;
  /** Of the grids before the latest start. */
  private earlierEvaluations = 0;

  constructor(
    private readonly equation: Equation,
    private readonly method: Method,
    private readonly allSteps: number,
    private readonly observer?: Observer,
  ) {
    this.flow = new TrueFlow(equation.system.secondOrder as SecondOrderForm);
    this.q = new Float64Array(equation.basis.size);
    this.rough = this.q.slice();
  }

  get time(): number {
    return this.grid.timeOf(this.steps);
  }

  get position(): Float64Array {
    return this.q;
  }

  get evaluations(): number {
    return this.earlierEvaluations + (this.grid?.stepper.evaluations ?? 0);
  }

  extras(): Extras {
    const starter = this.starterEvaluations;
    return { extraEvaluations: { starter, velocity: this.flow.evaluations - starter + this.grid.extraEvaluations } };
  }

  start(time: number, state: Float64Array, step: number): void {
    const { equation, flow, q, observer } = this;
    this.earlierEvaluations = this.evaluations;
    this.release();
    this.step = step;
    this.steps = 0;
    q.set(state.subarray(0, q.length));
    this.recovered = state.slice(q.length);
    this.grid = new Grid(equation, this.method, time, step, this.allSteps);
    this.recovery = new VelocityRecovery(equation, this.grid, flow, step);
    this.watcher = observer && new Watcher(observer, time, state, this.allSteps);

    const angle = Math.abs(step) * flow.topFrequency;
    const pieces = Math.min(MOST_PIECES.ever, MOST_PIECES.always + MOST_PIECES.perRadian * angle);
    flow.evaluations = 0;
    const { position, doubt } = flow.over(step, time, q, this.recovered, pieces);
    this.starterEvaluations = flow.evaluations;
    if (doubt <= USABLE_START) this.grid.begin(q, position);
    else this.grid.end = Number.isFinite(doubt) ? Outcome.notConverged : Outcome.notFinite;
  }

  advance(count: number): Outcome {
    const { grid, watcher } = this;
    const from = this.steps;
    while (this.steps < from + count) {
      grid.lookAhead(this.steps + 1);
      if (this.steps >= grid.known) break;
      this.steps++;
      this.recovered = undefined;
      if (!watcher) continue;
      this.locate();
      watcher.show(this.steps, this, this.steps === grid.known);
    }
    if (this.steps > from) this.locate();
    return this.steps === from + count ? Outcome.done : (grid.end ?? Outcome.done);
  }

  state(): Float64Array {
    const y = new Float64Array(2 * this.q.length);
    y.set(this.q);
    y.set(this.velocity(), this.q.length);
    return y;
  }

  roughVelocity(): Float64Array {
    this.recovery.interpolate(this.steps, this.rough);
    return this.rough;
  }

  velocity(): Float64Array {
    if (!this.recovered) this.recovery.shoot(this.steps, this.q, (this.recovered = this.roughVelocity().slice()));
    return this.recovered;
  }

  release(): void {
    this.grid?.stepper.release();
  }

  private locate(): void {
    this.q.set(this.grid.at(this.steps).q);
    this.equation.basis.transform?.fromModes(this.q);
  }
}
