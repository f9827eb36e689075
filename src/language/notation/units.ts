// Units after a number, converted to SI. Dimensions are not checked.

import { shortened } from '../../text/words';
import { span } from '../diagnostic';
import { replace, rewriteAs } from '../edits';
import { isEquation } from '../names/target';
import { refuse, type Report } from '../refusal';
import { type Change, mapFormulas } from '../syntax/map';
import type { Factor, Name, Node, NumberNode, Statement, Unary } from '../syntax/tree';
import { bare, baseOf, factorsOf, plainNumber, withoutSigns } from '../syntax/walk';
import { localsOf, type Survey } from './survey';

/** Each in SI. These take a prefix. */
const UNITS = new Map(
  Object.entries({
    m: 1,
    s: 1,
    g: 1e-3,
    A: 1,
    K: 1,
    mol: 1,
    N: 1,
    J: 1,
    W: 1,
    Pa: 1,
    Hz: 1,
    V: 1,
    C: 1,
    F: 1,
    H: 1,
    S: 1,
    T: 1,
    Wb: 1,
    Ω: 1,
    Omega: 1,
    ohm: 1,
    Ohm: 1,
    rad: 1,
    Nm: 1,
    Ns: 1,
    eV: 1.602176634e-19,
    bar: 1e5,
  }),
);
const UNPREFIXED = new Map(Object.entries({ deg: Math.PI / 180, sec: 1, min: 60, h: 3600, hr: 3600, day: 86400 }));
/** As powers of ten. */
const PREFIXES = new Map(Object.entries({ f: -15, p: -12, n: -9, μ: -6, u: -6, m: -3, c: -2, k: 3, M: 6, G: 9 }));

/** Gravity, a period and a step: their multiples are as common as the gram, the tesla and the hour. */
const MULTIPLES = new Set(['g', 'T', 'h']);

/** The settings whose values have a dimension. */
const MEASURED = new Set(['time', 'step', 'period', 'frequency', 'exponent', 'sweep', 'shoot', 'follow', 'control']);

function factorOf(name: string): number | undefined {
  const [prefix, unit] = [PREFIXES.get(name[0]), UNITS.get(name.slice(1))];
  return UNITS.get(name) ?? UNPREFIXED.get(name) ?? (prefix && unit && Number(`1e${prefix}`) * unit);
}

/** A number with what may be a unit after it. */
interface Measure {
  readonly number: NumberNode;
  readonly factor: number;
  /** The names in the unit. */
  readonly names: readonly Name[];
  /** The sign before it, if there is one. */
  readonly sign?: Unary;
}

/** All that stands after a stroke is in the denominator, as in J/mol K. */
function unitOf(factors: readonly Factor[], names: Name[]): number {
  let [product, isBelow] = [1, false];
  for (const { operator, node } of factors) {
    if (operator && !'*/·'.includes(operator.text)) return NaN;
    isBelow = operator ? operator.text === '/' || (isBelow && operator.text === '·') : isBelow;
    const base = baseOf(node);
    const exponent = node.kind === 'power' ? (plainNumber(bare(node.exponent)) ?? NaN) : 1;
    if (base.kind === 'name') names.push(base);
    const factor =
      base.kind === 'name'
        ? factorOf(base.name)
        : base.kind === 'group'
          ? unitOf(factorsOf(base.inner), names)
          : base.kind === 'number' && base.value === 1 && names.length === 0
            ? 1
            : NaN;
    product *= (factor ?? NaN) ** (isBelow ? -exponent : exponent);
  }
  return product;
}

/** `5 /s`. Any other quotient, as 2/N is, more likely lacks a definition. */
function isRate({ operator, node }: Factor, number: Node): boolean {
  return (
    operator!.text === '/' && operator!.start > number.end && node.kind === 'name' && /^(m?s|min)$/.test(node.name)
  );
}

function measureIn(node: Node): Measure | undefined {
  if (node.kind !== 'product') return undefined;
  const [{ node: first }, ...rest] = node.factors;
  const digits = withoutSigns(first);
  if (digits.kind !== 'number' || digits.unit || (first !== digits && (first as Unary).operand !== digits))
    return undefined;
  // As in 4.7 × 10^-6 F.
  const ten = /^[×*·]$/.test(rest[0].operator?.text ?? '') && rest[0].node.kind === 'power' ? rest[0].node : undefined;
  const exponent = ten && plainNumber(ten.base) === 10 ? plainNumber(bare(ten.exponent)) : undefined;
  const unit = exponent === undefined ? rest : rest.slice(1);
  if (unit.length === 0 || (unit[0].operator && !isRate(unit[0], first))) return undefined;
  const names: Name[] = [];
  const factor = unitOf(unit, names);
  if (!Number.isFinite(factor) || names.length === 0) return undefined;
  const number = {
    ...digits,
    value: digits.value * Number(`1e${exponent ?? 0}`),
    end: exponent === undefined ? digits.end : ten!.end,
  };
  return { number, factor, names, sign: first.kind === 'unary' ? first : undefined };
}

