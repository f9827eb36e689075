import { example, solved } from '../product';
import { figure, type Part, type Table } from '../table';

/** The time between the first two crossings, by `auto`. */
function periodOf(name: string, section: string, changed: (text: string) => string = (text) => text): number {
  const text = `${changed(example(name))}\nsection: ${section} rising`;
  const [first, second] = solved(text, { method: 'auto', tolerance: '1e-14', time: '20' }).run.crossings!;
  return second.t - first.t;
}

function table(): Table {
  const fromTwos = (text: string): string => text.replace(/^([pq]\(0\)) = .*/gm, '$1 = ln(2)');
  return {
    title: 'Calvo and others; Ehigie and others',
    method:
      'The time between two crossings of a `section:`, by `auto` at the tolerance 1e-14. The published periods are rounded to 12 decimals.',
    head: ['Problem', 'Period'],
    rows: [
      ['Rigid body', figure('7.450563209331', periodOf('rigid-body', 'x = 0'))],
      ['Lotka-Volterra from p = q = ln 2', figure('4.614870519451', periodOf('lotka-volterra', 'p = 0', fromTwos))],
    ],
  };
}

export const periods: Part = { heading: 'Periods', tables: () => [table()] };
