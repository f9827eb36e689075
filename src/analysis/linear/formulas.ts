import { brief } from '../../text/numbers';
import type { LeadingTerm } from './leading-terms';

// Numbers as a paper prints them.

const MOST_DIGITS = 6;
const SMALL_PRIMES = [2, 3, 5, 7, 11];

function isSmooth(whole: number): boolean {
  let rest = whole;
  for (const prime of SMALL_PRIMES) while (rest % prime === 0) rest /= prime;
  return rest === 1;
}

/** The denominator of a fraction within the doubt, if it is too simple to be there by chance. */
function denominatorOf(value: number, doubt: number): number | undefined {
  let [before, denominator] = [0, 1];
  for (let rest = Math.abs(value) % 1; denominator ** 2 * doubt <= 5; rest = (1 / rest) % 1) {
    const miss = Math.abs(value - Math.round(value * denominator) / denominator);
    if (miss <= doubt) return isSmooth(denominator) ? denominator : undefined;
    [before, denominator] = [denominator, Math.floor(1 / rest) * denominator + before];
  }
  return undefined;
}

function leastCommonMultiple(a: number, b: number): number {
  let [x, y] = [a, b];
  while (y !== 0) [x, y] = [y, x % y];
  return (a / x) * b;
}

function power(base: string, exponent: number): string {
  return exponent === 0 ? '' : exponent === 1 ? base : `${base}^${exponent}`;
}

/** Such as `(-3 r + 5 r^2) H^5/1440`, as a file would write it. */
export function formatTerm({ power: exponent, polynomial, doubt }: LeadingTerm): string {
  const denominators = polynomial.map((value) => denominatorOf(value, doubt));
  const common = denominators.every(Boolean) ? (denominators as number[]).reduce(leastCommonMultiple) : undefined;
  const terms = polynomial.flatMap((value, degree) => {
    const size = Math.abs(value);
    const digits = Math.max(1, Math.min(MOST_DIGITS, Math.floor(Math.log10(size / doubt)) + 1));
    const number = common ? String(Math.round(size * common)) : brief(size, digits);
    const text = [number === '1' ? '' : number, power('r', degree)].filter(Boolean).join(' ');
    return value === 0 ? [] : { sign: value < 0 ? '-' : '+', text };
  });
  const sum = terms
    .map(({ sign, text }, at) => (at > 0 ? ` ${sign} ` : sign === '-' ? '-' : '') + (text || '1'))
    .join('');
  const factor = terms.length > 1 ? `(${sum}) ` : terms[0].text ? `${sum} ` : sum.slice(0, -1);
  return `${factor}${power('H', exponent)}${common && common > 1 ? `/${common}` : ''}`;
}

/** The right side of an order condition, which is a whole number or the reciprocal of one, or twice that. */
export function formatFraction(value: number): string {
  if (Number.isInteger(value)) return String(value + 0);
  const numerator = [1, 2].find((whole) => Math.abs(((whole / Math.abs(value) + 0.5) % 1) - 0.5) < 1e-4);
  return numerator ? `${Math.sign(value) * numerator}/${Math.round(numerator / Math.abs(value))}` : brief(value, 10);
}
