import type { Range } from '../diagnostic';
import { namedCharacter } from './letters';

export interface Token extends Range {
  /** A `word` is a title or a method id, and a `command` is TeX's. Reserved words are symbols. */
  readonly kind:
    'number' | 'name' | 'symbol' | 'prime' | 'superscript' | 'word' | 'quoted' | 'command' | 'invalid' | 'end';
  /** With pasted characters in their plain form. */
  readonly text: string;
  /** What stands between it and the last token. */
  readonly gap: 'none' | 'space' | 'line';
  /** Of a parenthesis that stands for a brace of TeX. It only groups, and never holds an argument. */
  readonly isBrace?: boolean;
}

/** Also `½`, Python's `50_000` and Mathematica's `1*^-3`. */
export const NUMBER =
  /\d*[¼-¾⅐-⅞]|(?:\d+(?:_\d{3}(?!\d)){0,9}(?:\.(?![.*/^])\d*|\.(?=\*\^))?|\.\d+)(?:(?:[eEdD]|\*\^)[+\-−]?\d+)?/y;
/** A leading π stands alone, and superscript letters are no part of a name. */
const NAME =
  /π(?![\d_₀-₉])|∂(?:_\p{L})?|[\p{Lu}\p{Ll}\p{Lt}\p{Lo}_][\p{Lu}\p{Ll}\p{Lt}\p{Lo}\p{M}\d_₀-₉ₐ-ₜᵢ-ᵥⱼ]{0,999}/uy;
