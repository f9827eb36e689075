/** A published figure beside ours. */
export interface Figure {
  readonly published: string;
  readonly ours: string;
  readonly agrees: boolean;
  /** Why they differ, where that is known. */
  readonly why?: string;
}

export type Cell = string | Figure;

export interface Table {
  readonly title: string;
  /** What the figures are, and how they were obtained. */
  readonly method: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Part {
  readonly heading: string;
  readonly tables: () => Table[];
}

/** Papers round or truncate, so a figure agrees if it is within one unit of the last printed digit. */
export function figure(published: string, value: number, why?: string): Figure {
  const [mantissa, exponent] = published.split('e');
  const decimals = mantissa.split('.')[1]?.length ?? 0;
  const agrees = Math.abs(value - Number(published)) < 10 ** (Number(exponent ?? 0) - decimals);
  const ours = exponent ? value.toExponential(decimals + 1) : value.toFixed(decimals + 1);
  return { published, ours: ours.replace(/^-(?=[0.]+$)/, ''), agrees, why };
}

/** For counts and words, which agree only if they are the same. */
export function exactly(published: string, value: number | string, why?: string): Figure {
  return { published, ours: String(value), agrees: published === String(value), why };
}

/** A row of a paper's table, written with spaces between its figures. */
export function printed(row: string): string[] {
  return row.trim().split(/\s+/);
}

export function figuresOf(tables: readonly Table[]): Figure[] {
  return tables.flatMap(({ rows }) => rows.flat()).filter((cell) => typeof cell !== 'string');
}

export function unexplained(tables: readonly Table[]): Figure[] {
  return figuresOf(tables).filter(({ agrees, why }) => !agrees && !why);
}

export function markdownOf(table: Table): string {
  const reasonOf = ({ why }: Figure): string => why ?? 'This difference is unexplained.';
  const differing = figuresOf([table]).filter(({ agrees }) => !agrees);
  const reasons = [...new Set(differing.map(reasonOf))];
  const textOf = (cell: Cell): string => {
    if (typeof cell === 'string') return cell;
    const pair = `${cell.published} / ${cell.ours}`;
    return cell.agrees ? pair : `**${pair}** (${reasons.indexOf(reasonOf(cell)) + 1})`;
  };
  const lines = [table.head, table.head.map(() => '-'), ...table.rows].map(
    (row) => `| ${row.map(textOf).join(' | ')} |`,
  );
  const notes = reasons.map((reason, at) => `${at + 1}. ${reason}`);
  return [`#### ${table.title}`, table.method, lines.join('\n'), notes.join('\n')].join('\n\n');
}
