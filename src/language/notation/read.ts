import { span } from '../diagnostic';
import { isEquation, targetOf } from '../names/target';
import type { Report } from '../refusal';
import { mapFormulas } from '../syntax/map';
import type { Broken, Statement } from '../syntax/tree';
import { walk } from '../syntax/walk';
import { LeibnizReader } from './leibniz';
import { withHighestOnLeft } from './order';
import { readProgram } from './program';
import { Respeller } from './respell';
import { localsOf, Survey } from './survey';
import { UnitReader } from './units';
import { findBracketed, findVariable, requireIndependent } from './variable';

/**
 * Puts statements into the plain notation: primes for every derivative in time, t for the independent variable, and
 * numbers in SI. A name that the file defines, or a product of two, always keeps that meaning. Lines that are added
 * to a file come with its survey.
 */
export function readNotation(
  text: string,
  written: Statement[],
  report: Report,
  known?: Survey,
): { statements: Statement[]; survey: Survey } {
  let statements = known ? written : readProgram(text, written);
  const survey = known ?? new Survey(statements);
  const each = (statements: Statement[], change: (statement: Statement) => Statement): Statement[] =>
    statements.map((statement) => report.attempt(() => change(statement)) ?? asBroken(statement));

  statements = each(statements, (statement) => {
    const reader = new LeibnizReader(survey, localsOf(statement));
    const isRelation = statement.kind === 'relation';
    const onlyLeft = isRelation && !targetOf(statement.left) && !isEquation(statement) && statement.left;
    return mapFormulas(statement, (node) => reader.read(node, node === onlyLeft));
  });
  if (!known) {
    survey.variable = findVariable(text, statements, survey);
    findBracketed(statements, survey);
  }
  statements = each(statements, (statement) => {
    if (statement.kind === 'setting') requireIndependent(statement, survey);
    return mapFormulas(statement, new Respeller(survey, localsOf(statement)).node);
  });
  statements = withHighestOnLeft(statements, survey);
  const { variable, bracketed } = survey;
  const plain = known ?? Object.assign(new Survey(statements), { variable, bracketed });
  const units = new UnitReader(text, plain, report);
  plain.hasUnits ||= statements.some((statement) => units.hasUnit(statement));
  return { statements: each(statements, (statement) => units.read(statement)), survey: plain };
}

function asBroken(statement: Statement): Broken {
  const left = statement.kind === 'relation' ? [...walk([statement.left])] : [];
  return {
    kind: 'broken',
    names: left.flatMap((node) => (node.kind === 'name' ? node.name : [])),
    ...span(statement, statement),
  };
}
