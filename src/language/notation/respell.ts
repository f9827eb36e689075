import { LIMITS } from '../../program/limits';
import { type Range, span } from '../diagnostic';
import { refuse } from '../refusal';
import { spellingKey } from '../syntax/letters';
import { mapChildren } from '../syntax/map';
import type { Application, Derivative, Index, Name, Node, Power, Prime } from '../syntax/tree';
import { bare, callOf, childrenOf, HIGHEST_ORDER, isTime, plainNumber, referenceIn } from '../syntax/walk';
import { builtInNamed } from '../vocabulary';
import { type Derived, OPERATORS, spelledOut, undotted } from './dots';
import type { Survey } from './survey';

function primed(written: Node, count: number, { start, end }: Range): Node {
  const inner = bare(written);
  const isPlain = referenceIn(inner.kind === 'application' ? inner.callee : inner) !== undefined;
  const operand: Node = isPlain ? inner : { kind: 'group', inner, ...span(written, written) };
  return { kind: 'prime', operand, count, isSpelledOut: true, start, end };
}

/** Puts the formulas of one statement into the plain notation, wherever they have no meaning as they stand. */
export class Respeller {
  constructor(
    private readonly survey: Survey,
    private readonly locals: ReadonlySet<string>,
  ) {}

  readonly node = (written: Node): Node => {
    if (written.kind === 'name') return this.name(written);
    const node = mapChildren(written, this.node);
    switch (node.kind) {
      case 'derivative':
        return this.derivative(node);
      case 'group':
        return written.kind === 'group' && written.inner.kind === 'derivative' && node.inner.kind === 'prime'
          ? { ...node.inner, ...span(node, node) }
          : node;
      case 'index':
        return this.isCalled(node.array) ? this.call(asCall(node)) : node;
      case 'application':
        return this.call(node);
      case 'power':
        return this.power(node);
      default:
        return node;
    }
  };

  private isFree(name: string): boolean {
    return !this.survey.hasMeaning(name, this.locals);
  }

  private name(node: Name): Node {
    const { survey, locals } = this;
    const { name, start, end } = node;
    if (locals.has(name) && name !== survey.variable) return node;
    if (survey.variable !== 't' && spellingKey(name) === spellingKey(survey.variable)) {
      return { ...node, name: 't', spelling: survey.variable };
    }
    if (survey.variable !== 't' && name === 't') {
      refuse('undefined-name', node, `The independent variable of this file is ${survey.variable}, so there is no t.`);
    }
    const derived = this.derived(name);
    if (derived) {
      const [before, after] = derived.margins ?? [0, 0];
      return primed(
        this.name({ ...node, name: derived.name, start: start + before, end: end - after }),
        derived.order,
        node,
      );
    }
    const [, array, index] = /^(.+)_(\p{L})$/u.exec(name) ?? [];
    if (!locals.has(index) || !(this.isFree(name) || survey.subscripted.has(name))) return node;
    const isBare = end - start === name.length;
    const subscript = { ...node, name: index, start: isBare ? end - 1 : start };
    return {
      kind: 'index',
      array: { ...node, name: array, end: isBare ? end - 2 : end },
      indices: [subscript],
      start,
      end,
    };
  }

  /** `ẋ = ...` and `dxdt = ...` are equations only if x has no other, and is not defined. */
  private derived(name: string): Derived | undefined {
    const { survey } = this;
    const dotted = undotted(name);
    const found = dotted ?? spelledOut(name, survey.variable);
    if (!found || found.order < 1 || survey.primed.has(name)) return undefined;
    const isMeant = survey.isStarted(found.name) || (dotted && survey.isUsed(found.name));
    const lacksEquation =
      this.isFree(found.name) || (survey.maybeFunctions.has(found.name) && !survey.primed.has(found.name));
    if (survey.defined.has(name))
      return isMeant && lacksEquation && !survey.isPrimedInProduct(found.name) ? found : undefined;
    const isJoined = dotted && [...found.name].length > 1;
    return this.isFree(name) && (isMeant || isJoined || (dotted && !survey.isStarted(name))) ? found : undefined;
  }

