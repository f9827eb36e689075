import type { LinearFacts } from '../../../src/analysis/linear/facts';
import { analysisOf, solved } from '../product';
import { type Cell, exactly, figure, type Part, type Table } from '../table';

/** A method, its printed dispersion and dissipation as formulas in r and H, and why one of them is wrong. */
type Row = readonly [method: string, dispersion: string, dissipation: string, why?: string];

/** Formulas agree if their values do, to this part of the largest. The book prints some with four digits. */
const AGREEMENT = 1e-3;
const RATIOS = [-0.6, 0.37, 1];
const H = 0.1;

/** Oscilla reads the printed formula too, as an initial value. */
function valuesOf(formula: string): Float64Array {
  const text = `K = 32 + 25 cbrt(2) + 20 cbrt(4)\nH = ${H}\nf(r) = ${formula}\ny' = 0 y\ny(0) = f([${RATIOS}]) + zeros(3)\ntime: 1`;
  return solved(text, {}, { endOnly: true }).run.end.state;
}

function compared(published: string, term: LinearFacts['dispersion'], why?: string): Cell {
  if (published === '') return '';
  if (!term) return exactly(published, '0', why);
  const values = valuesOf(published);
  const ours = RATIOS.map((r) => term.polynomial.reduceRight((sum, factor) => sum * r + factor, 0) * H ** term.power);
  const size = Math.max(...ours.map(Math.abs));
  const agrees = ours.every((value, at) => Math.abs(value - values[at]) <= AGREEMENT * size);
  return { published: `\`${published}\``, ours: `\`${term.formula}\``, agrees, why };
}

function tableOf(title: string, method: string, rows: readonly Row[]): Table {
  return {
    title,
    method,
    head: ['Method', 'Dispersion', 'Dissipation'],
    rows: rows.map(([name, dispersion, dissipation, why]) => {
      const analysis = analysisOf(name);
      return [
        `\`${name}\``,
        compared(dispersion, analysis.dispersion, why),
        compared(dissipation, analysis.dissipation, why),
      ];
    }),
  };
}

const FIFTH_ORDER = '-(5.37e-4 r^2 + 6.326e-4 r^3 + 3.5424e-3 r^4) H^7';

export const phase: Part = {
  heading: 'Phase constants',
  tables: () => [
    tableOf(
      'Wu, Liu and Shi',
      'The leading terms that `oscilla analyze` prints, with H and r as in [compare.md](compare.md#stability). Published terms are rewritten in these letters, and agree if their values at three r do to 0.1%.',
      [
        ['isv1', '-r (3 - 2 r) H^3/24', '0'],
        ['isv2', '-r^2 H^3/24', '0'],
        ['aavf', 'r H^3/12', '0'],
        ['merkn3s3', '1.40466e-3 r^2 H^5', '(-r/24000 + 4.50538e-4 r^2 + 1.80343e-4 r^3) H^6'],
        ['tserkn3s', 'r (5 r - 3) H^5/1440', '0'],
        ['1smmerkn5s5', FIFTH_ORDER, '0'],
        ['2smmerkn5s5', FIFTH_ORDER, '0'],
        ['arkn3s3', '-r H^5/480', 'r H^4/96'],
        ['arkn4s4', 'r H^5/120', 'r (3 + r) H^6/576'],
        ['arkn6s5', 'r (27 + 17 r) H^7/36960', '-r (129 + 25 r) H^6/110880'],
      ],
    ),
    tableOf('Franco', 'These methods have constant coefficients.', [
      ['etshm5', '23 H^7/378000', '-37 H^6/216000'],
      ['etshm5-8-5', '-13 H^9/7257600', 'H^6/20160', 'A misprinted sign. Van de Vyver has the right one.'],
      ['etshm4-6-inf', '-H^7/40320', '0'],
      ['etshm6', '181 H^7/604800', '7 H^8/54000'],
      ['etshm6-8-7', '-11 H^9/14515200', 'H^8/483840'],
      ['etshm6-6-inf', '-H^7/40320', '0'],
    ]),
    tableOf('Van de Vyver', 'At r = 1 nothing is fitted.', [
      ['atsh5-6-5', '23 r H^7/378000', '-37 r H^6/216000'],
      ['atsh5-8-5', '-r (199 - 17 r) H^9/101606400', '-r H^6/20160'],
      ['atsh4-6-inf', '-r H^7/40320', '0'],
    ]),
    tableOf('Ehigie and others: Table 2', "K is 32 + 25 ∛2 + 20 ∛4, and the paper's r² is r − 1 here.", [
      ['ssdirk1s2', 'H^3/12', '0'],
      ['ssdirk2s2', 'H^3/48', '0'],
      ['ssdirk3s4', 'K H^5/1440', '0'],
      [
        'tfssdirk3s4',
        'K (1 + 3 r) r H^5/4320',
        '0',
        'The printed term does not become that of `ssdirk3s4` at r = 1, as it must. Ours has 1 + 2 r for 1 + 3 r; the method is a reconstruction.',
      ],
      ['ef-midpoint', 'r H^3/12', '0'],
      ['efssdirk2s2', 'r H^3/48', '0'],
      ['efssdirk3s4', 'K (1 + 3 r) r H^5/5760', '0'],
    ]),
    unfitted(),
  ],
};

function unfitted(): Table {
  const [tshm8, eftshm8] = ['tshm8', 'eftshm8'].map(analysisOf);
  const order = (term: LinearFacts['dispersion']): number => (term?.power ?? NaN) - 1;
  const atOne = (term: LinearFacts['dispersion']): number => term?.polynomial.reduce((a, b) => a + b) ?? NaN;
  const lower = 'By the usual definition the printed coefficients give ours, and no convention is known that gives 20.';
  return {
    title: 'Tsitouras; Franco and Rández',
    method: 'The two methods of order 8.',
    head: ['Method', 'Dispersion', 'Dissipation'],
    rows: [
      ['`tshm8`, the order', exactly('20', order(tshm8.dispersion), lower), exactly('13', order(tshm8.dissipation))],
      [
        '`eftshm8` at r = 1, the factors of H⁹ and H¹⁰',
        figure((36991 / 410780160000).toExponential(3), atOne(eftshm8.dispersion)),
        figure((2580331 / 17515464300000).toExponential(3), atOne(eftshm8.dissipation)),
      ],
    ],
  };
}