/** Changes the formulas of a statement that may end in a unit. */
function mapValues(statement: Statement, change: Change): Statement {
  if (statement.kind === 'setting') return MEASURED.has(statement.name) ? mapFormulas(statement, change) : statement;
  if (statement.kind === 'broken' || isEquation(statement) || localsOf(statement).size > 0) return statement;
  return mapFormulas(statement, (node) => (node === statement.left ? node : change(node)));
}

export class UnitReader {
  constructor(
    private readonly text: string,
    private readonly survey: Survey,
    private readonly report: Report,
  ) {}

  /** Whether a statement has a unit that cannot be a product. */
  hasUnit(statement: Statement): boolean {
    let found = false;
    mapValues(statement, (node) => ((found ||= this.isCertain(measureIn(node))), node));
    return found;
  }

  read(statement: Statement): Statement {
    const isTime = statement.kind === 'setting' && ['time', 'step', 'period'].includes(statement.name);
    return mapValues(statement, (node) => this.value(node, isTime));
  }

  private isUndefined({ name }: Name): boolean {
    return !this.survey.hasMeaning(name, new Set()) && !this.survey.isKnown(name) && name !== this.survey.variable;
  }

  private isCertain(measure: Measure | undefined): boolean {
    return measure?.names.some((name) => this.isUndefined(name)) ?? false;
  }

  private value(node: Node, isTime: boolean): Node {
    const { survey, report } = this;
    this.refusePrefix(node);
    const measure = measureIn(node);
    if (!measure) return node;
    const { number, factor, names, sign } = measure;
    const converted: Node = {
      ...number,
      value: number.value * factor,
      unit: { from: number.end, factor },
      end: node.end,
    };
    const inSI = sign ? { ...sign, operand: converted, end: node.end } : converted;
    if (this.isCertain(measure)) return inSI;
    if (isTime && !/^(.?s|min)$/.test(names[0].name)) return node;
    const isConstant = ({ name }: Name): boolean =>
      !survey.primed.has(name) && !survey.isStarted(name) && name !== survey.variable;
    const between = { start: number.end, end: names[0].start };
    if (
      !names.every(isConstant) ||
      this.text.slice(between.start, between.end).trim() !== '' ||
      between.start === between.end
    )
      return node;

    const [written, unit] = [node, span(names[0], node)].map(({ start, end }) =>
      shortened(this.text.slice(start, end)),
    );
    const product = { title: 'Write a product', edits: [replace(between, '*')] };
    const plain = rewriteAs(span(number, node), String(Number(converted.value.toPrecision(15))));
    if (survey.hasUnits && MULTIPLES.has(unit)) {
      refuse('ambiguous-product', node, `${written} can be a multiple of your ${unit}, or have the unit ${unit}.`, [
        plain,
        product,
      ]);
    }
    if (survey.hasUnits) {
      report.note('info', 'read-as-unit', node, `This file has units, so in ${written} the ${unit} is a unit too.`, [
        product,
      ]);
      return inSI;
    }
    const message = `${written} is read as a product with your ${unit}, not as a number with a unit.`;
    report.note('warning', 'doubtful-reading', node, message, [plain, product]);
    return node;
  }

  /** In a circuit `10m` is 0.01, and on a ruler 10 metres. */
  private refusePrefix(node: Node): void {
    const [first, second, third] = factorsOf(node).map((factor) => withoutSigns(factor.node));
    if (first.kind !== 'number' || second?.kind !== 'name' || third || first.end !== second.start) return;
    const exponent = PREFIXES.get(second.name);
    if (exponent === undefined || !this.isUndefined(second)) return;
    const [range, digits] = [span(first, second), this.text.slice(first.start, first.end)];
    const readings = [
      String(Number(`${first.value}e${exponent}`) || first.value * 10 ** exponent),
      ...(UNITS.has(second.name) ? [`${digits} ${second.name}`] : []),
    ];
    const message = `${second.name} is not defined. As a prefix it would make this ${readings[0]}; a unit stands after a space.`;
    refuse(
      'undefined-name',
      range,
      message,
      readings.map((reading) => rewriteAs(range, reading)),
    );
  }
}
