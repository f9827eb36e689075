import { combineAll } from '../../program/algebra';
import { NotReal } from '../../program/complex';
import type { Expr } from '../../program/expression';
import { LIMITS } from '../../program/limits';
import type { Operation } from '../../program/operations';
import { counted } from '../../text/words';
import type { Range } from '../diagnostic';
import type { Assignment } from '../names/outline';
import { ALREADY_REPORTED, refuse } from '../refusal';
import type {
  Application,
  Comparison,
  Index,
  Initial,
  Logic,
  Name,
  NameSymbol,
  Node,
  Product,
  Unary,
} from '../syntax/tree';
import { plainNumber } from '../syntax/walk';
import { lowerBuiltIn } from './builtins';
import { type Calculus, derivativeAt } from './calculus';
import { type Context, type Frame, guarded, lowerWhole, quote } from './context';
import { added, elementwise, isOperator, negated } from './elementwise';
import { indexed, indexedFurther } from './indexing';
import { lowerComprehension, lowerList } from './literals';
import { lowerPower, lowerProduct } from './products';
import { scalar, type Value } from './value';

/** The names of the whole file. */
export interface Globals {
  value(name: Name): Value;
  /** Of an array that statements fill: reading one element needs no others. */
  elements(symbol: NameSymbol): Value['elements'];
  functionOf(symbol: NameSymbol): Assignment;
  initial(node: Initial, frame: Frame): Value;
  gradient(potential: Expr, frame: Frame, range: Range): Value;
  calculus(range: Range): Calculus;
}

const COMPARISONS = new Map<string, Operation>(
  Object.entries({ '<': 'lt', '<=': 'le', '>': 'lt', '>=': 'le', '==': 'eq', '!=': 'ne' } as const),
);
/** One level of brackets is up to this many levels of the tree. */
const LEVELS_OF_A_BRACKET = 5;

/** `0i`, which people write to make a number complex. */
function isImaginaryZero({ factors: [first, second, more] }: Product): boolean {
  const { node, operator } = second;
  const isUnit = node.kind === 'name' && node.name === 'i' && !node.symbol;
  return plainNumber(first.node) === 0 && isUnit && !operator?.text.endsWith('/') && !more;
}

/** Turns resolved formulas into values. */
export class Lowering {
  constructor(
    private readonly context: Context,
    private readonly globals: Globals,
  ) {}

  lower(node: Node, frame: Frame): Value {
    const { scheduler, g } = this.context;
    if (++scheduler.depth > LEVELS_OF_A_BRACKET * LIMITS.nesting) {
      refuse('limit', node, `With its functions written out, this is nested more than ${LIMITS.nesting} deep.`);
    }
    g.budget.write(node.kind === 'number' ? 1 / 8 : 1);
    try {
      const value = this.dispatch(node, frame);
      scheduler.depth--;
      return value;
    } catch (error) {
      if (!(error instanceof NotReal)) throw error;
      refuse('not-real', node, 'This takes only real numbers. Take re(...), im(...) or abs(...) first.');
    }
  }

  private dispatch(node: Node, frame: Frame): Value {
    const { context } = this;
    switch (node.kind) {
      case 'number':
        return scalar(context.g.number(node.value));
      case 'name':
        return this.name(node, frame);
      case 'group':
        return this.lower(node.inner, frame);
      case 'unary':
        return this.unary(node, frame);
      case 'sum':
        return added(
          context,
          node.terms.map((term) => this.signed(term.node, term.negative, frame)),
          node,
        );
      case 'product':
        return isImaginaryZero(node) ? scalar(context.g.imaginaryZero) : lowerProduct(context, node, frame);
      case 'power':
        return lowerPower(context, node, frame);
      case 'comparison':
        return this.comparison(node, frame);
      case 'logic':
        return this.logic(node, frame);
      case 'application':
        return this.application(node, frame);
      case 'index':
        return this.index(node, frame);
      case 'list':
        return lowerList(context, node, frame);
      case 'comprehension':
        return lowerComprehension(context, node, frame);
      case 'initial':
        return this.globals.initial(node, frame);
      case 'prime':
        return this.globals.calculus(node).total(node, this.lower(node.operand, frame));
      case 'derivative':
        return this.globals
          .calculus(node)
          .partial(node, this.lower(node.operand!, frame), this.lower(node.variable, frame));
      case 'quoted':
        return refuse('syntax', node, 'Only load takes the name of a file.');
      default:
        throw ALREADY_REPORTED;
    }
  }

