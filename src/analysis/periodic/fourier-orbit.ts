import {
  amplitudesOf,
  fourierIntegration,
  fourierSeries,
  type FourierSeries,
  seriesAt,
} from '../../numerics/fourier-integration';
import type { Convergence } from '../../numerics/newton';
import { maxNorm, tabulate } from '../../numerics/vector';
import { Collocation, factoringWork, type Nodal, type Ode, type Scheme } from '../collocation/collocation';
import type { Tick } from '../trials';

export const FIRST_NODES = 32;
const MOST_NODES = 256;
const MOST_WORK = 2e9;
const NEWTON_ITERATIONS = 30;

/** The top quarter of the harmonics must be this small beside the orbit. */
const RESOLVED = 1e-12;

export interface FourierOrbit extends Convergence {
  /** At equally spaced times from 0 on. */
  readonly values: Nodal;
  readonly isResolved: boolean;
}

export function seriesOf(values: Nodal, component: number): FourierSeries {
  return fourierSeries(values.map((value) => value[component]));
}

/** Row 0 of the integration matrix is empty, so the integral over the whole period takes its place. */
function schemeOf(nodes: number, period: number): Scheme {
  const weights = fourierIntegration(nodes, period);
  weights[0].fill(period / nodes);
  return { times: tabulate(nodes, (j) => (j * period) / nodes), weights };
}

export function isAffordable(ode: Ode, nodes: number): boolean {
  return nodes <= MOST_NODES && factoringWork(ode, nodes) <= MOST_WORK;
}

/** How far some values are from solving the equations. */
export function defectOf(ode: Ode, period: number, values: Nodal): number {
  const residual = new Collocation(ode, values.length).residual(schemeOf(values.length, period), values);
  return Number.isFinite(residual) ? residual : Infinity;
}

/** Newton's method on the integral form of the equation, with twice the nodes for as long as the orbit needs more. */
export function fourierOrbit(ode: Ode, period: number, guess: Nodal, tick: Tick): FourierOrbit {
  const pulsing: Ode = {
    ...ode,
    jacobian(t, y) {
      tick();
      return ode.jacobian(t, y);
    },
  };
  for (let values = guess.map((value) => value.slice()); ;) {
    const nodes = values.length;
    const outcome = new Collocation(pulsing, nodes).solve(schemeOf(nodes, period), values, NEWTON_ITERATIONS);
    const series = tabulate(ode.size, (component) => seriesOf(values, component));
    const top = Math.max(...series.map((one) => Math.max(...amplitudesOf(one).slice((3 * nodes) / 8))));
    const isResolved = outcome.converged && top <= RESOLVED * Math.max(1e-80, ...values.map((y) => maxNorm(y)));
    if (isResolved || !outcome.converged || !isAffordable(ode, 2 * nodes)) return { ...outcome, values, isResolved };
    values = tabulate(2 * nodes, (j) => Float64Array.from(series, (one) => seriesAt(one, (Math.PI * j) / nodes)));
  }
}
