import { describeBrackets, HAS_COMMA, HAS_FOR, isSymbol } from '../../language/syntax/layout';
import { scan, type Token } from '../../language/syntax/lexer';
import { choicesFor } from '../choices';
import { closes, endsValue, opens, type Phrase } from '../phrases';
import { keywordsIn } from '../words';

/** What goes between two tokens of a line. `either` is one space if there was any, and `same` is as many as before. */
export type Spacing = 'none' | 'space' | 'either' | 'same';

/** The inside of a pair of brackets, or the statement itself. */
interface Frame {
  /** A literal of several lines, whose author has lined up the columns. */
  readonly isTable: boolean;
  /** Sums stay as they are: in `[1 -2]` and `gauss-lobatto` that has a meaning, and `u[i-1]` is good style. */
  readonly isCompact: boolean;
  /** In the ranges of a `for`, where `1..N-1` is good style too. */
  inRanges: boolean;
}

const ALWAYS_SPACED = new Set('== != < <= > >= for in and or not'.split(' '));

/** For each token that opens a bracket, whether a line ends before the bracket does. */
function spansLines(tokens: readonly Token[]): Set<Token> {
  const found = new Set<Token>();
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.gap === 'line') open.forEach((opener) => found.add(opener));
    if (opens(token)) open.push(token);
    else if (closes(token)) open.pop();
  }
  return found;
}

/** `2. ^` must not become `2.^`. */
function stayApart(left: Token, right: Token): boolean {
  const joined = left.text + right.text;
  return !joined.includes('.') || scan(joined, 0, joined.length).tokens[0].end === left.text.length;
}

/** The spacing before each token of a statement that has no syntax error. A space between factors is never changed. */
export function spacingOf({ tokens, setting }: Phrase): Spacing[] {
  const facts = describeBrackets(tokens);
  const long = spansLines(tokens);
  const takesIds = choicesFor(setting).length > 0;
  const keywords = new Set(keywordsIn(setting).map(({ name }) => name));
  const frames: Frame[] = [{ isTable: false, isCompact: takesIds, inRanges: false }];

  const followsValue = (at: number): boolean =>
    endsValue(tokens[at - 1]) && (frames.length > 1 || !keywords.has(tokens[at - 1].text));
  const isClauseIf = (at: number): boolean => isSymbol(tokens[at], 'if') && !isSymbol(tokens[at + 1], '(');
  const isSign = (at: number): boolean => isSymbol(tokens[at], '+') || isSymbol(tokens[at], '-');

  /** What an operator wants on both of its sides. */
  const around = (at: number, { isCompact, inRanges }: Frame): Spacing | undefined => {
    const { kind, text } = tokens[at];
    if (kind !== 'symbol') return undefined;
    if (text === '^') return 'none';
    if (text === '=') return frames.length === 1 ? 'space' : takesIds ? 'none' : undefined;
    if (text === '..') return inRanges ? undefined : 'space';
    if (isSign(at)) return followsValue(at) && !isCompact && !inRanges ? 'space' : undefined;
    return ALWAYS_SPACED.has(text) || isClauseIf(at) ? 'space' : undefined;
  };
  const before = (at: number, frame: Frame): Spacing => {
    const [left, right] = [tokens[at - 1], tokens[at]];
    const isPunctuation = (token: Token): boolean => token.kind === 'symbol' && ',;:'.includes(token.text);
    if (frame.isTable) return 'same';
    if (opens(left) || closes(right) || isPunctuation(right)) return 'none';
    if (isPunctuation(left)) return 'space';
    if (isSign(at - 1) && !followsValue(at - 1)) return 'none';
    return around(at - 1, frame) ?? around(at, frame) ?? 'either';
  };
  const frameFrom = (at: number, outer: Frame): Frame => {
    const isSquare = tokens[at].text === '[';
    const isIndex = isSquare && tokens[at].gap === 'none' && followsValue(at) && tokens[at - 1].kind !== 'number';
    const isSpacedLiteral = isSquare && !(facts[at] & (HAS_COMMA | HAS_FOR));
    return {
      isTable: outer.isTable || (isSquare && !(facts[at] & HAS_FOR) && long.has(tokens[at])),
      isCompact: outer.isCompact || outer.inRanges || isIndex || isSpacedLiteral || isSymbol(tokens[at - 1], '^'),
      inRanges: false,
    };
  };

  return tokens.map((token, at) => {
    const frame = frames.at(-1)!;
    const spacing = at === 0 ? 'none' : before(at, frame);
    if (opens(token)) frames.push(frameFrom(at, frame));
    else if (closes(token) && frames.length > 1) frames.pop();
    else if (isSymbol(token, 'for') || isClauseIf(at)) frame.inRanges = token.text === 'for';
    return spacing === 'none' && at > 0 && token.gap !== 'none' && !stayApart(tokens[at - 1], token)
      ? 'space'
      : spacing;
  });
}
