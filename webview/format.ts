import { LETTERS } from '../src/language/syntax/letters';
import type { Estimate } from '../src/views/types';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const COUNTS = new Intl.NumberFormat('en-US');

function raised(digits: string): string {
  return [...digits].map((digit) => SUPERSCRIPTS[Number(digit)]).join('');
}

export function powerOfTen(exponent: number): string {
  return exponent === 0 ? '1' : `10${exponent < 0 ? '⁻' : ''}${raised(String(Math.abs(exponent)))}`;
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

/** For a narrow box, which would cut 1000000 short: as it can be typed, with an exponent if that saves room. */
export function formatEditable(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const [plain, scaled] = [String(rounded), rounded.toExponential().replace('+', '')];
  return plain.length > 5 && scaled.length < plain.length ? scaled : plain;
}

export function formatCount(count: number, noun: string, plural = `${noun}s`): string {
  return `${COUNTS.format(count)} ${count === 1 ? noun : plural}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds, 2)} ms` : `${formatNumber(seconds)} s`;
}

/** A sentence with its 1e-9 and 2.5e-9 as a paper prints them. */
export function withPowers(sentence: string): string {
  return sentence.replace(
    /\b(\d(?:\.\d+)?)e(-?\d+)\b/g,
    (_, digits: string, exponent: string) => (digits === '1' ? '' : `${digits}×`) + powerOfTen(Number(exponent)),
  );
}

/** Also powers, signs, primes and Greek letters. */
export function typeset(formula: string): string {
  return withPowers(formula)
    .replace(/\^(\d+)/g, (_, digits: string) => raised(digits))
    .replace(/(^|[\s(])-/g, '$1−')
    .replace(/\bomega\b/g, 'ω')
    .replace(/\beps\b/g, 'ε')
    .replaceAll("''", '″')
    .replaceAll("'", '′');
}

export function formatComplex([real, imaginary]: readonly number[]): string {
  return (
    formatNumber(real, 6) + (imaginary ? ` ${imaginary < 0 ? '−' : '+'} ${formatNumber(Math.abs(imaginary), 6)} i` : '')
  );
}

export function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

/** Digits as a subscript. */
export function lowered(digits: string): string {
  return [...digits].map((digit) => String.fromCharCode(0x2080 + Number(digit))).join('');
}

/** theta1' as θ₁′. A name that only begins like a letter stays as it is. */
export function typesetNames(text: string): string {
  return text
    .replace(/(?<![\p{L}\d_])([A-Za-z]+|[Α-ω])(?:_?(\d+))?(?![\p{L}\d_])/gu, (all, name: string, index = '') => {
      const letter = /[Α-ω]/.test(name) ? name : LETTERS.get(name);
      return letter ? letter + lowered(index) : all;
    })
    .replace(/\^(\d+)(?![.\d])/g, (_, digits: string) => raised(digits))
    .replace(/''/g, '″')
    .replace(/'(?![a-z]\b)/g, '′');
}

/** More digits than this are for the command line. */
const MOST_DIGITS = 8;

/** The digits of a value of which the last is off by less than one, given its error. None may be left. */
export function trustedDigits({ value, error }: Estimate): number {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.ceil(Math.log10(2 * error)) + 1;
  return digits > 0 ? Math.min(MOST_DIGITS, digits) : 0;
}

/** To the digits that can be trusted, which may all be zeros. */
export function formatEstimate(estimate: Estimate, most = MOST_DIGITS): string {
  const digits = Math.min(most, trustedDigits(estimate));
  return digits > 0 ? formatNumber(estimate.value, digits) : '0';
}
