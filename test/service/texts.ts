import fc from 'fast-check';
import { FIRST_ATTEMPTS } from '../language/first-attempts';
import { SPELLINGS } from '../language/spellings';
import { TEXTBOOK } from '../language/textbook';
import { filesIn } from './helpers';

export const SAMPLES = [
  ...['examples', 'test/cases', 'test/cases/race', 'test/cases/notation', 'test/cases/physics'].flatMap(filesIn),
  ...[...SPELLINGS, ...FIRST_ATTEMPTS].map(([written]) => written),
  ...Object.values(TEXTBOOK).map(([text]) => text),
];

const oneOf = (words: string) => fc.constantFrom(...words.split(' '));
const blank = fc.constantFrom('', '', '', ' ', ' ', '   ', '\t', '\u00a0');
const lineEnd = fc.constantFrom('\n', '\n', '\r\n', '\n\n\n', '\n    ', '  # note\n', '% 2\n', '\n  // why\n');

const fragment = fc.oneof(
  oneOf("( ) [ ] , ; : = + - * / ^ .^ .. . < == ' ″ ² √ π # % // 2 2. .5 1e 0 q t e i M a sin if for in not by"),
  oneOf('title: method: compare: plot: sweep: stop: tfc( k= __proto__ constructor 😀 \r'),
  oneOf(
    String.raw`{ } | || ∂ ° ~ ∈ $ & \\ _ d dt ẋ kg \frac \dot \sum \left \right \sqrt \quad \begin{pmatrix} \end{align} load("`,
  ),
  oneOf(String.raw`\ ... (* *) @ -> && ½ else where \over \[Mu] .diff( y0 dydt`),
  blank,
  lineEnd,
);

export const mutated = fc
  .tuple(fc.constantFrom(...SAMPLES), fc.array(fc.tuple(fc.nat(), fc.nat(3), fragment), { minLength: 1, maxLength: 6 }))
  .map(([sample, changes]) =>
    changes.reduce((text, [place, removed, added]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + added + text.slice(at + removed);
    }, sample),
  );

/** The parts in order, with any blanks between them. */
const loosely = (...parts) =>
  fc
    .tuple(...parts.flatMap((part) => [typeof part === 'string' ? fc.constant(part) : part, blank]))
    .map((pieces) => pieces.join(''));

const { formula } = fc.letrec((tie) => {
  const inner = tie('formula');
  return {
    formula: fc.oneof(
      { maxDepth: 3, depthSize: 'medium' },
      oneOf("a b ab q q' v v[1] t pi 2 2. .5 1e-3 2a a² q(t) q(0)"),
      loosely(inner, oneOf('+ - + - * / ^ .* .^ < == −'), fc.oneof(blank, blank, lineEnd), inner),
      loosely(oneOf('- + √'), inner),
      loosely(oneOf('a q 2 v'), inner),
      loosely(fc.constantFrom('', 'sin', 'a', 'q', 'f'), '(', inner, ')'),
      loosely('[', inner, fc.oneof(fc.constantFrom(',', ';', ' ', ' -', ' +'), lineEnd), inner, ']'),
      loosely('v[', inner, ']'),
      loosely('if(', inner, ',', inner, ',', inner, ')'),
      loosely('sum(', inner, ' for j in ', inner, '..', inner, ')'),
    ),
  };
});

/** Nearly all of these are accepted, so that there are numbers to compare. */
const { constant } = fc.letrec((tie) => {
  const inner = tie('constant');
  return {
    constant: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      oneOf('a b (ab) v[1] pi 2 .5 1e-3 (2a)'),
      loosely(inner, oneOf('+ - * < −'), inner),
      loosely(oneOf('- +'), inner),
      loosely(oneOf('sin f a'), '(', inner, ')', fc.constantFrom('', '^2', '^ 2')),
      loosely('norm([', '(', inner, ')', fc.constantFrom(',', ';', ' -', '-', ' +', '\n'), 'b', '])'),
    ),
  };
});

const statement = fc.oneof(
  {
    weight: 6,
    arbitrary: loosely(
      blank,
      fc.nat(999).map((n) => `k${n}`),
      '=',
      constant,
    ),
  },
  loosely(
    blank,
    fc.nat(999).map((n) => `c${n}`),
    '=',
    formula,
  ),
  loosely(
    fc.nat(999).map((n) => `w${n}[i]`),
    '=',
    formula,
    ' for i in 1',
    '..',
    oneOf('2 b+1'),
  ),
  loosely('plot', ':', formula, fc.constantFrom('', ' against -q')),
  loosely('compare', ':', 'tfc', '(', 'k', '=', formula, ')', ',', 'gauss'),
  loosely(oneOf('stop: section: invariant:'), 'q', '=', formula),
  loosely('sweep: a in ', formula, '..', formula, ' by ', formula),
);

const PRELUDE = "a = 3\nb = 2\nv = [1, 2]\nf(x) = x\nq'' = -q\nq(0) = 1\nq'(0) = 0\ntime: 1\n";

export const generated = fc
  .array(fc.tuple(statement, lineEnd), { minLength: 1, maxLength: 3 })
  .map((lines) => PRELUDE + lines.flat().join(''));

const padding = fc.nat(5).map((count) => ' '.repeat(count));
const padded = (...choices: string[]) => fc.tuple(padding, fc.constantFrom(...choices)).map((parts) => parts.join(''));

/** Short lines with random padding, so that their parts often fall in one column. */
export const columns = fc
  .array(
    fc.tuple(
      padded('a', 'x[i]', ''),
      padded('=1', '= 1+i', '=(1+\n    2)', '=[1\n   2]', '=\n 1', ''),
      padded('for i in 1..2', '\tfor i in 1..2', ''),
      padded('# note', '% note', ''),
    ),
    { maxLength: 6 },
  )
  .map((lines) => lines.map((parts) => parts.join('')).join('\n'));

export const soup = fc.oneof(
  fc.array(fragment, { maxLength: 25, size: 'max' }).map((parts) => parts.join('')),
  fc.string({ unit: 'binary' }),
);
