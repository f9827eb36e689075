import { refuse } from '../refusal';
import type { Node, Relation } from '../syntax/tree';
import { isTime, plainNumber, type Reference, referenceIn, walk } from '../syntax/walk';

/** The left of a statement that has the form `name[indices](arguments)`. */
export interface Target extends Reference {
  readonly arguments?: readonly Node[];
}

export function targetOf(left: Node): Target | undefined {
  // In a product, a space stands before the parentheses, as in `q' (0)`.
  const [first, second] = left.kind === 'product' && left.factors.length === 2 ? left.factors : [];
  if (first && !second.operator && second.node.kind === 'group' && plainNumber(second.node.inner) !== undefined) {
    const reference = referenceIn(first.node);
    return reference && { ...reference, arguments: [second.node.inner] };
  }
  if (left.kind !== 'application') return referenceIn(left);
  const reference = left.clause || left.arguments.some(({ name }) => name) ? undefined : referenceIn(left.callee);
  return reference && { ...reference, arguments: left.arguments.map(({ value }) => value) };
}

export function primedIn(left: Node): Reference[] {
  return [...walk([left])].flatMap((node) => {
    if (node.kind !== 'prime') return [];
    const { operand } = node;
    const inner =
      operand.kind === 'application' &&
      operand.arguments.every(({ value }) => isTime(value) || value.kind === 'number');
    return referenceIn(inner ? { ...node, operand: operand.callee } : node) ?? [];
  });
}

export function isFunctionHead(target: Target | undefined): boolean {
  const isPlain = (reference: Reference | undefined): boolean => reference?.indices.length === 0;
  return Boolean(target?.arguments?.every((node) => isPlain(referenceIn(node)))) && isPlain(target) && !target!.primes;
}

export function isEquation({ left }: Relation): boolean {
  const target = targetOf(left);
  if (isFunctionHead(target)) return false;
  if (target?.primes && target.arguments?.length === 1) {
    const isVariable = (node: Node): boolean =>
      isTime(node) || (node.kind === 'name' && node.name === target.name.name);
    return [...walk(target.arguments)].some((node) => isVariable(node) || node.kind === 'prime');
  }
  return (
    [...walk([left])].some((node) => node.kind === 'prime' && node.operand.kind === 'group') ||
    primedIn(left).length > 0
  );
}

/** The target of a statement that is no equation. */
export function requireTarget({ left, clause, slider }: Relation): Target {
  const target = targetOf(left);
  if (!target) {
    const message = "The left of = must be a name, an element or a function, or hold a derivative, written x' or x''.";
    refuse('bad-statement', left, message);
  }
  const { name } = target.name;
  if (name === 't') {
    const { spelling } = target.name;
    const role = spelling ? `${spelling} is the independent variable` : 't is the time';
    refuse('bad-statement', target.name, `${role}. Its range is set by time: a .. b.`);
  }
  if (clause && target.indices.length === 0) {
    refuse('bad-statement', clause, `for needs an index on the left, as in ${name}[${clause.loops[0].variable.name}].`);
  }
  if (slider && (target.arguments || target.indices.length > 0)) {
    refuse('bad-statement', slider, 'Only a parameter has a range: a = 2 in 0 .. 5.');
  }
  return target;
}

/** Whether the head of a function could as well be an initial value, as in `x(t0)`. */
export function isAtStart({ arguments: given = [] }: Target, isDefined: (name: string) => boolean): boolean {
  const [time] = given;
  return given.length === 1 && time.kind === 'name' && !isTime(time) && (isDefined(time.name) || time.name === 'pi');
}