  private derivative(node: Derivative): Node {
    const { operand, variable, order, isPartial } = node;
    if (!operand) refuse('bad-derivative', node, 'This derivative needs something to act on, as in d/dt(m v).');
    const inner = bare(operand);
    const name = referenceIn(inner.kind === 'application' ? inner.callee : inner)?.name.name;
    // The partial derivative of a formula holds the unknowns fixed.
    const isTotal = !isPartial || (name !== undefined && !this.survey.defined.has(name));
    return isTime(variable) && isTotal ? primed(operand, order, node) : node;
  }

  /** `Sin[x]` and `x[t]`. */
  private isCalled(array: Node): boolean {
    const name = referenceIn(array)?.name.name ?? '';
    if (this.survey.bracketed.has(name) || (this.survey.functions.has(name) && !this.locals.has(name))) return true;
    return (
      array.kind === 'name' &&
      this.isFree(name) &&
      (name === 'D' || name === 'Piecewise' || builtInNamed(name) !== undefined)
    );
  }

  private call(node: Application): Node {
    const { callee } = node;
    // Mathematica's D[x, {t, 2}].
    const [operand, variable, order, ...more] = node.arguments.flatMap(({ value }, at) =>
      at === 1 && value.kind === 'list' ? value.rows.flat() : value,
    );
    if (callee.kind === 'prime' && callee.isSpelledOut) return { ...node, callee: atAnyTime(callee) };
    if (callee.kind === 'name' && callee.name === 'Piecewise' && this.isFree(callee.name)) return piecewise(node);
    if (callee.kind !== 'name' || !operand || more.length > 0 || node.clause) return node;
    if (callee.name === 'array' && !variable && this.isFree(callee.name)) return operand;
    if (!OPERATORS.has(callee.name) || !this.isFree(callee.name)) return node;
    const count = !order ? 1 : isTime(order) ? 2 : plainNumber(order);
    if (!count || !Number.isInteger(count) || count < 1 || count > HIGHEST_ORDER) return node;
    if (!variable || isTime(variable)) return primed(operand, count, node);
    // With a length in the second place, diff is the spectral derivative.
    if (!this.survey.isStarted(referenceIn(variable)?.name.name ?? '')) return node;
    return { kind: 'derivative', operand, variable, order: count, isPartial: true, ...span(node, node) };
  }

  /** Mathematica's `E^x`. */
  private power(node: Power): Node {
    const { survey } = this;
    const { base } = node;
    if (base.kind !== 'name' || !this.isFree(base.name)) return node;
    const isEuler = base.name === 'E' && survey.bracketed.size > 0 && !survey.isKnown('E');
    return isEuler && !survey.isKnown('e') ? { ...node, base: { ...base, name: 'e' } } : node;
  }
}

/** `x(t)'` as `x'`, which can then be taken at a time. */
function atAnyTime(node: Prime): Prime {
  const { operand } = node;
  const isOfTime =
    operand.kind === 'application' && operand.arguments.length === 1 && isTime(operand.arguments[0].value);
  return isOfTime ? { ...node, operand: operand.callee } : node;
}

/** Mathematica's `Piecewise[{{a, c}, ...}, b]` is `if(c, a, ...)`, and 0 where nothing holds. */
function piecewise(node: Application): Node {
  const [list, other, more] = node.arguments.map(({ value }) => value);
  const pieces = (list?.kind === 'list' || list?.kind === 'group' ? childrenOf(list) : []).map((piece) =>
    piece.kind === 'list' ? piece.rows.flat() : [],
  );
  if (more || pieces.length === 0 || pieces.length > LIMITS.nesting || pieces.some(({ length }) => length !== 2)) {
    refuse('wrong-arguments', node, 'This is written Piecewise[{{value, condition}, ...}, otherwise].');
  }
  const choice = { ...(node.callee as Name), name: 'if' };
  const last = other ?? { kind: 'number', value: 0, start: node.end, end: node.end };
  return pieces.reduceRight<Node>((rest, [value, condition]) => callOf(choice, [condition, value, rest], node), last);
}

function asCall({ array, indices, start, end }: Index): Application {
  const parentheses = { start: array.end, end };
  return {
    kind: 'application',
    callee: array,
    arguments: indices.map((value) => ({ value })),
    parentheses,
    start,
    end,
  };
}