const SYMBOL = /\.\.(?!\.)|\.[*/^]|\*\*|[=!<>:]=|->|&&|\|\|?|~(?!=)|[-+*/^()[\]{},;:=<>@√×·⋅∙−–∗÷≤≥≠⩽⩾∈≔°‖]/y;
const COMMAND = /\\(?:(?:begin|end)\s?\{[A-Za-z]{1,20}\*?\}|[A-Za-z]{1,99}|[^\r\n])|\$|&(?!&)/uy;
const NAMED_CHARACTER = /\\\[([A-Z][A-Za-z]{1,20})\](\d*)/y;
const QUOTED = /"[^"\r\n]*"|'[^'\r\n]*'|“[^”\r\n]*”/y;
/** What stands before a function or a constant in another language. */
const MODULE = /(?:np|numpy|[Mm]ath|sp|sympy|scipy|jnp|cmath)\.(?:linalg\.|special\.)?(?=[A-Za-z])/y;
const PRIME = /['′’‘″”“"‴]+/y;
const RAISED_ORDER = /⁽[¹²³⁴-⁹]⁾/y;
const SUPERSCRIPT = /⁻?(?:[⁰¹²³⁴-⁹]*[ᵃᵇᶜᵏᵐⁿʳˢᵗˣʸᶻᵀ]{1,9}|[⁰¹²³⁴-⁹]+)/y;
const BLANK = /[^\S\r\n]|[\u200b\u2060]/y;
const METHOD_ID = /[\p{L}\d_][\p{L}\d_\-−–]{0,999}/uy;
const REST_OF_LINE = /[^\r\n]*/y;
const FIGURE = /(?:"[^"\r\n]*"|[^#%/\r\n]|\/(?!\/))*/y;
/** Mathematica's comment, and the mark by which MATLAB and Python go on in the next line. */
const REMARK = /\(\*[^\r\n]{0,500}?\*\)/y;
const CONTINUATION = /(?:\.\.\.(?:[ \t]*%[^\r\n]*)?|\\)(?=[^\S\r\n]*(?:[\r\n]|$))/y;
const INVALID = /\.{3,}|~=|[^]/uy;

const PLAIN = new Map(Object.entries({ '**': '^', '−': '-', '–': '-', '∗': '*', '÷': '/', '⋅': '·', '∙': '·' }));
PLAIN.set('≤', '<=').set('≥', '>=').set('≠', '!=').set('⩽', '<=').set('⩾', '>=');
PLAIN.set('∈', 'in').set(':=', '=').set('≔', '=').set('‖', '||').set('->', '=').set('&&', 'and');
const RESERVED = new Set(['for', 'in', 'if', 'and', 'or', 'not']);
const TAKES_METHOD_IDS = new Set(['method', 'compare', 'iteration', 'phi', 'corrector']);

export function plainName(written: string): string {
  return written === 'π' ? 'pi' : /^\w*$/.test(written) ? written : written.normalize('NFKC');
}

function letterIn(written: string): string | undefined {
  const [word, digits] = written.slice(2).split(']');
  const letter = namedCharacter(word);
  return letter && plainName(letter + digits);
}

export interface Scan {
  readonly tokens: Token[];
  readonly comments: Range[];
}

/** Splits the text from `from` to `to`, where a line ends, into tokens. */
export function scan(text: string, from: number, to: number): Scan {
  const tokens: Token[] = [];
  const comments: Range[] = [];
  let at = from;
  let gap = 'line' as Token['gap'];
  let setting = '';
  let depth = 0;
  let goesOn = false;

  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
  };
  const push = (kind: Token['kind'], written: string, plain = written): void => {
    tokens.push({ kind, text: plain, gap, start: at, end: (at += written.length) });
    gap = 'none';
  };

  const symbol = (written: string): void => {
    const last = tokens.at(-1);
    if (written === ':' && last?.kind === 'name' && (last.gap === 'line' || /^[;,]$/.test(tokens.at(-2)!.text))) {
      [setting, depth] = [last.text.toLowerCase(), 0];
    }
    if (written === ';' && depth === 0) setting = '';
    if (written === '(' || written === '[') depth++;
    if (written === ')' || written === ']') depth--;
    const before =
      written === '||' && gap === 'none' ? /[^\r\n]*$/.exec(text.slice(Math.max(0, at - 200), at))![0] : '';
    // In |a - |b||, two bars close together.
    if (before.split('|').length > 2 && !before.includes('||')) push('symbol', '|');
    else push('symbol', written, PLAIN.get(written));
  };
  const next = (): void => {
    const last = tokens.at(-1)?.text;
    if (gap === 'line' && last !== ',' && depth <= 0) setting = '';
    const expectsId = setting !== '' && TAKES_METHOD_IDS.has(setting) && depth === 0 && (last === ':' || last === ',');
    let written: string | undefined;
    if (expectsId && (written = match(METHOD_ID))) push('word', written, written.replace(/[−–]/g, '-').toLowerCase());
    else if ((written = match(NUMBER))) push('number', written);
    else if ((written = match(SYMBOL))) symbol(written);
    else if ((written = match(MODULE))) {
      const start = at;
      at += written.length;
      written = match(NAME)!;
      push('name', written, written === 'E' ? 'e' : written);
      tokens.push({ ...tokens.pop()!, start });
    } else if ((written = match(NAMED_CHARACTER)) && letterIn(written)) push('name', written, letterIn(written));
    else if ((written = match(COMMAND))) push('command', written, written.replace(/\s\{/, '{'));
    else if (last === '(' && /^load$/i.test(tokens.at(-2)?.text ?? '') && (written = match(QUOTED))) {
      push('quoted', written, written.slice(1, -1));
    } else if ((written = match(NAME))) push(RESERVED.has(written) ? 'symbol' : 'name', written, plainName(written));
    else if ((written = match(PRIME))) push('prime', written, written.replace(/[″”“"]/g, "''").replace(/‴/g, "'''"));
    else if ((written = match(RAISED_ORDER))) push('prime', written, "'".repeat(Number(written[1].normalize('NFKC'))));
    else if ((written = match(SUPERSCRIPT))) push('superscript', written, written.normalize('NFKC'));
    else push('invalid', match(INVALID)!);
  };
  /** In a title, a comment needs a space on both sides of its mark, so that `50% damping` stays text. */
  const title = (): void => {
    const line = match(REST_OF_LINE)!;
    push('word', line.slice(0, /\s(?:#|%|\/\/)(?:\s|$)|$/.exec(line)!.index).trimEnd());
    setting = '';
  };

  /** A mark of a comment within a label is text. */
  const figure = (): void => {
    push('word', match(FIGURE)!.trimEnd());
    setting = '';
  };

  while (at < to) {
    const character = text[at];
    let remark: string | undefined;
    if (character === '\n' || character === '\r') {
      if (!goesOn) gap = 'line';
      goesOn = false;
      at += text.startsWith('\r\n', at) ? 2 : 1;
    } else if (character === ' ' || character === '\t' || ((character < ' ' || character > '~') && match(BLANK))) {
      if (gap === 'none') gap = 'space';
      at++;
    } else if (character === '#' || character === '%' || (character === '/' && text[at + 1] === '/')) {
      comments.push({ start: at, end: (at += match(REST_OF_LINE)!.length) });
    } else if (setting === 'title' && gap !== 'line') title();
    else if (setting === 'figure' && gap !== 'line') figure();
    else if ('(.\\'.includes(character) && (remark = match(REMARK) ?? match(CONTINUATION))) {
      comments.push({ start: at, end: (at += remark.length) });
      goesOn = character !== '(';
      if (gap === 'none') gap = 'space';
    } else next();
  }
  return { tokens, comments };
}

export function numberValue(text: string): number {
  if (/[¼-¾⅐-⅞]$/.test(text)) {
    const [above, below] = text.at(-1)!.normalize('NFKC').split('⁄').map(Number);
    return Number(text.slice(0, -1)) + above / below;
  }
  return Number(
    text
      .replace(/[dD]|\*\^/, 'e')
      .replace('−', '-')
      .replaceAll('_', ''),
  );
}
