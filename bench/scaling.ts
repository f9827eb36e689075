import { tabulate } from '../src/numerics/vector';
import type { Run } from '../src/solve/run';
import { solve } from '../src/solve/solve';
import { milliseconds, planOf, printTable, raceText } from './shared';

const PLOT_WIDTH = 600;

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

/** From the text to the first picture's data. Each round is a new text, as after an edit, and is compiled anew. */
function firstResult(text: string): number {
  const rounds = tabulate(60, (round) => {
    const started = performance.now();
    let seconds = NaN;
    const edited = text.replace('omega = 50', `omega = ${50 + round / 64}`);
    solve(planOf(edited), {
      plotWidth: PLOT_WIDTH,
      onFirstResult: () => (seconds = (performance.now() - started) / 1000),
    });
    return seconds;
  });
  return median(rounds.slice(20));
}

function longRun(steps: number): Run {
  const text = `q'' + 3 q = 0\nq(0) = 1\nq'(0) = 0\nmethod: isv2\nstep: 0.05\ntime: 0 .. ${0.05 * steps}`;
  return solve(planOf(text), { plotWidth: PLOT_WIDTH });
}

function lattice(size: number, method: string): number {
  const plan = planOf(`N = ${size}
    u[i]'' - 100 (u[i-1] - 2 u[i] + u[i+1]) = -u[i]^3 for i in 1..N
    u[i](0) = sin(i^2) for i in 1..N
    u'(0) = 0
    periodic: u
    time: 0 .. 1
    steps: 20
    method: ${method}`);
  return Math.min(
    ...tabulate(3, () => solve(plan, { endOnly: true }).seconds).map(({ setup, integrate }) => setup + integrate),
  );
}

/** First, so that the peak memory is this run's. */
export function longRuns(): void {
  const rows = [1e3, 1e5, 1e7].map((steps) => {
    const { seconds, invariants } = longRun(steps);
    const peak = `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
    return [steps.toExponential(), milliseconds(seconds.integrate), invariants[0].drift.toExponential(1), peak];
  });
  console.log("isv2 on q'' + 3 q = 0 with h = 0.05, plot included\n");
  printTable(['Steps', 'Time', 'Energy drift', 'Peak memory of the process'], rows);
}

export function latency(): void {
  const text = raceText('fpu50');
  console.log('Text to first result, warm, with the plot: Fermi-Pasta-Ulam\n');
  printTable(
    ['Run', 'Median'],
    [
      ['auto to t = 100', milliseconds(firstResult(text))],
      [
        'tfc(k=3, r=3), h = 0.1, to t = 10',
        milliseconds(firstResult(`${text.replace('0 .. 100', '0 .. 10')}method: tfc\nstep: 0.1`)),
      ],
    ],
  );
}

export function lattices(): void {
  const rows = ['isv2', 'tfc(k=3, r=3)'].map((method) => {
    const [small, large] = [6000, 60000].map((size) => lattice(size, method));
    return [method, milliseconds(small), milliseconds(large), (large / small).toFixed(1)];
  });
  console.log('20 steps on a periodic lattice with every mode excited\n');
  printTable(['Method', '6,000', '60,000', 'Ratio'], rows);
  console.log(`Peak memory of the process: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB\n`);
}

export function frequencies(): void {
  const rows = [1e2, 1e3, 1e4, 1e5, 1e6, 1e7].map((omega) => {
    const plan = planOf(raceText('fpu1000').replace('omega = 1000', `omega = ${omega}`).replace('0 .. 20', '0 .. 5'));
    const costs = [1e-3, 1e-6, 1e-9].map((tolerance) => {
      const runs = Array.from({ length: 20 }, () => solve({ ...plan, tolerance }, { endOnly: true }));
      const seconds = Math.min(...runs.map(({ seconds: { setup, integrate } }) => setup + integrate));
      return `${runs[0].evaluations} in ${milliseconds(seconds)}`;
    });
    return [omega.toExponential(), ...costs];
  });
  console.log('Evaluations and time of auto on Fermi-Pasta-Ulam to t = 5, by frequency and tolerance\n');
  printTable(['omega', '1e-3', '1e-6', '1e-9'], rows);
}
