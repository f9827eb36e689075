import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from '../src/solve/solve';
import { type Best, bestOf, type Entrant, fastest, TARGET_ERROR, tolerances } from './contest';
import { odeint, type Peer, scipy } from './peers';
import { milliseconds, planOf, printTable, RACE_FOLDER, raceText } from './shared';

function oscilla(problem: string): Entrant {
  const plan = planOf(raceText(problem));
  return {
    name: 'auto',
    settings: tolerances(0, 13, 4),
    timed: { settings: 3, repeats: 100 },
    run(tolerance, repeats) {
      const runs = Array.from({ length: repeats }, () => solve({ ...plan, tolerance }, { endOnly: true }));
      return {
        seconds: Math.min(...runs.map(({ seconds }) => seconds.setup + seconds.integrate)),
        positions: runs[0].end.state,
      };
    },
  };
}

function cell(best: Best | undefined, isInstalled: boolean): string {
  if (best)
    return `${milliseconds(best.seconds)} (${best.name}, ${best.setting < 1 ? best.setting.toExponential() : best.setting})`;
  return isInstalled ? 'not reached' : 'not installed';
}

/** Seconds to an end error below the target, each side at its best setting. */
export function race(): void {
  const ends = JSON.parse(readFileSync(join(RACE_FOLDER, 'ends.json'), 'utf8')) as Record<string, number[]>;
  const [native, python] = [odeint(), scipy()];
  const ratios: number[] = [];
  const rows = Object.entries(ends).map(([problem, truth]) => {
    const bestOfPeer = (peer?: Peer): Best | undefined =>
      fastest(peer?.(problem).map((entrant) => bestOf(entrant, truth)) ?? []);
    const [ours, theirs, scripted] = [bestOf(oscilla(problem), truth), bestOfPeer(native), bestOfPeer(python)];
    const ratio = (theirs?.seconds ?? NaN) / (ours?.seconds ?? NaN);
    ratios.push(ratio);
    return [
      problem,
      cell(ours, true),
      cell(theirs, native !== undefined),
      native ? ratio.toFixed(1) : '',
      cell(scripted, python !== undefined),
    ];
  });
  console.log(`Time to an end error below ${TARGET_ERROR}, with the best tolerance or step count\n`);
  printTable(['Problem', 'Oscilla', 'Boost.odeint', 'Ratio', 'SciPy'], rows);
  const mean = ratios.reduce((product, ratio) => product * ratio, 1) ** (1 / ratios.length);
  console.log(
    native
      ? `Geometric mean of the ratios: ${mean.toFixed(1)}\n`
      : 'For Boost.odeint: apt-get install g++ libboost-dev\n',
  );
  if (!python) console.log('For SciPy: apt-get install python3-scipy\n');
}
