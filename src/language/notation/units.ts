// Units after a number, converted to SI. Dimensions are not checked.

import { shortened } from '../../text/words';
import { type Fix, span } from '../diagnostic';
import { replace, rewriteAs } from '../edits';
import { isEquation, targetOf } from '../names/target';
import { refuse, type Report } from '../refusal';
import { spellingKey } from '../syntax/letters';
import { type Change, mapFormulas } from '../syntax/map';
import { UPRIGHT } from '../syntax/tex-words';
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
    L: 1e-3,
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
const DEGREE = Math.PI / 180;
const UNPREFIXED = new Map(
  Object.entries({ deg: DEGREE, Degree: DEGREE, sec: 1, min: 60, h: 3600, hr: 3600, day: 86400 }),
);
/** As powers of ten. */
const PREFIXES = new Map(Object.entries({ f: -15, p: -12, n: -9, μ: -6, u: -6, m: -3, c: -2, k: 3, M: 6, G: 9 }));

/** In a file with units, these are units even beside a mass m. Any other name of the file may have a multiple. */
const EVERYDAY = new Set(['m', 's']);

/** The settings whose values have a dimension. */
const MEASURED = new Set(['time', 'step', 'period', 'frequency', 'exponent', 'sweep', 'shoot', 'follow', 'control']);

function factorOf(name: string): number | undefined {
  const [prefix, unit] = [PREFIXES.get(name[0]), UNITS.get(name.slice(1))];
  return UNITS.get(name) ?? UNPREFIXED.get(name) ?? (prefix && unit && Number(`1e${prefix}`) * unit);
}

/** A number with what may be a unit after it. */
interface Measure extends Words {
  readonly number: NumberNode;
  readonly factor: number;
  /** Whether it has only digits and a power of ten, and no prefix that stands apart. `2 pi m` and `2 m Ω` have not. */
  readonly isPlain: boolean;
  /** The sign before it, if there is one. */
  readonly sign?: Unary;
}

/** TeX sets a prefix apart from its unit: `\mu F` and `\mathrm{m}\Omega`. */
function withPrefixesJoined(factors: readonly Factor[]): Factor[] {
  const joined: Factor[] = [];
  for (const factor of factors) {
    const [before, base] = [joined.at(-1)?.node, baseOf(factor.node)];
    const prefix = before?.kind === 'name' ? before.name.replace(/^mu$/, 'μ') : '';
    const isPrefixed = PREFIXES.has(prefix) && !factor.operator && base.kind === 'name' && UNITS.has(base.name);
    if (!isPrefixed || !(before!.end === base.start || prefix === 'μ' || spellingKey(base.name) === 'Omega')) {
      joined.push(factor);
      continue;
    }
    const name = { ...base, name: prefix + base.name, parts: [before as Name, base], start: before!.start };
    const node = factor.node.kind === 'power' ? { ...factor.node, base: name, start: name.start } : name;
    joined.push({ ...joined.pop()!, node });
  }
  return joined;
}

/** The names in a unit, as they are written. */
interface Words {
  readonly names: Name[];
  /** One whose m is the metre as likely as milli: `ms⁻²`, `W/mK` and `kg/ms`. */
  doubtful?: Name;
}

/** All that stands after a stroke is in the denominator, as in J/mol K. */
function unitOf(factors: readonly Factor[], words: Words, isInverse = false): number {
  const { names } = words;
  let [product, isBelow] = [1, false];
  for (const { operator, node } of withPrefixesJoined(factors)) {
    if (operator && !'*/·'.includes(operator.text)) return NaN;
    isBelow = operator ? operator.text === '/' || (isBelow && operator.text === '·') : isBelow;
    const base = baseOf(node);
    const exponent = node.kind === 'power' ? (plainNumber(bare(node.exponent)) ?? NaN) : 1;
    const power = isBelow ? -exponent : exponent;
    if (base.kind === 'group') product *= unitOf(factorsOf(base.inner), words, isInverse !== power < 0) ** power;
    else if (base.kind === 'name') {
      const isPer = (isBelow || isInverse) && (base.name === 'mK' || names[0]?.name === 'kg');
      if (/^m[sK]$/.test(base.name) && (exponent < 0 || isPer)) words.doubtful = base;
      names.push(...('parts' in base ? (base.parts as Name[]) : [base]));
      // In kNm^-1, only the metre has the power.
      product *= (factorOf(base.name) ?? NaN) ** (/N[ms]$/.test(base.name) ? Math.sign(power / exponent) : power);
    } else if (base.kind !== 'number' || base.value !== 1 || names.length > 0) return NaN;
  }
  return product;
}

/** `5 /s`. Any other quotient, as 2/N is, more likely lacks a definition. */
function isRate({ operator, node }: Factor, number: Node): boolean {
  return (
    operator!.text === '/' && operator!.start > number.end && node.kind === 'name' && /^(m?s|min)$/.test(node.name)
  );
}

