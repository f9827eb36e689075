import { type Expr, isFixed, TIME } from '../../program/expression';
import { NOWHERE } from '../diagnostic';
import { replace, rewriteAs } from '../edits';
import type { Assignment } from '../names/outline';
import type { Resolved } from '../names/resolve';
import { asIndex } from '../names/resolver';
import { ALREADY_REPORTED, refuse } from '../refusal';
import type { Initial, Node } from '../syntax/tree';
import { walk } from '../syntax/walk';
import { constantOf, type Context, type Frame, lowerScalar, quote } from './context';
import type { Lazy } from './scheduler';

/** The time at which the run begins. Only there, and in a two-point problem at the end, can an unknown be given or read. */
export class StartTime {
  /** As the file writes it. */
  readonly text: string;
  private readonly value: Lazy<Expr>;
  private readonly end?: Lazy<Expr>;

  constructor(
    private readonly context: Context,
    { settings }: Resolved,
  ) {
    const time = (
      settings.find(({ name }) => name === 'time') ??
      settings.find(({ name }) => name === 'period' || name === 'follow')
    )?.value;
    const last = time?.form === 'interval' ? time.last : undefined;
    this.end = last && context.scheduler.lazy('the end time', last, () => constantOf(context, last, 'A time'));
    const first = time?.form === 'interval' ? time.first : undefined;
    this.text = first ? context.text.slice(first.start, first.end) : '0';
    this.value = context.scheduler.lazy('the start time', first ?? NOWHERE, () => {
      if (!time) throw ALREADY_REPORTED;
      return first ? constantOf(context, first, 'A time') : context.g.zero;
    });
  }

  /** Whether a time is that of the end, and not of the start too. */
  isAtEnd(node: Node): boolean {
    const { context, end } = this;
    if (!end || this.usesIndex(node)) return false;
    const isIt = (): boolean => {
      const time = lowerScalar(context, node, context.top, 'A time');
      return !this.matches(time) && this.matches(time, end());
    };
    return context.scheduler.attempt(node, isIt) ?? false;
  }

  /** Whether a time lies strictly between the start and any end. */
  encloses(time: number): boolean {
    const [first, last] = [this.value, this.end].map((end) =>
      end ? this.context.constants.memory.number(end()) : Infinity,
    );
    return (time - first) * (last - time) > 0;
  }

  /** Of `q(0) = ...`. */
  checkGiven({ time, target, targetRange, indices, clause }: Assignment): void {
    const { context } = this;
    const node = time!;
    if (clause && this.usesIndex(node)) {
      refuse('initial-time', node, 'The time of an initial value cannot depend on an index.');
    }
    if (this.matches(constantOf(context, node, 'The time of an initial value'))) return;
    const fixes = [rewriteAs(node, this.text)];
    if (indices.length === 0 && node.kind === 'number' && Number.isInteger(node.value) && node.value > 0) {
      const element = `${context.text.slice(target.start, node.start - 1)}[${node.value}](${this.text})`;
      fixes.push({ title: `Write ${element}`, edits: [replace(targetRange, element)] });
    }
    refuse(
      'initial-time',
      node,
      `Initial values are given at the start of time:, which is ${this.text}. A two-point problem has conditions at its end too.`,
      fixes,
    );
  }

  /** Of `q(0)` in a formula. */
  checkRead(node: Initial, frame: Frame): void {
    const { context } = this;
    const time = lowerScalar(context, node.time, frame, 'A time');
    if (this.matches(time)) return;
    const { callee, parentheses } = node.written;
    const name = quote(context, { start: node.start, end: callee.end });
    const product = { title: 'Write a product', edits: [replace({ start: callee.end, end: parentheses.start }, '*')] };
    if (time.depends & TIME) {
      refuse('delay', node, `${name} at another time would be a delay, which is not supported. A product needs a *.`, [
        product,
      ]);
    }
    const message = `${name} is known only at t and at the start. An element needs [ ], and a product a *.`;
    refuse('parentheses-as-index', node, message, [asIndex(context.text, node, parentheses), product]);
  }

  private usesIndex(node: Node): boolean {
    return [...walk([node])].some((part) => part.kind === 'name' && part.symbol?.kind === 'index');
  }

  private matches(time: Expr, other = this.value()): boolean {
    const { constants } = this.context;
    if (!isFixed(time)) return false;
    if (time === other) return true;
    const [a, b] = [time, other].map((expr) => constants.freeze(expr).value);
    return Math.abs(a - b) <= 4 * Number.EPSILON * Math.abs(b);
  }
}
