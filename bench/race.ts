import { DEFAULT_TOLERANCE } from '../src/solve/plan';
import { solve } from '../src/solve/solve';
import { type Best, bestOf, type Entrant, fastest, tolerances } from './contest';
import { heyoka, odeint, type Peer, scipy, widePeer } from './peers';
import {
  endsIn,
  geometricMean,
  leastSeconds,
  milliseconds,
  planOf,
  printTable,
  RACE_FOLDER,
  raceText,
  WIDE_RACE_FOLDER,
} from './shared';

const TARGET_ERROR = { race: 1e-8, wide: 1e-7 };

function oscilla(text: string): Entrant {
  const plan = planOf(text);
  return {
    name: 'auto',
    settings: tolerances(0, 13, 4),
    timed: { settings: 3, repeats: 2 },
    run(tolerance, repeats) {
      const once = (): Float64Array => solve({ ...plan, tolerance }, { endOnly: true }).end.state;
      return { positions: once(), seconds: repeats > 1 ? leastSeconds([once])[0] : NaN };
    },
  };
}

function cell(best: Best | undefined, isInstalled = true): string {
  if (!best) return isInstalled ? 'not reached' : 'not installed';
  return `${milliseconds(best.seconds)} (${best.name}, ${best.setting < 1 ? best.setting.toExponential() : best.setting})`;
}

function atDefault(entrant: Entrant): string {
  return milliseconds(entrant.run(DEFAULT_TOLERANCE, 2).seconds);
}

/** Seconds to an end error below the target, each side at its best setting. */
export function race(): void {
  const [native, taylor, python] = [odeint(), heyoka(), scipy()];
  const ratios: number[] = [];
  const rows = endsIn(RACE_FOLDER).map(([problem, truth]) => {
    const bestOfPeer = (peer?: Peer): Best | undefined =>
      fastest(peer?.(problem).map((entrant) => bestOf(entrant, truth, TARGET_ERROR.race)) ?? []);
    const entrant = oscilla(raceText(problem));
    const [theirs, ours] = [bestOfPeer(native), bestOf(entrant, truth, TARGET_ERROR.race)];
    const series = taylor?.(problem, RACE_FOLDER, TARGET_ERROR.race);
    const ratio = (fastest([theirs, series])?.seconds ?? NaN) / (ours?.seconds ?? NaN);
    ratios.push(ratio);
    const peers = [cell(theirs, !!native), cell(series, !!taylor)];
    return [problem, cell(ours), atDefault(entrant), ...peers, ratio.toFixed(2), cell(bestOfPeer(python), !!python)];
  });
  console.log(`Time to an end error below ${TARGET_ERROR.race}, with the best tolerance or step count\n`);
  printTable(['Problem', 'Oscilla', 'At the default', 'Boost.odeint', 'heyoka', 'Their best/ours', 'SciPy'], rows);
  console.log(`Geometric mean of the ratios: ${geometricMean(ratios).toFixed(2)}\n`);
  if (!native) console.log('For Boost.odeint: apt-get install g++ libboost-dev\n');
  if (!taylor) console.log("For heyoka: set HEYOKA_PYTHON to a Python that has conda-forge's heyoka.py\n");
  if (!python) console.log('For SciPy: apt-get install python3-scipy\n');
}

/** The same for larger problems, against C++ at the best method and setting that a search found for each. */
export function wideRace(): void {
  const native = widePeer();
  const ratios: number[] = [];
  const rows = endsIn(WIDE_RACE_FOLDER).map(([problem, truth]) => {
    const entrant = oscilla(raceText(problem, WIDE_RACE_FOLDER));
    const before = native?.(problem);
    const ours = bestOf(entrant, truth, TARGET_ERROR.wide);
    const theirs = fastest([before, native?.(problem)]);
    const ratio = (ours?.seconds ?? NaN) / (theirs?.seconds ?? NaN);
    ratios.push(ratio);
    return [problem, cell(ours), atDefault(entrant), cell(theirs, !!native), ratio.toFixed(2)];
  });
  console.log(`Time to an end error below ${TARGET_ERROR.wide}\n`);
  printTable(['Problem', 'Oscilla', 'At the default', 'C++', 'Ours/theirs'], rows);
  console.log(
    native
      ? `Geometric mean of the ratios: ${geometricMean(ratios).toFixed(2)}\n`
      : 'For the peer: apt-get install g++ libboost-dev libfftw3-dev libsundials-dev\n',
  );
}
