import { bestFittingFrequency } from '../../numerics/sinusoid';
import { tabulate } from '../../numerics/vector';
import type { Integrator } from '../integrator/integrator';
import { integrate, type Listener } from '../integrator/integrate';
import { evenTimes } from '../output/sampler';
import type { Driver } from '../driver';

/** A period takes 4 to 30 steps of `auto` at this tolerance, so these steps see several and these samples resolve them. */
const TOLERANCE = 1e-7;
const STEPS = 160;
const SAMPLES = 320;

/** The positions that move most stand for the rest. */
const SERIES = 4;

function trial(driver: Driver, listeners: Listener[]): Integrator {
  const integrator = driver.auto(TOLERANCE, STEPS);
  integrate(
    integrator,
    listeners,
    () => 1,
    () => integrator.statistics().steps < STEPS,
  );
  integrator.release();
  return integrator;
}

/** The frequency that dominates the first steps of the solution; 0 if it does not oscillate there. */
export function trialFrequency(driver: Driver): number {
  const { size } = driver.plan.system;
  const seen = { start: driver.span.start, end: trial(driver, []).time };
  const samples: Float64Array[] = [];
  trial(driver, [driver.sampler(evenTimes(seen, SAMPLES), ({ state }) => samples.push(state.slice(0, size)))]);
  if (samples.length < SAMPLES || seen.end === seen.start) return 0;
  const seriesOf = (i: number): number[] => samples.map((sample) => sample[i]);
  const ranges = tabulate(size, (i) => Math.max(...seriesOf(i)) - Math.min(...seriesOf(i)));
  const widest = [...ranges.keys()].sort((a, b) => ranges[b] - ranges[a]).slice(0, SERIES);
  if (ranges[widest[0]] <= TOLERANCE * Math.abs(samples[0][widest[0]])) return 0;
  const perSample = bestFittingFrequency(widest.map(seriesOf));
  return Number(((perSample * (SAMPLES - 1)) / Math.abs(seen.end - seen.start)).toPrecision(6));
}
