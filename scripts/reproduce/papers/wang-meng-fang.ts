import { findMethod } from '../../../src/analysis/named-method';
import { buildMethod } from '../../../src/methods/catalogue';
import { blendingOf } from '../../../src/solve/nonlinear/blended';
import { example, problem, solved } from '../product';
import { type Cell, exactly, figure, type Part, printed, type Table } from '../table';

/** The end time and the step, the logarithms of the errors of q and of each invariant, and the iterations. */
const KEPLER = [
  '50 0.4 -2.149 -9.248 -9.069 1423',
  '50 0.2 -3.354 -11.700 -11.524 3028',
  '50 0.1 -4.558 -14.002 -13.875 3285',
  '100 0.4 -1.879 -8.658 -8.479 3841',
  '100 0.2 -3.085 -11.109 -10.932 7048',
  '100 0.1 -4.289 -13.461 -13.331 7573',
];
const HENON_HEILES = [
  '50 0.1 -5.806 -8.915 2989',
  '50 0.05 -7.010 -10.121 4996',
  '50 0.025 -8.214 -11.325 8012',
  '100 0.1 -5.301 -7.900 5981',
  '100 0.05 -6.504 -9.105 9996',
  '100 0.025 -7.708 -10.309 16025',
];

const ROUNDING = 'An error below 1e-13 is partly rounding.';
const LAST_BIT =
  'The tolerance is about one rounding of the coefficients, so the last iteration of a few steps is a matter of chance. All are within 0.7%.';
const STALLS =
  'The printed counts more than double with the time, though all steps of this circular orbit are alike. Likely some steps went on iterating at the level of rounding, which Oscilla stops.';

function errorRow(text: string, row: string, whyCount: string): Cell[] {
  const [time, step, position, ...rest] = printed(row);
  const { run } = solved(text, { method: 'rkn-fc(k=4, r=2)', iteration: 'blended(tolerance=1e-16)', time, step });
  const { state } = solved(text.replace(/^iteration:.*/m, ''), { method: 'gauss(s=8)', time, step }).run.end;
  const error = Math.max(...[0, 1].map((at) => Math.abs(run.end.state[at] - state[at])));
  return [
    time,
    step,
    figure(position, Math.log10(error)),
    ...run.invariants.map(({ start, end }, at) =>
      figure(rest[at], Math.log10(Math.abs(end - start)), Number(rest[at]) < -13 ? ROUNDING : undefined),
    ),
    exactly(rest[rest.length - 1], run.iterations, whyCount),
  ];
}

function blendingParameters(): Table {
  const rows = printed('6.455e-2 3.205e-2 1.872e-2 1.555e-2 8.465e-3 6.214e-3').map((published, at) => {
    const r = at + 2;
    const { record, given } = findMethod(`rkn-fc(k=${r + 1}, r=${r})`);
    const why = r === 5 ? "A misprint: the eigenvalues of the paper's own matrix give ours." : undefined;
    return [String(r), figure(published, blendingOf(buildMethod(record, given)).rho, why)];
  });
  return { title: 'Table 1: the blending parameter', method: 'For k > r.', head: ['r', 'ρ²'], rows };
}

export const wangMengFang: Part = {
  heading: 'Wang, Meng and Fang',
  tables: () => [
    blendingParameters(),
    {
      title: 'Table 4: the perturbed Kepler problem',
      method:
        'log₁₀ of the errors at the end time, for `rkn-fc(k=4, r=2)` with `iteration: blended(tolerance=1e-16)`. The reference for q is `gauss(s=8)`.',
      head: ['End', 'Step', 'q', 'Energy', 'Angular momentum', 'Iterations'],
      rows: KEPLER.map((row) => errorRow(problem('perturbed-kepler'), row, STALLS)),
    },
    {
      title: 'Table 5: the Hénon-Heiles system',
      method: 'Likewise, on `examples/star-orbit.osc`.',
      head: ['End', 'Step', 'q', 'Energy', 'Iterations'],
      rows: HENON_HEILES.map((row) => errorRow(example('star-orbit'), row, LAST_BIT)),
    },
  ],
};
