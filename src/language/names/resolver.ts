import { shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { insert, rewriteAs } from '../edits';
import { refuse, type Report } from '../refusal';
import { TRANSPOSED } from '../syntax/letters';
import type { Application, Clause, Index, List, Name, Node, NumberNode, Power, Prime } from '../syntax/tree';
import { bare, callOf, factorsOf, isTime, referenceIn, withoutSigns } from '../syntax/walk';
import { refuseReadings, requireOneReading } from './ambiguity';
import { Doubts } from './doubts';
import { Grouping } from './grouping';
import type { Assignment } from './outline';
import { isFunction, type Scope } from './scope';

/** The fix for MATLAB's `q(2)`. */
export function asIndex(text: string, whole: Range, parentheses: Range): ReturnType<typeof rewriteAs> {
  const inside = text.slice(parentheses.start + 1, parentheses.end - 1);
  return rewriteAs(whole, `${text.slice(whole.start, parentheses.start).trimEnd()}[${inside}]`);
}

/** MATLAB's `[1 2]'`. Nothing unless the literal is a plain table. */
function transposed(list: List): List | undefined {
  const { rows } = list;
  const isTable = rows.every((row) => row.length === rows[0].length && row.every(({ kind }) => kind !== 'list'));
  return isTable ? { ...list, rows: rows[0].map((_, column) => rows.map((row) => row[column])) } : undefined;
}

/**
 * Copies a tree with each name's meaning. Joined names and what only looked like calls become factors, primes move to
 * their names, and whatever can be read in two ways is refused.
 */
export class Resolver {
  readonly grouping: Grouping;
  readonly doubts: Doubts;

  constructor(
    private readonly text: string,
    readonly scope: Scope,
    private readonly report: Report,
  ) {
    this.grouping = new Grouping(text, scope);
    this.doubts = new Doubts(text, scope, report);
  }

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
        indices: this.indices(raw.indices),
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
    const parts = factorsOf(node).flatMap(({ operator, node: factor }, at, all) =>
      this.factors(this.imaginary(factor, all[at - 1]?.node)).map((part, at) =>
        at === 0 ? { operator, node: part } : { node: part },
      ),
    );
    const factors = this.grouping.of(parts);
    requireOneReading(this.text, factors, this.grouping.settled);
    this.doubts.inProduct(factors);
    return factors.length === 1 ? factors[0].node : { kind: 'product', factors, start: node.start, end: node.end };
  }

  private indices(nodes: readonly Node[]): Node[] {
    return this.scope.inIndex(() => nodes.map((index) => this.node(index)));
  }

  /** Python's `2j` and Julia's `2im`. */
  private imaginary(node: Node, before: Node | undefined): Node {
    const isAfterNumber = before && withoutSigns(before).kind === 'number' && before.end === node.start;
    const isFree = (name: string): boolean => !this.scope.find(name);
    const isUnit =
      node.kind === 'name' && /^(j|im)$/.test(node.name) && isAfterNumber && isFree(node.name) && isFree('i');
    return isUnit ? { ...node, name: 'i' } : node;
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
      case 'derivative':
        return [
          {
            ...node,
            operand: this.ownFunction(bare(node.operand!)) ?? this.node(node.operand!),
            variable: this.node(node.variable),
          },
        ];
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
    this.doubts.inNumber(node);
    return node;
  }

  private power(node: Power): Node[] {
    const bases = this.bases(node);
    const base = bases.pop()!;
    const following = this.afterTranspose(node.exponent);
    if (following) {
      const range = { start: base.start, end: following[0]?.start ?? node.end };
      const callee: Name = { kind: 'name', name: 'transpose', primes: 0, ...range, start: node.exponent.start };
      return [...bases, { kind: 'group', inner: callOf(callee, [base], range), ...range }, ...following];
    }
    const [exponent, ...after] = this.factors(node.exponent);
    if (after.length === 0) requireOneReading(this.text, [{ node: exponent }]);
    return [...bases, { ...node, base, exponent, ...span(base, exponent) }, ...after];
  }

  /** In `te^{-t}` the e is Euler's. With a constant exponent, as in `Pe^0.8`, the name more likely lacks a definition. */
  private bases({ base, exponent }: Power): Node[] {
    const { scope } = this;
    const isOpen =
      base.kind === 'name' &&
      base.name.endsWith('e') &&
      this.text[base.end - 1] === 'e' &&
      !scope.hasReading(base.name);
    if (!isOpen || !scope.hasReading(base.name.slice(0, -1)) || scope.isConstant(exponent)) return this.factors(base);
    const stem = { ...base, name: base.name.slice(0, -1), end: base.end - 1 };
    return [stem, { ...base, name: 'e', start: stem.end }].flatMap((part) => this.factors(part));
  }

  /** If an exponent means a transpose: the factors that are joined to its T, as P is in `A^TP`. */
  private afterTranspose(exponent: Node): Node[] | undefined {
    const { scope } = this;
    const raised = bare(exponent);
    if (raised.kind !== 'name') return undefined;
    if (raised.name === TRANSPOSED || (raised.name === 'T' && (!scope.find('T') || scope.isUpright(raised)))) return [];
    const rest = raised === exponent && raised.name.startsWith('T') ? raised.name.slice(1) : '';
    if (!scope.find(rest) || scope.find('T') || scope.find(raised.name) || scope.isJoined(raised.name))
      return undefined;
    return this.factors({ ...raised, name: rest, start: raised.start + 1 });
  }

  /** `V'(x)` of a definition is its derivative by x, which it must depend on. */
  private slope({ operand, count }: Prime, { arguments: [{ value }], parentheses }: Application, whole: Range): Node {
    const variable = this.node(value);
    if (isTime(variable)) return { kind: 'prime', operand, count, ...whole };
    if (variable.kind === 'name' && variable.symbol?.kind === 'unknown' && this.scope.dependsOn(operand, variable)) {
      return { kind: 'derivative', operand, variable, order: count, isPartial: true, ...whole };
    }
    const name = shortened(referenceIn(operand)?.name.name ?? '');
    const message = `${name} is no function, so it has no derivative at a point. Define it as ${name}(x) = ..., or write a product with its rate.`;
    const product = { title: 'Write a product', edits: [insert(parentheses.start, '*')] };
    refuse('ambiguous-product', whole, message, [product]);
  }

  private reference(node: Name | Prime | Index, isCalled: boolean): Node[] {
    const plain = this.withoutTime(node);
    const reference = referenceIn(plain);
    if (!reference) {
      const call = plain.kind === 'prime' && plain.operand.kind === 'application' ? plain.operand : undefined;
      if (call?.callee.kind === 'name' && this.scope.find(call.callee.name)?.kind === 'unknown') {
        const message = 'An element is written with square brackets.';
        refuse('parentheses-as-index', call, message, [asIndex(this.text, call, call.parentheses)]);
      }
      if (plain.kind === 'prime' && (call || plain.operand.kind === 'group')) {
        return [{ ...plain, operand: this.node(plain.operand) }];
      }
      const literal = plain.kind === 'prime' && plain.count === 1 && plain.operand.kind === 'list' && plain.operand;
      const turned = literal && this.scope.isConstant(literal) && transposed(literal);
      if (turned) return this.factors({ ...turned, end: plain.end });
      if (plain.kind !== 'index') {
        refuse('misplaced-prime', node, 'Only an unknown takes a prime. For a matrix, write transpose(A).');
      }
      const before = this.factors(plain.array);
      const array = before.pop()!;
      return [...before, { ...plain, array, indices: this.indices(plain.indices), start: array.start }];
    }

    const { primes, indices } = reference;
    const names = this.scope.lookUp(reference.name, primes, isCalled && plain.kind === 'name');
    if (names.length > 1) this.doubts.inJoined(reference.name, names);
    const found = names.pop()!;
    const written = span(names.length > 0 ? found : node, node);
    const kind = found.symbol?.kind;
    const isSpelledOut = plain.kind === 'prime' && plain.isSpelledOut;
    const isFormula = found.primes > 0 && kind === 'definition' && !this.scope.isConstant(found);
    const name = { ...found, written, primes: isFormula ? 0 : found.primes };
    if (name.primes > 0 && kind !== 'unknown' && kind !== 'argument' && kind !== 'function') {
      const isConstant = kind === 'parameter' || kind === 'definition';
      const advice = isConstant ? ` If ${name.name} = ... is its initial value, write ${name.name}(0) = ...` : '';
      refuse(
        'misplaced-prime',
        written,
        `A prime is a derivative, and ${name.spelling ?? name.name} is ${isConstant ? 'a constant' : 'built in'}.${advice}${isConstant ? ` For a matrix, write transpose(${name.name}).` : ''}`,
      );
    }
    if (name.primes > 0 && name.symbol?.isControl) {
      refuse('misplaced-prime', written, `${name.name} is a control, which may jump, so it has no derivative.`);
    }
    const operand: Node =
      indices.length === 0
        ? { ...name, ...written }
        : { kind: 'index', array: name, indices: this.indices(indices), ...written };
    return [...names, isFormula ? { kind: 'prime', operand, count: found.primes, isSpelledOut, ...written } : operand];
  }

  /** Drops the `(t)` from `q(t)'` and `q(t)[1]`. */
  private withoutTime(node: Node): Node {
    if (node.kind === 'prime') return { ...node, operand: this.withoutTime(node.operand) };
    if (node.kind === 'index') return { ...node, array: this.withoutTime(node.array) };
    if (node.kind !== 'application' || node.arguments.length !== 1 || !isTime(node.arguments[0].value)) return node;
    const name = referenceIn(node.callee)?.name.name;
    return name && this.scope.find(name)?.kind === 'unknown' ? node.callee : node;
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
      this.doubts.inCall(callee);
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
    if (isTight && callee.kind === 'prime' && callee.operand.kind === 'name')
      return [...before, this.slope(callee, node, whole)];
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
      this.doubts.afterUnknown(callee, node);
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
    if (!parameters?.every(({ name }) => this.scope.isDefined(name) || this.scope.find(name))) return undefined;
    const [callee] = this.scope.lookUp(node as Name, 0, true);
    const list = parameters.map(({ name, primes }) => {
      const value: Name = { ...callee, name, primes, symbol: this.scope.find(name) };
      return { value };
    });
    return { kind: 'application', callee, arguments: list, parentheses: node, start: node.start, end: node.end };
  }
}
