// Copies of a tree with other nodes in it.

import type { Argument, Clause, Interval, Node, Relation, SettingValue, Statement } from './tree';

export type Change = (node: Node) => Node;

function mapInterval(interval: Interval, change: Change): Interval {
  return { ...interval, first: change(interval.first), last: change(interval.last) };
}

function mapClause(clause: Clause | undefined, change: Change): Clause | undefined {
  return (
    clause && {
      ...clause,
      loops: clause.loops.map((loop) => ({ ...loop, interval: mapInterval(loop.interval, change) })),
      condition: clause.condition && change(clause.condition),
    }
  );
}

function mapArguments(list: readonly Argument[], change: Change): Argument[] {
  return list.map((argument) => ({ ...argument, value: change(argument.value) }));
}

export function mapChildren(node: Node, change: Change): Node {
  const each = (nodes: readonly Node[]): Node[] => nodes.map((child) => change(child));
  switch (node.kind) {
    case 'prime':
    case 'unary':
      return { ...node, operand: change(node.operand) };
    case 'derivative':
      return { ...node, operand: node.operand && change(node.operand), variable: change(node.variable) };
    case 'group':
      return { ...node, inner: change(node.inner) };
    case 'sum':
      return { ...node, terms: node.terms.map((term) => ({ ...term, node: change(term.node) })) };
    case 'product':
      return { ...node, factors: node.factors.map((factor) => ({ ...factor, node: change(factor.node) })) };
    case 'power':
      return { ...node, base: change(node.base), exponent: change(node.exponent) };
    case 'comparison':
    case 'logic':
      return { ...node, operands: each(node.operands) };
    case 'application':
      return {
        ...node,
        callee: change(node.callee),
        arguments: mapArguments(node.arguments, change),
        clause: mapClause(node.clause, change),
      };
    case 'index':
      return { ...node, array: change(node.array), indices: each(node.indices) };
    case 'list':
      return { ...node, rows: node.rows.map(each) };
    case 'comprehension':
      return { ...node, element: change(node.element), clause: mapClause(node.clause, change)! };
    default:
      return node;
  }
}

function mapRelation(relation: Relation, change: Change): Relation {
  const { left, right, clause, slider } = relation;
  return {
    ...relation,
    left: change(left),
    right: change(right),
    clause: mapClause(clause, change),
    slider: slider && mapInterval(slider, change),
  };
}

function mapValue(value: SettingValue, change: Change): SettingValue {
  const each = (nodes: readonly Node[]): Node[] => nodes.map((node) => change(node));
  switch (value.form) {
    case 'interval':
      return { ...value, first: value.first && change(value.first), last: change(value.last) };
    case 'expressions':
      return {
        ...value,
        items: each(value.items),
        against: value.against && change(value.against),
        depth: value.depth && change(value.depth),
      };
    case 'relation':
      return { ...value, relation: mapRelation(value.relation, change) };
    case 'reset':
      return {
        ...value,
        relation: mapRelation(value.relation, change),
        assignments: value.assignments.map((assignment) => mapRelation(assignment, change)),
        clause: mapClause(value.clause, change),
      };
    case 'variation':
      return {
        ...value,
        interval: mapInterval(value.interval, change),
        by: value.by && change(value.by),
        list: value.list && change(value.list),
        until: value.until && mapRelation(value.until, change),
      };
    default:
      return value;
  }
}

/** Changes each formula of a statement, but not the parameters of a method. */
export function mapFormulas(statement: Statement, change: Change): Statement {
  if (statement.kind === 'broken') return statement;
  return statement.kind === 'relation'
    ? mapRelation(statement, change)
    : { ...statement, value: mapValue(statement.value, change) };
}

export function formulasOf(statement: Statement): Node[] {
  const formulas: Node[] = [];
  mapFormulas(statement, (node) => (formulas.push(node), node));
  return formulas;
}
