// Text that has a meaning, and keeps it, but was probably meant otherwise.

import { counted, shortened } from '../../text/words';
import { type Fix, type Range, span } from '../diagnostic';
import { insert, replace, rewriteAs } from '../edits';
import type { Report } from '../refusal';
import { spellingKey } from '../syntax/letters';
import type { Application, Factor, Group, List, Name, Node, NumberNode, Relation } from '../syntax/tree';
import { argumentOf, isTime, plainNumber, referenceIn, walk, withoutSigns } from '../syntax/walk';
import { builtInNamed } from '../vocabulary';
import { enclosing } from './ambiguity';
import { isFunction, type Scope } from './scope';

/** The functions that textbooks write with these letters. */
const SIGNALS = new Map(
  Object.entries({ delta: 'dirac', H: 'heaviside', u: 'heaviside', theta: 'heaviside', Theta: 'heaviside' }),
);

export class Doubts {
  constructor(
    private readonly text: string,
    private readonly scope: Scope,
    private readonly report: Report,
  ) {}

  /** Of resolved factors. */
  inProduct(factors: readonly Factor[]): void {
    factors.forEach(({ node, operator }, at) => {
      const before = factors.at(at - 1)!.node;
      if (at > 0 && operator?.text === '/') this.quotient(withoutSigns(before), node);
      if (factors.length > 1 && withoutSigns(node).kind === 'list') this.squareBrackets(withoutSigns(node) as List);
      if (node.kind === 'group' && node.follows) this.signal(node.follows, node);
    });
  }

  /** Before it is resolved: `= -4 sin(x)   (3)`. */
  inEquation({ left, right }: Relation): void {
    this.raisedOrders(left);
    const end = Math.max(left.end, right.end);
    const [written, digits] = /[^\S\r\n]+\((\d+(?:\.\d+)?)\)$/.exec(this.text.slice(Math.max(0, end - 200), end)) ?? [];
    if (!written) return;
    const start = end - written.length;
    const word = /[\p{L}\d_]+$/u.exec(this.text.slice(Math.max(0, start - 20), start))?.[0] ?? '';
    if (
      /[-+*/^=>·×@&]/.test(this.text[start - 1]) ||
      (this.scope.find(word)?.kind ?? (builtInNamed(word) && 'function')) === 'function'
    )
      return;
    this.warn(
      { start: end - digits.length - 2, end },
      `This multiplies the last term by ${digits}. It is not taken for the number of the equation.`,
      [
        { title: 'Make it a comment', edits: [insert(end - digits.length - 2, '# ')] },
        { title: 'Write a product', edits: [replace({ start, end }, `*${digits}`)] },
      ],
    );
  }

  inNumber(node: NumberNode): void {
    const parts = /^([\d.]+)([a-z])([+\-−]?\d+)$/i.exec(this.slice(node));
    if (!parts) return;
    const [written, digits, letter, exponent] = parts;
    const name = [letter + exponent, letter].find((own) => this.scope.symbolOf(own));
    if (!name) return;
    const message = `${shortened(written)} is read as the number ${node.value}, and does not use your ${name}.`;
    const rest = name === letter ? ` ${exponent[0]} ${exponent.slice(1)}` : '';
    const product = name === letter && /^\d/.test(exponent) ? [] : [rewriteAs(node, `${digits} ${name}${rest}`)];
    this.report.note('warning', 'exponent-letter', node, message, [
      ...product,
      rewriteAs(node, `(${digits}*10^(${exponent}))`),
    ]);
  }

  /** Of a name that was read as a product. */
  inJoined(written: Name, names: readonly Name[]): void {
    const [first, second] = names;
    const reading = names.map(({ name, spelling }) => spelling ?? name.replaceAll("'", '')).join(' ');
    const message = `${written.name} is read as the product ${reading}.`;
    const spaced = rewriteAs(written, reading);
    const isDifferential =
      names.length === 2 && first.name === 'd' && second.symbol?.kind === 'unknown' && second.primes === 0;
    const other = isDifferential ? `${second.name}'` : this.scope.find(written.name)?.name;
    if (other) this.warn(written, `${message.slice(0, -1)}, not as ${other}.`, [spaced, rewriteAs(written, other)]);
    else if (!names.some(isFunction)) this.report.note('hint', 'joined-names', written, message, [spaced]);
  }

  /** `Acos(w t)`, where A is defined, is the inverse cosine. */
  inCall(callee: Name): void {
    const written = this.slice(callee);
    if (callee.symbol || !/^A(sin|cos|tan)h?$/.test(written) || !this.scope.symbolOf('A')) return;
    const message = `${written} is read as the inverse function ${callee.name}, and does not use your A.`;
    this.warn(callee, message, [rewriteAs(callee, `A ${written.slice(1)}`), rewriteAs(callee, callee.name)]);
  }

