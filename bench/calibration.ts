import { jacobi } from '../src/numerics/special';
import { GOLDEN, tabulate } from '../src/numerics/vector';
import { solve } from '../src/solve/solve';
import { planOf, printTable } from './shared';

const MEMBERS = 12;
const TOLERANCES = [1e-5, 1e-7, 1e-9];

/** A problem, and its first component at the end as a part of that one's size. */
type Member = (a: number, b: number) => { text: string; end: number; size: number };

function kepler(e: number, time: number): number {
  let anomaly = time;
  for (let round = 0; round < 400; round++) anomaly = time + e * Math.sin(anomaly);
  return Math.cos(anomaly) - e;
}

/** Each takes two numbers from 0 to 1: how nonlinear or how stiff it is, and how long it runs. */
const FAMILIES: Record<string, Member> = {
  Kepler(a, b) {
    const [e, time] = [0.8 * a, 10 * 60 ** b];
    const text = `q'' = -q/norm(q)^3\nq(0) = [1 - ${e}, 0]\nq'(0) = [0, sqrt((1 + ${e})/(1 - ${e}))]\ntime: ${time}`;
    return { text, end: kepler(e, time), size: 1 + e };
  },
  'Kepler, first order'(a, b) {
    const [e, time] = [0.8 * a, 10 * 60 ** b];
    const text = `q' = p\np' = -q/norm(q)^3\nq(0) = [1 - ${e}, 0]\np(0) = [0, sqrt((1 + ${e})/(1 - ${e}))]\ntime: ${time}`;
    return { text, end: kepler(e, time), size: 1 + e };
  },
  Pendulum(a, b) {
    const [k, time] = [0.1 + 0.85 * a, 10 * 100 ** b];
    const text = `q'' = -sin(q)\nq(0) = 0\nq'(0) = ${2 * k}\ntime: ${time}`;
    return { text, end: 2 * Math.asin(k * jacobi(time, k * k).sn), size: 2 * Math.asin(k) };
  },
  'Weak Duffing'(a, b) {
    const [m, time] = [1e-6 * 1e5 ** a, 300 * 100 ** b];
    return {
      text: `q'' + ${1 + m} q = ${2 * m} q^3\nq(0) = 0\nq'(0) = 1\ntime: ${time}`,
      end: jacobi(time, m).sn,
      size: 1,
    };
  },
  'Driven and damped'(a, b) {
    const [w, time] = [0.3 + 5 * a, 10 * 100 ** b];
    const force = `${1 - w * w} sin(${w} t) + ${0.2 * w} cos(${w} t) + sin(${w} t)^3/10`;
    return {
      text: `q'' + 0.2 q' + q + q^3/10 = ${force}\nq(0) = 0\nq'(0) = ${w}\ntime: ${time}`,
      end: Math.sin(w * time),
      size: 1,
    };
  },
  'Stiff cycle'(a, b) {
    const time = 10 * 30 ** b;
    const slaved = `z' = -y - ${1e4 * 1e5 ** a} (z - x)`;
    const text = `x' = z (1 - x^2 - y^2) - y\ny' = y (1 - x^2 - y^2) + z\n${slaved}\nx(0) = 1\ny(0) = 0\nz(0) = 1\ntime: ${time}`;
    return { text, end: Math.cos(time), size: 1 };
  },
  'Lattice wave'(a, b) {
    // A wave in which neighbours move against each other is a Duffing oscillator.
    const [m, time] = [0.05 + 0.1 * a, 3 * 10 ** b];
    const bond = (other: string): string => `${(1 - 2 * m) / 4} (${other} - u[i]) + ${m / 8} (${other} - u[i])^3`;
    const text = `u[i]'' = ${bond('u[i+1]')} + ${bond('u[i-1]')} for i in 1..400\nu[i](0) = -(-1)^i for i in 1..400\nu'(0) = 0\nperiodic: u\ntime: ${time}`;
    return { text, end: jacobi(time, m).cn, size: 1 };
  },
  Soliton(a, b) {
    const [k, time] = [0.6 + 0.3 * a, 1 + 4 * b];
    const shape = `${2 * k * k} sech(${k} (x - 60 round(x/60)))^2`;
    const text = `D(f) = diff(f, 60)\nx = [60 j/512 + ${2 * k * k * time} for j in 0..511]\nu' = -3 D(u^2) - D(D(D(u)))\nu(0) = ${shape}\ntime: ${time}`;
    return { text, end: (2 * k * k) / Math.cosh(2 * k ** 3 * time) ** 2, size: 2 * k * k };
  },
};

/** How the error of a single run of `auto`, with no check and no second try, compares with its tolerance. */
export function calibration(): void {
  const rows = Object.entries(FAMILIES).map(([name, member]) => {
    const runs = tabulate(MEMBERS, (at) => member((at + 0.5) / MEMBERS, (at * GOLDEN) % 1)).flatMap(
      ({ text, end, size }) => {
        const plan = planOf(text);
        return TOLERANCES.map((tolerance) => {
          const run = solve({ ...plan, tolerance }, { endOnly: true });
          return { ...run, ratio: Math.abs(run.end.state[0] - end) / size / tolerance };
        });
      },
    );
    const ratios = runs.map(({ ratio }) => ratio).sort((a, b) => a - b);
    const total = (count: 'steps' | 'rejected' | 'evaluations'): number =>
      runs.reduce((sum, run) => sum + run[count], 0);
    return [
      name,
      [...new Set(runs.map(({ method }) => method.replace(/\(.*/, '')))].join(', '),
      ...[ratios[ratios.length >> 1], ratios[ratios.length - 1]].map((ratio) => ratio.toPrecision(2)),
      `${Math.round((100 * total('rejected')) / total('steps'))}%`,
      String(total('evaluations')),
    ];
  });
  console.log(
    `The error over the tolerance, for ${MEMBERS} members of each family at ${TOLERANCES.length} tolerances\n`,
  );
  printTable(['Family', 'Methods', 'Median', 'Largest', 'Rejected', 'Evaluations'], rows);
}