/** The value of a number, of pi, or of a power of ten. */
function numberIn(node: Node): number | undefined {
  if (node.kind === 'number') return node.unit ? undefined : node.value;
  if (node.kind === 'name') return node.name === 'pi' ? Math.PI : undefined;
  const exponent = node.kind === 'power' && plainNumber(node.base) === 10 && plainNumber(bare(node.exponent));
  return typeof exponent === 'number' ? Number(`1e${exponent}`) : undefined;
}

/** The number may be worked out, as in `4.7 × 10^-6 F` and `2π/60 rad/s`. */
function measureIn(node: Node): Measure | undefined {
  if (node.kind !== 'product') return undefined;
  const { factors } = node;
  const first = factors[0].node;
  const digits = withoutSigns(first);
  let value = first === digits || (first as Unary).operand === digits ? numberIn(digits) : undefined;
  if (value === undefined) return undefined;
  let count = 1;
  for (; count < factors.length; count++) {
    const { operator, node: next } = factors[count];
    const number = numberIn(next);
    const isAdjacent = next.kind === 'name' && factors[count - 1].operator?.text !== '/';
    if (number === undefined || !(operator || isAdjacent)) break;
    value = operator?.text.endsWith('/') ? value / number : value * number;
  }
  const [last, unit] = [factors[count - 1], factors.slice(count)];
  if (unit.length === 0 || (unit[0].operator && !isRate(unit[0], last.node))) return undefined;
  if (last.operator?.text === '/' && last.node.end === unit[0].node.start) return undefined;
  const words: Words = { names: [] };
  const factor = unitOf(unit, words);
  if (!Number.isFinite(factor * value) || words.names.length === 0) return undefined;
  const isMeasured = digits.kind === 'number' && (count === 1 || (count === 2 && last.node.kind === 'power'));
  const isPlain = isMeasured && withPrefixesJoined(unit).length === unit.length;
  const number = { kind: 'number', value, ...span(digits, last.node) } as const;
  return { number, factor, ...words, isPlain, sign: first.kind === 'unary' ? first : undefined };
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
    const target = statement.kind === 'relation' ? targetOf(statement.left)?.name.name : undefined;
    return mapValues(statement, (node) => this.value(node, isTime, target));
  }

  private isUndefined({ name }: Name): boolean {
    return !this.survey.hasMeaning(name, new Set()) && !this.survey.isKnown(name) && name !== this.survey.variable;
  }

  private isCertain(measure: Measure | undefined): boolean {
    if (!measure || (!measure.isPlain && this.survey.isOwn('pi'))) return false;
    const written = this.text.slice(measure.number.end, measure.names[0].end);
    const isSetApart = /^(\s|\\[ ,;:])/.test(written) && UPRIGHT.test(written);
    return isSetApart || measure.names.some((name) => this.isUndefined(name));
  }

  private value(node: Node, isTime: boolean, target = ''): Node {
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
    const plain = rewriteAs(span(number, node), String(Number(converted.value.toPrecision(15))));
    if (this.isCertain(measure)) return measure.doubtful ? this.refuseMilli(measure.doubtful, plain) : inSI;
    if (!measure.isPlain || (!survey.hasUnits && names.some(({ name }) => name.endsWith('L')))) return node;
    if (isTime && !/^(.?s|min)$/.test(names[0].name)) return node;
    const isConstant = ({ name }: Name): boolean =>
      !survey.primed.has(name) && !survey.isStarted(name) && name !== survey.variable;
    const between = { start: number.end, end: names[0].start };
    const isSpaced = /^(\s|\\[ ,;:])+$/.test(this.text.slice(between.start, between.end));
    if (!isSpaced || !(names.every(isConstant) || (survey.hasUnits && names.length === 1))) return node;

    const [written, unit] = [node, span(names[0], node)].map(({ start, end }) =>
      shortened(this.text.slice(start, end)),
    );
    const product = { title: 'Write a product', edits: [replace(between, '*')] };
    // In V = 12 V nothing else can be meant, and in m2 = 2 m a multiple is likely.
    const [only] = names;
    const isKin = target[0]?.toLowerCase() === unit;
    const mayBeMultiple =
      names.length === 1 &&
      target !== only.name &&
      (!isConstant(only) || (survey.isKnown(only.name) && (!EVERYDAY.has(only.name) || isKin)));
    if (survey.hasUnits && mayBeMultiple) {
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

  private refuseMilli(unit: Name, asMilli: Fix): never {
    const [, rest] = unit.name;
    const message = `In ${unit.name}, the m can be the metre or the prefix milli.`;
    refuse('ambiguous-name', unit, message, [rewriteAs(unit, `m ${rest}`), asMilli]);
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