  /** An unknown, a space, and parentheses that hold no unknown. */
  afterUnknown(callee: Node, { parentheses, arguments: [{ value }] }: Application): void {
    const [whole, gap] = [span(callee, parentheses), { start: callee.end, end: parentheses.start }];
    const message = `This is read as ${shortened(this.slice(callee))} times the parentheses.`;
    const product = rewriteAs(gap, '*');
    if (isTime(value))
      this.warn(whole, message, [{ title: 'Write the value at this time', edits: [replace(gap, '')] }, product]);
    else this.report.note('hint', 'read-as-product', whole, message, [product]);
  }

  /** `q' = grad(H)` beside `p' = -grad(H)`. */
  inEquations(equations: readonly Relation[]): void {
    const flows = equations.flatMap(({ left, right }) => {
      const [call, reference] = [withoutSigns(right), referenceIn(left)];
      const potential = argumentOf(call, 'grad');
      return potential && reference?.primes === 1
        ? {
            call,
            isUphill: call === right,
            potential: this.slice(potential),
            own: this.slice(left).replace(/['′’]/g, ''),
          }
        : [];
    });
    for (const { call, isUphill, potential, own } of flows.slice(0, 100)) {
      const partner = flows.find((other) => other.potential === potential && other.isUphill !== isUphill);
      if (!partner) continue;
      const [meant, read] = [partner.own, own].map(
        (name) => `∂${/^[\p{L}\w]+$/u.test(potential) ? potential : `(${potential})`}/∂${name}`,
      );
      const message = `This grad is by ${shortened(own)}, the unknown of its own equation. Hamilton's equations have ${shortened(meant)} here.`;
      this.warn(call, message, [rewriteAs(call, meant), rewriteAs(call, read)]);
    }
  }

  /** `e^-t/tau`, `(1 + x^2)^3/2` and `√g/l`. */
  private quotient(above: Node, below: Node): void {
    if (above.end + 1 !== below.start) return;
    let open: Node | undefined;
    if (above.kind === 'unary' && above.operand.kind !== 'group' && below.kind !== 'number') open = above.operand;
    if (above.kind === 'power' && above.operator === '^' && above.exponent.kind !== 'group') {
      const [p, q] = [Math.abs(plainNumber(above.exponent) ?? NaN), plainNumber(below)];
      const isDecay = above.base.kind === 'name' && above.base.name === 'e' && !above.base.symbol && Number.isNaN(p);
      const isRoot = q !== undefined && (p === 1 || (q === 2 && p % 2 === 1 && above.base.kind === 'group'));
      if (isDecay || isRoot) open = above.exponent;
    }
    if (!open) return;
    const whole = span(above, below);
    const readings = [span(open, below), above].map((part) => enclosing(this.text, whole, part));
    const [written, meant, read] = [this.slice(whole), ...readings].map(shortened);
    this.warn(
      whole,
      `${written} is read as ${read}, not as ${meant}.`,
      readings.map((reading) => rewriteAs(whole, reading)),
    );
  }

  private squareBrackets(list: List): void {
    const [row, more] = list.rows;
    if (more || !list.spaced || !row.some(({ kind }) => kind === 'sum')) return;
    const inside = this.text.slice(list.start + 1, list.end - 1);
    const elements = row.map((element) => this.slice(element)).join(', ');
    const message = `Square brackets make a vector, here of ${counted(row.length, 'element')}. To group terms, write parentheses.`;
    this.warn(list, message, [
      rewriteAs(list, `(${inside})`),
      rewriteAs(list, `[${elements}${row.length > 1 ? '' : ','}]`),
    ]);
  }

  /** `y^(4)` on the left of an equation. */
  private raisedOrders(left: Node): void {
    for (const node of walk([left])) {
      if (node.kind !== 'power' || node.base.kind !== 'name' || node.exponent.kind !== 'group') continue;
      const order = Number(/^\^\(([3-9])\)$/.exec(this.text.slice(node.base.end, node.end))?.[1]);
      if (!order || this.scope.find(node.base.name)?.kind !== 'unknown') continue;
      const name = this.slice(node.base);
      const readings = [name + "'".repeat(order), `${name}^${order}`].map((reading) => rewriteAs(node, reading));
      this.warn(node, `This is a power of ${shortened(name)}, not its derivative of order ${order}.`, readings);
    }
  }

  /** `δ(t - 1)`, where δ is a constant. */
  private signal(name: Node, group: Group): void {
    const meant = name.kind === 'name' && name.symbol?.kind !== 'unknown' && SIGNALS.get(spellingKey(name.name));
    const { inner } = group;
    if (!meant || inner.kind !== 'sum' || !inner.terms.some(({ node }) => isTime(node)) || !this.scope.isConstant(name))
      return;
    const [whole, written] = [span(name, group), this.slice(name)];
    const message = `${written} is a constant of this file, so this is a product, not ${meant === 'dirac' ? 'an impulse' : 'a step'}.`;
    this.warn(
      whole,
      message,
      [meant, `${written}*`].map((head) => rewriteAs(whole, head + this.slice(group))),
    );
  }

  private slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  private warn(range: Range, message: string, fixes: readonly Fix[]): void {
    this.report.note('warning', 'doubtful-reading', range, message, fixes);
  }
}
