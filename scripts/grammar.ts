import { LETTERS } from '../src/language/syntax/letters';
import { NUMBER } from '../src/language/syntax/lexer';
import { CONSTANTS, FUNCTIONS, KEYWORDS, METHOD_BUILDERS, SETTINGS } from '../src/language/vocabulary';

const LETTER = String.raw`[\p{L}_]`;
const NAME_PART = String.raw`[\p{L}\p{M}\d_]`;
const NAME = `${LETTER}${NAME_PART}*`;
const METHOD_ID = String.raw`(?<![=\w])[A-Za-z][A-Za-z\d-]*(?![\w-]|\s*=)`;
const PRIMES = `['′″’”"]+`;

const anyOf = (entries: readonly { readonly name: string }[]): string => entries.map(({ name }) => name).join('|');
/** A digit may stand before a word, as in `2pi`. */
const word = (alternatives: string): string => `(?<!${LETTER})(?:${alternatives})(?!${NAME_PART})`;
const scope = (name: string): { name: string } => ({ name: `${name}.oscilla` });
const rule = (name: string, match: string): object => ({ ...scope(name), match });
const settingHead = (names: string): string => String.raw`(?i)^\s*(${names})\s*(:)`;
const HEAD = { 1: scope('keyword.other.setting'), 2: scope('punctuation.separator.key-value') };

/** A setting's line, in which these patterns come before those of an expression. */
function line(names: string, ...patterns: object[]): object {
  return {
    begin: settingHead(names),
    beginCaptures: HEAD,
    end: '$',
    patterns: [...patterns, { include: '#expression' }],
  };
}

/** The keywords of one setting, or without one the reserved words. */
function keywordsOf(setting: string | undefined): object[] {
  return KEYWORDS.filter(({ settings }) => (setting ? settings?.includes(setting) : !settings)).map(({ name }) =>
    rule('keyword.control', word(name)),
  );
}

/** The TextMate grammar, from the parser's own word lists. */
export function grammar(): object {
  return {
    scopeName: 'source.oscilla',
    patterns: [
      {
        match: String.raw`${settingHead('title')}(.*?)(?=\s(?:#|%|//)(?:\s|$)|$)`,
        captures: { ...HEAD, 3: scope('string.unquoted.title') },
      },
      line('figure', rule('string.quoted', '"[^"]*"')),
      line(
        'method|compare|iteration|phi|corrector',
        { include: '#arguments' },
        rule('entity.name.type.method', METHOD_ID),
      ),
      ...SETTINGS.map(({ name }) => line(name, ...keywordsOf(name))),
      { include: '#expression' },
    ],
    repository: {
      arguments: {
        begin: String.raw`\(`,
        end: String.raw`\)|$`,
        patterns: [{ include: '#arguments' }, { include: '#expression' }],
      },
      expression: {
        patterns: [
          rule('comment.line', '(?:#|%|//).*'),
          rule('comment.block', String.raw`\(\*.*?\*\)`),
          rule('comment.line', String.raw`\.\.\.(?=\s*(?:%|$))`),
          rule('variable.other', String.raw`\\\[[A-Z][A-Za-z]+\]`),
          rule('keyword.control', String.raw`${word('else')}|^\s*where(?=\s+${LETTER})`),
          rule('string.quoted', String.raw`(?<=load\(|load\( )(?:"[^"]*"|'[^']*')`),
          rule(
            'keyword.operator.derivative',
            String.raw`\\d+ot(?![A-Za-z])|\\partial|∂|(?<!${LETTER})d(?=[^\s/]{0,12}/d${LETTER})|(?<=/)d(?=${LETTER})`,
          ),
          rule('variable.other', String.raw`\\(?:var)?(?:${[...LETTERS.keys()].join('|')})(?![A-Za-z])`),
          rule('support.function.tex', String.raw`\\(?:[A-Za-z]+|.)`),
          ...keywordsOf(undefined),
          rule('support.function', String.raw`(?i)${word(anyOf([...FUNCTIONS, ...METHOD_BUILDERS]))}(?=\()`),
          rule('support.function', String.raw`${word('(?:sin|cos|tan)h?|ln|log|exp')}(?=\^|\s+[\p{L}\d\\])`),
          rule('constant.language', word(`${anyOf(CONSTANTS)}|π`)),
          rule('variable.other', NAME),
          rule('keyword.operator.range', String.raw`\.\.`),
          rule('constant.numeric', NUMBER.source),
          rule('keyword.operator.derivative', PRIMES),
          rule('keyword.operator', '[-+*/^=<>!√×·−|~∈°@]|&&'),
        ],
      },
    },
  };
}
