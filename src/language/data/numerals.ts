// Numbers as people save them.

const NUMERAL = /^[-+−]?(?:\d[\d.,'’\s]*|[.,]\d+)(?:[eEdD][-+−]?\d+)?$/;

export function isNumeral(cell: string): boolean {
  return NUMERAL.test(cell);
}

export type DecimalMark = '.' | ',';

/** The decimal mark that a numeral shows, or `either` if its one mark could as well part thousands. */
export function markIn(numeral: string): DecimalMark | 'either' | undefined {
  const marks = numeral.match(/[.,]/g) as DecimalMark[] | null;
  if (!marks || !isNumeral(numeral)) return undefined;
  const last = marks.at(-1)!;
  if (marks.length > 1) return marks[0] !== last ? last : last === '.' ? ',' : '.';
  return /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/.test(numeral) ? 'either' : last;
}

const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};

/** NaN if it is no number with this decimal mark. */
export function numeralValue(numeral: string, mark: DecimalMark): number {
  if (!isNumeral(numeral)) return NaN;
  const plain = numeral.replaceAll('−', '-').replace(/[dD]/, 'e');
  const separator = GROUPED[mark].exec(plain)?.[1];
  const digits = separator ? plain.replaceAll(separator, '') : plain;
  return mark === '.' ? Number(digits) : digits.includes('.') ? NaN : Number(digits.replace(',', '.'));
}
