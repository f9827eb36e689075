import { analysisOf } from '../product';
import { type Cell, exactly, figure, type Part, type Table } from '../table';

const AMPLIFIES =
  'The interval does not exist: the product of the two roots exceeds 1 at every step, though only by a multiple of H⁶.';

function errorConstant(method: string): number {
  return analysisOf(method).errorConstant ?? NaN;
}

function twoStep(): Table {
  const row = (source: string, method: string, end?: string, constant?: string, why?: string): Cell[] => {
    const [first] = analysisOf(method).intervals;
    const to = first?.from === 0 ? first.to : undefined;
    return [
      source,
      `\`${method}\``,
      !end ? '' : to ? { ...figure(end, to), ours: to.toFixed(4) } : exactly(end, 'none', why),
      constant ? figure(constant, errorConstant(method)) : '',
    ];
  };
  return {
    title: 'Two-step methods',
    method:
      'The end of the interval of stability or periodicity in H = hω, without fitting, and the norm of the leading error coefficients.',
    head: ['Source', 'Method', 'Interval', 'Error constant'],
    rows: [
      row('Franco', 'explicit-numerov', Math.sqrt(12).toFixed(4)),
      row('', 'etshm5', '2.68', '1.24e-3', AMPLIFIES),
      row('', 'etshm5-8-5', '2.84', '7.26e-2', AMPLIFIES),
      row('', 'etshm4-6-inf', '2.75', '1.66e-2'),
      row('', 'etshm6', '3', '2.51e-3'),
      row('', 'etshm6-8-7', '2.98', '4.91e-3'),
      row('', 'etshm6-6-inf', '2.75', '5.73e-3'),
      row('', 'chara', undefined, '3.28e-2'),
      row('', 'tsitouras6', undefined, '3.45e-3'),
      row('Tsitouras', 'tshm8', undefined, '1.79e-3'),
      row('Franco and Rández', 'eftshm8', '2.97'),
    ],
  };
}

function periodicity(): Table {
  const squares = [
    [0, 54 - 2 * Math.sqrt(489)],
    [10, 240 / 7],
    [60, 54 + 2 * Math.sqrt(489)],
  ];
  const { intervals } = analysisOf('rkn-fc(k=3, r=3)');
  return {
    title: 'Wang, Iserles and Wu: the intervals of periodicity',
    method: 'Of `rkn-fc(k=3, r=3)`. The paper gives their ends as square roots.',
    head: ['From', 'To'],
    rows: squares.map((ends, at) =>
      [intervals[at].from, intervals[at].to ?? Infinity].map((end, side) =>
        figure(Math.sqrt(ends[side]).toFixed(6), end),
      ),
    ),
  };
}

function pairs(): Table {
  const rows = [
    ['new43', '-3.21', '1.87e-4'],
    ['nor43', '-2.79', '1.21e-2'],
  ].map(([method, limit, constant]) => [
    `\`${method}\``,
    figure(limit, analysisOf(method).realLimit ?? NaN),
    figure(constant, errorConstant(method)),
  ]);
  return {
    title: 'París and Rández: Table 3',
    method: 'The left end of the real interval of stability, and the norm of the error coefficients of order 5.',
    head: ['Pair', 'Interval', 'Error constant'],
    rows,
  };
}

export const stability: Part = {
  heading: 'Stability intervals and error constants',
  tables: () => [twoStep(), periodicity(), pairs()],
};
