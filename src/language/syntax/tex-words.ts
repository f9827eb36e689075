// The commands of TeX that a formula may hold.

import { TRANSPOSED } from './letters';

function commands(names: string): ReadonlySet<string> {
  return new Set(names.split(/\s+/).map((name) => `\\${name}`));
}

function table(entries: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(entries).map(([name, text]) => [`\\${name}`, text]));
}

export const SPACES = new Set([...commands(', ; : > ! thinspace enspace'), '\\ ', '\\\t']);
export const WIDE_SPACES = commands('quad qquad');
export const LAYOUT = new Set([...commands('displaystyle textstyle nonumber notag limits [ ] ( ) rm bf'), '$']);
/** Layout that has an argument. */
export const LABELS = commands('label tag hspace phantom');
export const SIZES = commands('left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr');
export const FONTS = commands('mathrm mathit mathbf mathsf mathcal boldsymbol bm vec operatorname text textrm mbox');
export const FRACTIONS = commands('frac dfrac tfrac cfrac');

/** The primes that each stands for. */
export const DOTS = table({ dot: "'", ddot: "''", dddot: "'''", ddddot: "''''" });
/** The combining mark that each adds to a name. */
export const ACCENTS = table({ hat: '̂', tilde: '̃', bar: '̄', overline: '̄' });

export const SIGNS = table({
  cdot: '·',
  times: '×',
  ast: '*',
  div: '/',
  le: '<=',
  leq: '<=',
  leqslant: '<=',
  ge: '>=',
  geq: '>=',
  geqslant: '>=',
  lt: '<',
  gt: '>',
  ne: '!=',
  neq: '!=',
  in: 'in',
  equiv: '=',
  coloneqq: '=',
  degree: '°',
  vert: '|',
  lvert: '|',
  rvert: '|',
  '|': '||',
  Vert: '||',
  lVert: '||',
  rVert: '||',
  '{': '(',
  '}': ')',
});

/** Any other command is the name that it spells, as `\omega` and `\sin` are. */
export const RESPELLED = table({
  varepsilon: 'epsilon',
  vartheta: 'theta',
  varphi: 'phi',
  varrho: 'rho',
  varkappa: 'kappa',
  ell: 'l',
  partial: '∂',
  top: TRANSPOSED,
  intercal: TRANSPOSED,
  nabla: 'grad',
});

export const MATRIX = /^\\begin\{[pbB]?matrix\*?\}$/;
/** These have the layout of their columns as an argument. */
export const WITH_COLUMNS = /^\\begin\{(array|alignat|alignedat)\*?\}$/;
/** In `\text`, these part two statements. */
export const CONNECTIVES = new Set(['with', 'where', 'and']);
/** The font of units, and of the constants e and i. */
export const UPRIGHT = /\\(?:mathrm|text|textrm|rm)\b/;
