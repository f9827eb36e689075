import { type Changes, example, problem, solved } from '../product';
import { exactly, type Part, printed, type Table } from '../table';

const METHODS = ['tfc(k=3, r=3)', 'aavf(points=3)', 'lobatto-iiia6', 'hbvm(k=3, s=3)'];
const TOLERANCES = ['1e-6', '1e-8', '1e-10', '1e-12'];

const UNKNOWN_GRID =
  "The authors' grid is unknown. With the printed spacing 1/N these iterations would diverge, so 100/N is used.";

interface Experiment {
  readonly title: string;
  readonly text: string;
  readonly set?: Changes['set'];
  /** A row for each method. */
  readonly counts: readonly string[];
  /** Why a count differs, by the printed count. */
  readonly why?: Readonly<Record<string, string>>;
}

function experiments(): Experiment[] {
  const once = '1000 1000 1000 1000';
  return [
    {
      title: '1, coupled springs',
      text: problem('coupled'),
      counts: [once, once, '3793 4787 5722 6603', '3600 4547 5331 6000'],
    },
    {
      title: '2, with q₂(0) = 1.1',
      text: problem('coupled'),
      set: { second: 1.1 },
      counts: ['1000 1516 1964 2000', '1000 1667 1978 2283', '3799 4795 5731 6614', '3612 4560 5356 6000'],
    },
    {
      title: '3, Fermi-Pasta-Ulam',
      text: example('fpu'),
      counts: ['1164 2000 2036 2992', '1631 2000 2706 3000', '6726 8724 10878 12913', '6353 8529 10789 12821'],
      why: { 12821: 'One change lies within rounding of the tolerance: 0.999e-12 gives the printed count.' },
    },
    {
      title: '4, shallow water',
      text: problem('shallow-water'),
      counts: [once, once, '3000 4020 5896 6989', '3000 4000 5000 6217'],
      why: Object.fromEntries(printed('3000 4000 4020 5000 5896 6217 6989').map((count) => [count, UNKNOWN_GRID])),
    },
    {
      title: '5, perturbed Kepler',
      text: problem('perturbed-kepler'),
      counts: ['1000 2000 2000 2000', '1000 2000 2000 3000', '2000 3000 4000 5000', '2000 3000 4000 5000'],
    },
  ];
}

function iterations(): Table {
  const rows = experiments().flatMap(({ title, text, set, counts, why }) =>
    METHODS.map((method, row) => [
      row === 0 ? title : '',
      `\`${method}\``,
      ...printed(counts[row]).map((count, column) => {
        const iteration = `fixed-point(tolerance=${TOLERANCES[column]})`;
        const { run } = solved(text, { method, iteration, set, time: '10', step: '0.01' }, { endOnly: true });
        return exactly(count, run.iterations, why?.[count]);
      }),
    ]),
  );
  return {
    title: 'Tables 1 to 5: iterations',
    method:
      'The total over 1000 steps of 0.01, with `iteration: fixed-point(tolerance=...)`. They are also Tables 6.1 to 6.5 of Wu, Liu and Shi.',
    head: ['Table', 'Method', ...TOLERANCES],
    rows,
  };
}

export const wangIserlesWu: Part = { heading: 'Wang, Iserles and Wu', tables: () => [iterations()] };
