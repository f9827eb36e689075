import { problem, solved } from '../product';
import { figure, type Part, type Table } from '../table';

function eigenvalues(): Table {
  const wells = [
    { name: 'x²/2 on −8 .. 8', set: { steep: 0, wall: 8 }, levels: ['5.5', '20.5'] },
    { name: '(x² + x⁴ + x⁶)/2 on −5 .. 5', set: { steep: 1, wall: 5 }, levels: ['54.2225', '145.0317'] },
  ];
  const rows = wells.flatMap(({ name, set, levels }) =>
    levels.map((level) => {
      const { value } = solved(problem('well'), { set: { ...set, near: Number(level) } }).findings.shot!;
      return [name, { ...figure(level, value), ours: value.toFixed(7) }];
    }),
  );
  return {
    title: 'Section 2.4.1: eigenvalues of the Schrödinger equation',
    method: 'Found by `shoot:`. The value 20.5 belongs to the whole line; the walls raise it a little.',
    head: ['Potential', 'Eigenvalue'],
    rows,
  };
}

export const book: Part = { heading: 'Wu, Liu and Shi', tables: () => [eigenvalues()] };