  private signed(node: Node, negative: boolean, frame: Frame): Value {
    const value = this.lower(node, frame);
    return negative ? negated(this.context, value, node) : value;
  }

  private name(node: Name, frame: Frame): Value {
    const { g } = this.context;
    const { symbol, name, primes } = node;
    if (!symbol && name === 'V') return scalar(frame.V!);
    if (!symbol && name === 'i') return scalar(g.i);
    if (!symbol) return scalar(name === 't' ? g.time : g.number(name === 'e' ? Math.E : Math.PI));
    if (symbol.kind !== 'index' && symbol.kind !== 'argument') return this.globals.value(node);
    const value = frame.locals.get(symbol)!;
    if (primes === 0) return value;
    const primed = name + "'".repeat(primes);
    return (
      value.derivative?.(primes, node) ??
      refuse('misplaced-prime', node, `Make ${primed} a parameter of this function.`)
    );
  }

  private unary(node: Unary, frame: Frame): Value {
    const { context } = this;
    const { g } = context;
    const { operator, operand } = node;
    if (operator === '+' || operator === '-') return this.signed(operand, operator === '-', frame);
    const value = this.lower(operand, frame);
    if (operator === '√' && isOperator(value)) refuse('matrix-operation', node, 'A matrix has only whole powers.');
    return elementwise(context, [value], node, ([x]) => (operator === 'not' ? g.not(x) : g.apply('sqrt', x)));
  }

  private comparison(node: Comparison, frame: Frame): Value {
    const { g } = this.context;
    const values = node.operands.map((operand) => this.lower(operand, frame));
    return elementwise(this.context, values, node, (elements) => {
      const tests = node.operators.map((operator, at) => {
        const pair = elements.slice(at, at + 2);
        return g.apply(COMPARISONS.get(operator)!, ...(operator.startsWith('>') ? pair.reverse() : pair));
      });
      return combineAll(tests, (a, b) => g.and(a, b));
    });
  }

  /** An operand counts only where those before it have not decided, as in `i > 1 and u[i-1] > 0`. */
  private logic(node: Logic, outer: Frame): Value {
    const { context } = this;
    const { g } = context;
    let frame = outer;
    const values = node.operands.map((operand) => {
      const value = this.lower(operand, frame);
      if (value.shape.length === 0) {
        frame = guarded(context, frame, node.operator === 'and' ? value.at([]) : g.not(value.at([])));
      }
      return value;
    });
    return elementwise(context, values, node, (elements) => {
      const truths = elements.map((element) => g.select(element, g.one, g.zero));
      return combineAll(truths, (a, b) => g[node.operator](a, b));
    });
  }

  private application(node: Application, frame: Frame): Value {
    const { context, globals } = this;
    const { symbol, name, primes } = node.callee as Name;
    if (!symbol) {
      return lowerBuiltIn(context, name, node, frame, (potential) => globals.gradient(potential, frame, node));
    }
    const { parameters = [], value } = globals.functionOf(symbol);
    if (value.kind === 'invalid') throw ALREADY_REPORTED;
    if (node.clause || node.arguments.length !== parameters.length) {
      const signature = `${name}(${parameters.map((parameter) => parameter.symbol!.name).join(', ')})`;
      refuse('wrong-arguments', node, `${signature} takes ${counted(parameters.length, 'argument')}.`);
    }
    if (primes > 0) {
      if (parameters.length > 1)
        refuse('misplaced-prime', node.callee, `${name} has several arguments. Say which is meant, as in ∂${name}/∂x.`);
      const formula = (argument: Value): Value =>
        this.lower(value, { ...frame, locals: new Map([[parameters[0].symbol!, argument]]) });
      return derivativeAt(context, formula, primes, this.lower(node.arguments[0].value, frame), node);
    }
    const locals = new Map(
      parameters.map((parameter, at) => [parameter.symbol!, this.lower(node.arguments[at].value, frame)]),
    );
    return this.lower(value, { ...frame, locals });
  }

  private index(node: Index, frame: Frame): Value {
    const { context } = this;
    const { array } = node;
    const indices = node.indices.map((index) => lowerWhole(context, index, frame, 'An index'));
    const subscript = { indices, guard: frame.guard, range: node };
    const name = array.kind === 'name' ? array.name : quote(context, array);
    const elements =
      array.kind === 'name' && array.symbol?.kind === 'definition' && this.globals.elements(array.symbol);
    if (elements && indices.length >= elements.rank) return indexedFurther(context, name, elements, subscript);
    return indexed(context, name, this.lower(array, frame), subscript);
  }
}
