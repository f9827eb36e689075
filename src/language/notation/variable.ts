// The independent variable, which need not be t.

import { shortened } from '../../text/words';
import { refuse } from '../refusal';
import { spellingKey } from '../syntax/letters';
import { formulasOf } from '../syntax/map';
import type { Name, Node, Relation, Setting, Statement } from '../syntax/tree';
import { referenceIn, walk } from '../syntax/walk';
import { localsOf, type Survey } from './survey';

/** The names that the left of an equation differentiates by: `du/dr`, `psi''(x)`, `diff(y, x)`, `y''[x]`, `D[y, x]` and `dydx`. */
function* variablesIn(text: string, { left, right }: Relation, survey: Survey): Generator<Node | undefined> {
  const isMathematica = text.slice(left.end, right.start).includes('==');
  const [, unknown, letter] = (left.kind === 'name' && /^d\d?(.+?)_?d(\p{L})\d?$/u.exec(left.name)) || [];
  if (letter && survey.isStarted(unknown) && !survey.isOwn(unknown) && !survey.isPrimedInProduct(unknown))
    yield { ...(left as Name), name: letter };
  for (const node of walk([left])) {
    if (node.kind === 'index' && referenceIn(node.array)?.name.name === 'D' && !survey.isKnown('D')) {
      const by = node.indices.at(1);
      yield by?.kind === 'list' ? by.rows[0][0] : by;
    }
    if (node.kind === 'derivative') yield node.variable;
    if (node.kind === 'index' && node.array.kind === 'prime' && isMathematica) yield node.indices[0];
    if (node.kind !== 'application') continue;
    const { name, primes = 0 } = referenceIn(node.callee) ?? {};
    if (primes > 0 && !survey.functions.has(name!.name)) yield node.arguments[0]?.value;
    if (name?.name === 'diff' && !survey.isOwn('diff')) yield node.arguments[1]?.value;
  }
}

export function findVariable(text: string, statements: readonly Statement[], survey: Survey): string {
  const candidates = statements.flatMap((statement) => {
    if (statement.kind === 'setting') return statement.value.form === 'interval' ? [statement.value.variable] : [];
    if (statement.kind === 'broken') return [];
    const locals = statement.clause ? localsOf(statement) : new Set();
    return [...variablesIn(text, statement, survey)].filter((node) => node?.kind === 'name' && !locals.has(node.name));
  });
  const names = candidates.flatMap((node) => (node?.kind === 'name' ? node.name : []));
  if (names.includes('t')) return 't';
  return names.find((name) => !survey.isKnown(name) && !survey.hasMeaning(name, new Set())) ?? 't';
}

/** The names that stand before `[t]`. */
export function findBracketed(statements: readonly Statement[], { variable, bracketed }: Survey): void {
  for (const statement of statements) {
    if (statement.kind === 'relation' && statement.clause) continue;
    for (const node of walk(formulasOf(statement))) {
      const [index, other] = node.kind === 'index' ? node.indices : [];
      const name = index?.kind === 'name' && index.name === variable && !other && referenceIn(node)?.name.name;
      if (name && !localsOf(statement).has(variable)) bracketed.add(name);
    }
  }
}

/** Refuses the range of a name that is not the independent variable. */
export function requireIndependent({ value }: Setting, { variable }: Survey): void {
  if (value.form !== 'interval' || !value.variable || spellingKey(value.variable.name) === spellingKey(variable))
    return;
  const name = shortened(value.variable.name);
  const message = `This would be the range of the independent variable, which is ${variable}. For a slider, write ${name} = 1 in 0 .. 2.`;
  refuse('bad-statement', value.variable, message);
}
