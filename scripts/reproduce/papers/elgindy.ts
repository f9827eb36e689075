import { detectPulse, interpolantOf, type Pulse } from '../../../src/analysis/control/detector';
import { fourierIntegration } from '../../../src/numerics/fourier-integration';
import { tabulate } from '../../../src/numerics/vector';
import { example, solved } from '../product';
import { exactly, figure, type Part, printed, type Table } from '../table';

/** The paper's f6 to f12. */
const PULSES: readonly Pulse[] = [
  { outside: 1, inside: 0, edges: [1 / 2, 1] },
  { outside: 1, inside: 0, edges: [1 / 3, 1] },
  { outside: 4, inside: 0, edges: [2 / 3, 1] },
  { outside: -5, inside: 0, edges: [0.8183, 1] },
  { outside: 2, inside: 1, edges: [Math.PI / 5, Math.PI / 4] },
  { outside: 10, inside: -2, edges: [Math.E / 5, Math.E / 3] },
  { outside: -3, inside: 2, edges: [Math.log(1.5), Math.LN2] },
];

const POINTS = 100;

function samplesOf({ outside, inside, edges: [from, to] }: Pulse, count: number): number[] {
  return tabulate(count, (j) => (j / count >= from && j / count < to ? inside : outside));
}

function detected(pulse: Pulse, nodes: number): Pulse {
  return detectPulse(samplesOf(pulse, nodes), POINTS);
}

function integrationError(pulse: Pulse, nodes: number): number {
  const recovered = samplesOf(detected(pulse, nodes), nodes);
  const {
    outside,
    inside,
    edges: [from, to],
  } = pulse;
  const errors = fourierIntegration(nodes, 1).map((row, l) => {
    const x = l / nodes;
    const truth = outside * x + (inside - outside) * Math.max(0, Math.min(x, to) - from);
    return Math.abs(row.reduce((sum, weight, j) => sum + weight * recovered[j], 0) - truth);
  });
  return Math.max(...errors);
}

function pulseTable(title: string, method: string, columns: [string, string, (pulse: Pulse) => number][]): Table {
  const rows = PULSES.map((pulse, at) => [
    `f${at + 6}`,
    ...columns.map(([, published, valueOf]) => figure(printed(published)[at], valueOf(pulse))),
  ]);
  return { title, method, head: ['Signal', ...columns.map(([heading]) => heading)], rows };
}

function pulseTables(): Table[] {
  const atJump = (nodes: number) => (pulse: Pulse) => interpolantOf(samplesOf(pulse, nodes))(pulse.edges[0]);
  const edgeError = (pulse: Pulse): number => Math.abs(detected(pulse, 100).edges[0] / pulse.edges[0] - 1);
  const levelError = (pulse: Pulse): number => {
    const { outside, inside } = detected(pulse, 100);
    return Math.max(Math.abs(outside - pulse.outside), Math.abs(inside - pulse.inside));
  };
  return [
    pulseTable('Table 1: the Fourier interpolant at the first jump', "Three of the table's twenty rows, for N nodes.", [
      ['N = 100', '0.0000 0.6887 1.2253 -0.7210 1.1430 5.8852 -0.2099', atJump(100)],
      ['N = 1000', '0.0000 0.6908 1.2347 -3.6347 1.7066 1.8420 -0.7053', atJump(1000)],
      ['N = 10000', '0.0000 0.6911 1.2356 0.0000 1.8453 3.1116 0.3689', atJump(10000)],
    ]),
    pulseTable(
      'Tables 2 and 3: edges and levels',
      'The rows N = M = 100: the relative error of the first edge, and the larger error of the two levels. The detector is that of `corrector: gegenbauer(edges=fourier)`.',
      [
        ['Edge', '1.01010e-2 1.51515e-2 7.57576e-3 6.31637e-3 1.13102e-2 5.98232e-3 8.94233e-3', edgeError],
        ['Level', '5.46088e-3 4.49677e-3 4.50457e-4 2.49110e-5 3.35184e-5 9.11425e-5 4.12214e-3', levelError],
      ],
    ),
    pulseTable(
      'Table 4: integrals of the recovered signal',
      'The largest distance at a node from the integral of the true signal, for M = 100.',
      Object.entries({
        100: '7.7031e-3 2.8499e-3 6.4450e-3 1.6746e-2 3.9564e-3 3.2151e-2 1.5815e-2',
        200: '3.0731e-3 5.6578e-3 4.1025e-2 2.4944e-2 1.0960e-2 2.6135e-2 2.2157e-2',
        1000: '3.1066e-4 5.5535e-3 2.0603e-2 2.8201e-2 6.4653e-3 3.8083e-2 2.5833e-2',
      }).map(([nodes, row]) => [`N = ${nodes}`, row, (pulse) => integrationError(pulse, Number(nodes))]),
    ),
  ];
}

function overshoots(): Table {
  const rows = printed('12.3 14.3 13.9 14.2 14.0 14.1 14.1 14.1').map((published, at) => {
    const nodes = 10 * (at + 1);
    const interpolant = interpolantOf(samplesOf(PULSES[0], nodes));
    return [String(nodes), figure(published, 100 * (Math.max(...tabulate(10_000, (i) => interpolant(i / 9999))) - 1))];
  });
  return { title: 'The overshoot of a square wave', method: 'In percent of the jump.', head: ['N', 'Overshoot'], rows };
}

function chemostat(): Table {
  const notPeriodic = "The paper's discrete problem leaves out s(T) = s(0), so its optimum is that of the free end.";
  const wrapped = "The control stays on to the end. The printed switch is the Fourier interpolant's wrap back to u(0).";
  const rows = [true, false].map((isFree) => {
    const { objective, switches } = solved(example('chemostat') + (isFree ? 'free: s' : '')).findings.policy!;
    const why = isFree ? undefined : notPeriodic;
    return [
      isFree ? 'With `free: s`' : 'Periodic, as stated',
      figure('2.407', objective, why),
      figure('5.39', switches[0], why),
      switches.length > 1 ? figure('9.95', switches[1], why) : exactly('9.95', 'none', wrapped),
    ];
  });
  return {
    title: 'The optimal control of the chemostat',
    method: 'The least mean of the substrate s, and the times at which the dilution is switched.',
    head: ['Problem', 'Mean of s', 'On', 'Off'],
    rows,
  };
}

export const elgindy: Part = { heading: 'Elgindy', tables: () => [overshoots(), ...pulseTables(), chemostat()] };
