import { example, problem, solved } from '../product';
import { figure, type Part, printed, type Table } from '../table';

const STAGES = 9;

/** Beyond these digits, a figure measures something else as well as the method. */
const ROUNDING = { digits: 12.5, why: 'Errors this small are partly rounding, also of the end time.' };
const NO_ZERO = {
  digits: 13,
  why: 'The error is taken from 0, but at the printed end time the solution is 6e-14. Digits beyond 13.2 are a chance cancellation.',
};
const REFERENCE = {
  digits: 10.5,
  why: "The paper's reference solution is itself 5e-12 off. The printed digits fit a second starting value taken from it; Oscilla computes its own.",
};

function digits(): Table {
  const experiments = [
    { title: '5, Bessel', text: example('bessel'), first: 4000, by: 1000, row: '9.1 10.0 10.7 11.4 11.9 12.4' },
    {
      title: '6, forced spring',
      text: example('forced-spring'),
      time: '10 pi',
      truth: 1,
      first: 3000,
      by: 600,
      row: '8.8 9.8 10.7 11.4 12.2 12.8',
    },
    {
      title: '7, Duffing',
      text: problem('forced-duffing'),
      limit: REFERENCE,
      first: 1000,
      by: 1000,
      row: '5.7 8.2 9.6 10.5 10.9 11.1',
    },
    {
      title: '8, wave',
      text: problem('coarse-wave'),
      at: 8,
      limit: NO_ZERO,
      first: 1080,
      by: 540,
      row: '6.6 9.4 11.3 12.4 13.6 14.4',
    },
  ];
  const rows = experiments.map(({ title, text, time, truth = 0, at = 0, limit = ROUNDING, first, by, row }) => [
    title,
    `${first} by ${by}`,
    ...printed(row).map((published, column) => {
      const steps = String(Math.floor((first + column * by) / STAGES));
      const { end } = solved(text, { method: 'tshm8', time, steps }, { endOnly: true }).run;
      const why = Number(published) > limit.digits ? limit.why : undefined;
      return figure(published, -Math.log10(Math.abs(end.state[at] - truth)), why);
    }),
  ]);
  return {
    title: 'Tables 5 to 8: correct digits',
    method:
      '−log₁₀ of the error of `tshm8` at the end time, with one step for every nine evaluations. Table 7 is read one column to the left of its printed heading.',
    head: ['Table', 'Evaluations from', '1st', '2nd', '3rd', '4th', '5th', '6th'],
    rows,
  };
}

export const tsitouras: Part = { heading: 'Tsitouras', tables: () => [digits()] };
