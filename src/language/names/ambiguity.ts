import { shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { insert, rewriteAs } from '../edits';
import { refuse } from '../refusal';
import type { Factor, Node, Power } from '../syntax/tree';
import { bare, baseOf, factorsOf, plainNumber, withoutSigns } from '../syntax/walk';
import { isFunction } from './scope';

/** A stretch of text, with parentheses round a part of it. */
export function enclosing(text: string, whole: Range, { start, end }: Range): string {
  return `${text.slice(whole.start, start)}(${text.slice(start, end)})${text.slice(end, whole.end)}`;
}

/** Refuses a stretch of text that has two readings. Each puts parentheses round a part of it. */
export function refuseReadings(text: string, whole: Range, first: Range, second: Range): never {
  const readings = [first, second].map((part) => enclosing(text, whole, part));
  const [written, a, b] = [text.slice(whole.start, whole.end), ...readings].map(shortened);
  const fixes = readings.map((reading) => rewriteAs(whole, reading));
  refuse('ambiguous-product', whole, `${written} can be read as ${a} or as ${b}. Say which with parentheses.`, fixes);
}

/** Whether nothing parts two factors. A command of TeX is a word of its own. */
export function touch(text: string, left: Range, right: Range): boolean {
  return left.end === right.start && !/[\\{]/.test(text[left.start] + text[right.start]);
}

/** Where the exponent or the root begins whose end is unclear when another factor follows. */
function openEnd(node: Node, isTight: boolean): Node | undefined {
  if (node.kind === 'unary') {
    return node.operator === '√' && node.operand.kind !== 'group' ? node.operand : openEnd(node.operand, isTight);
  }
  if (node.kind !== 'power' || node.operator === 'superscript' || node.exponent.kind === 'group') return undefined;
  return isTight || node.exponent.kind === 'unary' ? node.exponent : openEnd(node.exponent, isTight);
}

/** `A^-1 B` has one reading if A is a matrix, which only its value shows. */
export function mayBeInverse(node: Node, next: Node): Power | undefined {
  const unsigned = withoutSigns(node);
  const isInverse = unsigned.kind === 'power' && unsigned.operator === '^' && plainNumber(unsigned.exponent) === -1;
  return isInverse && node.end < next.start ? unsigned : undefined;
}

/** Refuses a function that has no argument, or takes several and has no parentheses. */
function requireParentheses(text: string, node: Node, rest: readonly Factor[]): void {
  const name = baseOf(node);
  if (name.kind !== 'name' || !isFunction(name)) return;
  const slice = ({ start, end }: Range): string => text.slice(start, end);
  const argument = rest.length > 0 ? span(rest[0].node, rest.at(-1)!.node) : undefined;
  const exponent = node === name ? '' : slice({ start: name.end, end: (node as Power).end });
  const isEnclosed = rest[0]?.node.kind === 'group';
  const call = argument && (isEnclosed ? slice(rest[0].node) : `(${slice(argument)})`);
  const meant = `${slice(name)}${call ?? '(x)'}${exponent}`;
  const fixes = argument ? [rewriteAs(span(node, isEnclosed ? rest[0].node : argument), meant)] : [];
  const message = `${name.name} is a function, and needs its argument in parentheses: ${shortened(meant)}.`;
  refuse('missing-parentheses', name, message, fixes);
}

/** Whether parentheses stand for a fraction of TeX, and so are not seen in print. */
export function isFraction(text: string, { kind, start }: Node): boolean {
  return kind === 'group' && /^(\{\s*)*\\[dtc]?frac|^\{[^{}]*\\over\b/.test(text.slice(start, start + 40));
}

/** `2\frac{1}{2}` */
function refuseMixedNumber(text: string, first: Node, next: Node): void {
  if (first.kind !== 'number' || !isFraction(text, next)) return;
  const [above, below, more] = factorsOf(bare(next)).map(({ node }) => plainNumber(bare(node)) ?? NaN);
  if (![first.value, above, below].every(Number.isInteger) || more !== undefined || above >= below) return;
  const whole = span(first, next);
  const readings = ['+', '*'].map((sign) => `(${first.value} ${sign} ${above}/${below})`);
  const fixes = readings.map((reading) => rewriteAs(whole, reading));
  refuse(
    'ambiguous-product',
    whole,
    `This can be the mixed number ${readings[0]} or the product ${readings[1]}.`,
    fixes,
  );
}

/** Refuses adjacent factors that a reader could take in two ways. The `settled` ones are whole denominators. */
export function requireOneReading(text: string, factors: readonly Factor[], settled?: ReadonlySet<Node>): void {
  let run = 0;
  for (let at = 0; at < factors.length; at++) {
    // The adjacent factors after this one end before `run`.
    run = Math.max(run, at + 1);
    while (run < factors.length && !factors[run].operator) run++;
    const { operator, node } = factors[at];
    const unsigned = withoutSigns(node);
    if (baseOf(unsigned).kind === 'name' && isFunction(baseOf(unsigned) as Node & { kind: 'name' })) {
      requireParentheses(text, unsigned, factors.slice(at + 1, run));
    }
    if (run === at + 1) continue;

    const [next, last] = [factors[at + 1].node, factors[run - 1].node];
    if (baseOf(next).kind === 'number') {
      const fix = { title: 'Write a *', edits: [insert(node.end, next.start > node.end ? ' *' : '*')] };
      const message = 'A number cannot follow a factor. Put it first, or write an operator between them.';
      refuse('number-as-factor', span(node, next), message, [fix]);
    }
    refuseMixedNumber(text, unsigned, next);
    const open = openEnd(node, touch(text, node, next));
    if (open && !mayBeInverse(node, next)) {
      const closed = unsigned.kind === 'power' ? open : unsigned;
      refuseReadings(text, span(unsigned, next), closed, span(open, next));
    }
    if ((operator?.text === '/' || operator?.text === './') && !settled?.has(node)) {
      let first = at - 1;
      while (first > 0 && factors[first].operator?.text.endsWith('/')) first--;
      refuseReadings(text, span(factors[first].node, last), span(factors[first].node, node), span(node, last));
    }
  }
}
