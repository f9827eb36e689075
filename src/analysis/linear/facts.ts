import { brief } from '../../text/numbers';
import { formatTerm } from './formulas';
import { type Interval, intervalsOf, realLimitOf } from './intervals';
import type { LeadingTerm } from './leading-terms';
import type { Tested } from './tested';

export interface Fact {
  readonly label: string;
  readonly text: string;
}

/** What is known of a method on the test equations, with no picture. */
export interface LinearFacts {
  readonly dispersion?: LeadingTerm & { readonly formula: string };
  readonly dissipation?: LeadingTerm & { readonly formula: string };
  readonly zeroDissipative: boolean;
  readonly intervals: readonly Interval[];
  /** Of a first-order method: the left end of its real interval of stability. */
  readonly realLimit?: number;
  readonly facts: readonly Fact[];
  /** What their letters mean. */
  readonly legend: string;
}

function describeIntervals(intervals: readonly Interval[]): string {
  const each = intervals.map(({ from, to }) => `(${brief(from, 5)}, ${to === undefined ? '∞' : brief(to, 5)})`);
  return each.length === 0 ? 'no H > 0' : `H in ${[...each.slice(0, 4), ...(each.length > 4 ? ['…'] : [])].join(', ')}`;
}

export function describeTerms({ leadingTerms, isConservative }: Tested): Record<'dispersion' | 'dissipation', string> {
  const describe = (term?: LeadingTerm): string =>
    term ? formatTerm(term) : leadingTerms ? 'below rounding' : 'has no expansion in H';
  return {
    dispersion: describe(leadingTerms?.dispersion),
    dissipation: isConservative ? 'none' : describe(leadingTerms?.dissipation),
  };
}

export function linearFacts(tested: Tested): LinearFacts {
  const { method, leadingTerms, isConservative, seesV } = tested;
  const [dispersion, dissipation] = [
    leadingTerms?.dispersion,
    isConservative ? undefined : leadingTerms?.dissipation,
  ].map((term) => term && { ...term, formula: formatTerm(term) });
  const intervals = intervalsOf(tested);
  const realLimit = method.form === 'first-order' ? realLimitOf(tested) : undefined;
  const terms = describeTerms(tested);
  const limit = !seesV ? '' : method.fitted ? ', unfitted' : ', with M = 0';
  const facts = [
    { label: 'Dispersion', text: terms.dispersion },
    { label: 'Dissipation', text: terms.dissipation },
    {
      label: isConservative ? 'Periodic for' : 'Stable for',
      text:
        describeIntervals(intervals) + (method.procedure?.kind === 'taylor' ? ', in a step of 1 from t = 1' : limit),
    },
  ];
  if (realLimit !== undefined) {
    facts.push({ label: 'Real interval', text: `(${realLimit > -Infinity ? brief(realLimit, 5) : '-∞'}, 0)` });
  }
  const legend = seesV
    ? `On q'' + omega^2 q = -eps q${method.fitted ? ', fitted to omega' : ''}: H^2 = h^2 (omega^2 + eps) and r = eps/(omega^2 + eps).`
    : "On q'' = -omega^2 q: H = h omega.";
  return { legend, dispersion, dissipation, zeroDissipative: isConservative, intervals, realLimit, facts };
}
