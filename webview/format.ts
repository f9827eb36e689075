const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const COUNTS = new Intl.NumberFormat('en-US');

export function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]).join('');
  return exponent === 0 ? '1' : `10${exponent < 0 ? '⁻' : ''}${digits}`;
}

/** As a paper prints it: 0.05, −12, 3.1×10⁻⁹. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return 'not finite';
  const sign = value < 0 ? '−' : '';
  const rounded = Number(Math.abs(value).toPrecision(digits));
  if (rounded === 0 || (rounded >= 1e-3 && rounded < 1e6)) return sign + String(rounded);
  const [mantissa, exponent] = rounded.toExponential().split('e');
  return sign + (mantissa === '1' ? '' : `${mantissa}×`) + powerOfTen(Number(exponent));
}

export function formatCount(count: number, noun: string): string {
  return `${COUNTS.format(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds, 2)} ms` : `${formatNumber(seconds)} s`;
}
