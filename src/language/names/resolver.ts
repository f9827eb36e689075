import { shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { rewriteAs } from '../edits';
import { refuse, type Report } from '../refusal';
import type { Application, Clause, Factor, Index, Name, Node, NumberNode, Power, Prime } from '../syntax/tree';
import { isTime, referenceIn } from '../syntax/walk';
import { refuseReadings, requireOneReading } from './ambiguity';
import type { Assignment } from './outline';
import { isFunction, type Scope } from './scope';

/** The fix for MATLAB's `q(2)`. */
export function asIndex(text: string, whole: Range, parentheses: Range): ReturnType<typeof rewriteAs> {
  const inside = text.slice(parentheses.start + 1, parentheses.end - 1);
  return rewriteAs(whole, `${text.slice(whole.start, parentheses.start).trimEnd()}[${inside}]`);
}

/**
 * Copies a tree with each name's meaning. Joined names and what only looked like calls become factors, primes move to
 * their names, and whatever can be read in two ways is refused.
 */
export class Resolver {
  constructor(
    private readonly text: string,
    readonly scope: Scope,
    private readonly report: Report,
  ) {}

  node(node: Node): Node {
    if (node.kind === 'number') return this.number(node);
    return this.report.attempt(() => this.product(node)) ?? { kind: 'invalid', start: node.start, end: node.end };
  }

  /** Resolves a clause, and then what stands within it. */
  within<T>(clause: Clause | undefined, inside: () => T): T & { clause?: Clause } {
    return this.scope.nested(() => {
      const loops = clause?.loops.map(({ variable, interval }) => ({
        interval: { ...interval, first: this.node(interval.first), last: this.node(interval.last) },
        variable: this.scope.introduce(variable, 'index'),
      }));
      const condition = clause?.condition && this.node(clause.condition);
      return { ...inside(), clause: clause && { ...clause, loops: loops!, condition } };
    });
  }

  assignment(raw: Assignment, resolveValue = (): Node => this.node(raw.value)): Assignment {
    const symbol = this.scope.symbolOf(raw.target.name);
    symbol?.references.push(span(raw.target, raw.target));
    const resolved = this.report.attempt(() =>
      this.within(raw.clause, () => ({
        parameters: raw.parameters?.map((parameter) => this.scope.introduce(parameter, 'argument')),
        indices: raw.indices.map((index) => this.node(index)),
        time: raw.time && this.node(raw.time),
        slider: raw.slider?.map((end) => this.node(end)),
        value: resolveValue(),
      })),
    );
    const invalid: Node = { kind: 'invalid', ...raw.targetRange };
    const failed = { value: invalid, clause: undefined, indices: raw.indices.map(() => invalid) };
    return { ...raw, target: { ...raw.target, symbol }, ...(resolved ?? failed) };
  }

  private product(node: Node): Node {
    const written: readonly Factor[] = node.kind === 'product' ? node.factors : [{ node }];
    const factors = written.flatMap(({ operator, node: factor }) =>
      this.factors(factor).map((part, at) => (at === 0 ? { operator, node: part } : { node: part })),
    );
    requireOneReading(this.text, factors);
    return factors.length === 1 ? factors[0].node : { kind: 'product', factors, start: node.start, end: node.end };
  }

  /** What looked like one factor, as the one or more that it is. */
  private factors(node: Node): Node[] {
    const each = (nodes: readonly Node[]): Node[] => nodes.map((item) => this.node(item));
    switch (node.kind) {
      case 'number':
        return [this.number(node)];
      case 'name':
      case 'prime':
      case 'index':
        return this.reference(node, false);
      case 'application':
        return this.application(node);
      case 'power':
        return this.power(node);
      case 'unary': {
        if (node.operator === 'not') return [{ ...node, operand: this.node(node.operand) }];
        const [operand, ...rest] = this.factors(node.operand);
        if (node.operator === '√' && operand.kind === 'power') {
          refuseReadings(this.text, span(node, operand), span(node, operand.base), operand);
        }
        return [{ ...node, operand, end: operand.end }, ...rest];
      }
      case 'group':
        return [{ ...node, inner: this.node(node.inner) }];
      case 'sum':
        return [{ ...node, terms: node.terms.map((term) => ({ ...term, node: this.node(term.node) })) }];
      case 'comparison':
      case 'logic':
        return [{ ...node, operands: each(node.operands) }];
      case 'list':
        return [{ ...node, rows: node.rows.map(each) }];
      case 'comprehension':
        return [{ ...node, ...this.within(node.clause, () => ({ element: this.node(node.element) })) }];
      default:
        return [node];
    }
  }

  private number(node: NumberNode): Node {
    const parts = /^([\d.]+)([a-z])(.+)$/i.exec(this.text.slice(node.start, node.end));
    if (parts && this.scope.symbolOf(parts[2])) {
      const [written, digits, letter, exponent] = parts;
      const message = `${shortened(written)} is read as the number ${node.value}, and does not use your ${letter}.`;
      const product = /^\d/.test(exponent)
        ? []
        : [rewriteAs(node, `${digits} ${letter} ${exponent[0]} ${exponent.slice(1)}`)];
      const number = rewriteAs(node, `(${digits}*10^(${exponent}))`);
      this.report.note('warning', 'exponent-letter', node, message, [...product, number]);
    }
    return node;
  }

  private power(node: Power): Node[] {
    const bases = this.factors(node.base);
    const base = bases.pop()!;
    const [exponent, ...after] = this.factors(node.exponent);
    if (after.length === 0) requireOneReading(this.text, [{ node: exponent }]);
    return [...bases, { ...node, base, exponent, ...span(base, exponent) }, ...after];
  }

  private reference(node: Name | Prime | Index, isCalled: boolean): Node[] {
    const plain = this.withoutTime(node);
    const reference = referenceIn(plain);
    if (!reference) {
      const call = plain.kind === 'prime' && plain.operand.kind === 'application' ? plain.operand : undefined;
      if (call?.callee.kind === 'name' && this.scope.symbolOf(call.callee.name)?.kind === 'unknown') {
        const message = 'An element is written with square brackets.';
        refuse('parentheses-as-index', call, message, [asIndex(this.text, call, call.parentheses)]);
      }
      if (plain.kind !== 'index') {
        refuse('misplaced-prime', node, 'Only an unknown takes a prime. For a matrix, write transpose(A).');
      }
      const before = this.factors(plain.array);
      const array = before.pop()!;
      return [
        ...before,
        { ...plain, array, indices: plain.indices.map((index) => this.node(index)), start: array.start },
      ];
    }

    const { primes, indices } = reference;
    const names = this.scope.lookUp(reference.name, primes, isCalled && plain.kind === 'name');
    const found = names.pop()!;
    const name = { ...found, written: span(found, node) };
    if (names.length > 0) {
      const reading = `${names[0].name} ${name.name}`;
      const message = `${reference.name.name} is read as the product ${reading}.`;
      this.report.note('hint', 'joined-names', reference.name, message, [rewriteAs(reference.name, reading)]);
    }
    if (name.primes > 0 && name.symbol?.kind !== 'unknown' && name.symbol?.kind !== 'argument') {
      const isParameter = name.symbol?.kind === 'parameter';
      const advice = isParameter ? ` If ${name.name} = ... is its initial value, write ${name.name}(0) = ...` : '';
      refuse('misplaced-prime', name.written, `Only an unknown takes a prime, and ${name.name} is not one.${advice}`);
    }
    if (name.primes > 0 && name.symbol?.isControl) {
      refuse('misplaced-prime', name.written, `${name.name} is a control, which may jump, so it has no derivative.`);
    }
    if (indices.length === 0) return [...names, { ...name, ...name.written }];
    return [
      ...names,
      { kind: 'index', array: name, indices: indices.map((index) => this.node(index)), ...name.written },
    ];
  }

  /** Drops the `(t)` from `q(t)'` and `q(t)[1]`. */
  private withoutTime(node: Node): Node {
    if (node.kind === 'prime') return { ...node, operand: this.withoutTime(node.operand) };
    if (node.kind === 'index') return { ...node, array: this.withoutTime(node.array) };
    if (node.kind !== 'application' || node.arguments.length !== 1 || !isTime(node.arguments[0].value)) return node;
    const name = referenceIn(node.callee)?.name.name;
    return name && this.scope.symbolOf(name)?.kind === 'unknown' ? node.callee : node;
  }

  private application(node: Application): Node[] {
    const { text, scope } = this;
    const { parentheses, clause } = node;
    const before = this.reference(node.callee as Name | Prime | Index, true);
    const callee = before.pop()!;
    const whole = span(callee, node);
    const named = node.arguments.find(({ name }) => name);
    if (named) {
      refuse('wrong-arguments', named.name!, 'Only the parameters of a method have names. A comparison is written ==.');
    }
    if (callee.kind === 'name' && isFunction(callee)) {
      const isGrad = !callee.symbol && callee.name === 'grad';
      const inside = this.within(clause, () => ({
        arguments: node.arguments.map(({ value }) => ({
          value: (isGrad && this.ownFunction(value)) || this.node(value),
        })),
      }));
      return [...before, { ...node, callee, ...inside, ...whole }];
    }

    const written = shortened(text.slice(callee.start, callee.end));
    if (clause || node.arguments.length === 0) refuse('not-a-function', whole, `${written} is not a function.`);
    if (node.arguments.length > 1) {
      const message = `${written} is not a function. An element is written with square brackets.`;
      refuse('parentheses-as-index', whole, message, [asIndex(text, whole, parentheses)]);
    }
    const [{ value }] = node.arguments;
    const isTight = callee.end === parentheses.start;
    const unknown = referenceIn(callee)?.name;
    if (unknown?.symbol?.kind === 'unknown' && !scope.mentionsUnknown(value)) {
      if (isTight && isTime(value) && scope.symbolOf('t')?.kind !== 'index') {
        return [...before, { ...callee, ...whole }];
      }
      if (isTight) {
        const initial: Node = {
          kind: 'initial',
          unknown,
          written: { ...node, ...whole },
          time: this.node(value),
          ...whole,
        };
        return [...before, callee.kind === 'index' ? { ...callee, array: initial, ...whole } : initial];
      }
      const fix = rewriteAs({ start: callee.end, end: parentheses.start }, '*');
      this.report.note('hint', 'read-as-product', whole, `This is read as ${written} times the parentheses.`, [fix]);
    }
    return [
      ...before,
      callee,
      { kind: 'group', inner: this.node(value), follows: isTight ? callee : undefined, ...parentheses },
    ];
  }

  /** In `grad(U)`, a function U(q) stands for its value at the names that its parameters have. */
  private ownFunction(node: Node): Node | undefined {
    const parameters = node.kind === 'name' ? this.scope.parametersOf(node.name) : undefined;
    if (!parameters?.every(({ name }) => this.scope.isDefined(name))) return undefined;
    const [callee] = this.scope.lookUp(node as Name, 0, true);
    const list = parameters.map(({ name, primes }) => {
      const value: Name = { ...callee, name, primes, symbol: this.scope.symbolOf(name) };
      return { value };
    });
    return { kind: 'application', callee, arguments: list, parentheses: node, start: node.start, end: node.end };
  }
}
