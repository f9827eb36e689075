import { rowSumNorm, type SparseMatrix } from '../numerics/sparse';
import { eigenvaluesOf } from '../solve/linear/eigenvalues';
import { type Structure, structureOf } from '../solve/linear/structure';
import { brief, grouped } from '../text/numbers';
import { listed } from '../text/words';
import { paragraphs } from './markdown';

/** The most rows for which the eigenvalues are found in a moment. */
const MOST_ROWS: Record<Structure['kind'], number> = {
  zero: 0,
  diagonal: 1e6,
  circulant: 1e5,
  tridiagonal: 1e5,
  symmetric: 200,
  symmetrizable: 200,
  general: 200,
};
const MOST_LISTED = 6;

/** Nothing if they would take long, or if some are complex or in doubt. */
function realEigenvalues(matrix: SparseMatrix, { kind }: Structure, norm: number): readonly number[] | undefined {
  const eigenvalues = matrix.size > MOST_ROWS[kind] ? undefined : eigenvaluesOf(matrix);
  if (!eigenvalues || kind === 'diagonal') return eigenvalues;
  if (kind !== 'general') return eigenvalues.map((value) => (Math.abs(value) < 8 * Number.EPSILON * norm ? 0 : value));
  // Rounding moves a defective eigenvalue by a root of the precision, so a small one may be all error.
  const isSure = eigenvalues.every((value) => value === 0 || Math.abs(value) > 1e-4 * norm);
  return isSure && eigenvalues.length === matrix.size ? eigenvalues : undefined;
}

function listRoots(squares: readonly number[], one: string, many: string): string | undefined {
  const distinct = [...new Set(squares)].sort((a, b) => a - b);
  if (distinct.length === 0) return undefined;
  const root = (square: number): string => brief(Math.sqrt(square), 4);
  const roots = new Set<string>();
  for (const square of distinct) {
    if (roots.add(root(square)).size > MOST_LISTED) {
      return `${many}: ${[...roots].slice(0, 3).join(', ')}, …, ${root(distinct.at(-1)!)}`;
    }
  }
  return `${roots.size === 1 ? one : many}: ${listed([...roots])}`;
}

/** The structure and the frequencies of the problem's M, in Markdown. */
export function describeMatrix(matrix: SparseMatrix): string {
  const structure = structureOf(matrix);
  const form = "In the form `q'' + M q = f`";
  if (structure.kind === 'zero') return `${form}, M is zero.`;
  const size = grouped(matrix.size);
  const what = matrix.size === 1 ? brief(matrix.values[0]) : `${size} × ${size} and ${structure.description}`;
  const norm = rowSumNorm(matrix);
  const eigenvalues = realEigenvalues(matrix, structure, norm);
  const frequencies = eigenvalues?.filter((value) => value >= 0) ?? [];
  const growths = eigenvalues?.filter((value) => value < 0).map(Math.abs) ?? [];
  return paragraphs(
    `${form}, M is ${what}.`,
    // The margin keeps the bound true when it is rounded.
    !eigenvalues && `No frequency is above ${brief(1.005 * Math.sqrt(norm), 3)}.`,
    listRoots(frequencies, 'Frequency', 'Frequencies'),
    listRoots(growths, 'Rate of growth, from a negative eigenvalue', 'Rates of growth, from negative eigenvalues'),
  );
}
