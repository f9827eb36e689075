import { LAGRANGIAN } from '../language/names/lagrangian';
import type { Clause, Factor, Name, Node } from '../language/syntax/tree';
import { bare, referenceIn } from '../language/syntax/walk';

const GREEK = new Set(
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega
  Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`.split(/\s+/),
);

const OPERATORS = new Map([
  ['==', '='],
  ['!=', '\\ne'],
  ['<=', '\\le'],
  ['>=', '\\ge'],
  ['*', '\\,'],
  ['·', '\\cdot'],
  ['×', '\\times'],
  ['.*', '\\odot'],
  ['./', '\\oslash'],
]);

const MARKS = new Map(
  Object.entries({
    '\u0302': 'hat',
    '\u0303': 'tilde',
    '\u0304': 'bar',
    '\u0305': 'overline',
    '\u0307': 'dot',
    '\u0308': 'ddot',
    '\u20d7': 'vec',
  }),
);

/** Functions of one argument that have a notation of their own. */
const FENCES = new Map([
  ['sqrt', ['\\sqrt{', '}']],
  ['cbrt', ['\\sqrt[3]{', '}']],
  ['abs', ['\\left|', '\\right|']],
  ['|', ['\\left|', '\\right|']],
  ['conj', ['\\overline{', '}']],
  ['norm', ['\\left\\|', '\\right\\|']],
  ['floor', ['\\left\\lfloor ', '\\right\\rfloor']],
  ['ceil', ['\\left\\lceil ', '\\right\\rceil']],
]);

const parenthesized = (inner: string): string => `\\left(${inner}\\right)`;
const listOf = (nodes: readonly Node[]): string => nodes.map(texOf).join(', ');
/** For a place that groups by itself, such as an exponent. */
const inner = (node: Node): string => texOf(bare(node));

export function numberTex(value: number): string {
  const [mantissa, exponent] = String(value).split('e');
  return exponent ? `${mantissa === '1' ? '' : `${mantissa} \\cdot `}10^{${Number(exponent)}}` : mantissa;
}

/** A number that had a unit, without the digits that converting it has added. */
function measureTex(value: number, factor: number): string {
  const rounded = (number: number): string => numberTex(Number(number.toPrecision(15)));
  return factor === Math.PI / 180 ? `${rounded(value / factor)}^\\circ` : rounded(value);
}

/** Its bar groups a fraction, so it needs parentheses only under a power or a prime. */
function isFraction(node: Node): boolean {
  const inside = bare(node);
  return inside.kind === 'product' && inside.factors.at(-1)!.operator?.text === '/';
}

function wordTex(word: string): string {
  if (GREEK.has(word)) return `\\${word} `;
  const [, letter, mark] = /^(\P{M})(\p{M})$/u.exec(word.normalize('NFD')) ?? [];
  if (MARKS.has(mark)) return `\\${MARKS.get(mark)}{${letter}}`;
  // KaTeX knows only some of the combining marks, and refuses a formula that has another.
  const plain = word
    .replace(/\p{M}/gu, (other) => `\\char"${other.codePointAt(0)!.toString(16)} `)
    .replaceAll('_', '\\_');
  return [...word].length === 1 && word !== '_' ? word : `\\mathit{${plain}}`;
}

/** `omega0` and `k_1` have subscripts. */
export function nameTex(name: string, indices: readonly string[] = [], primes = 0): string {
  if (name.endsWith("'")) return nameTex(name.slice(0, -1), indices, primes + 1);
  if (name === LAGRANGIAN) return '\\mathcal{L}';
  const [, stem = name, digits, word] = /^([^\d_]+)(?:(\d+)|_([^_]+))$/.exec(name) ?? [];
  const below = [digits ?? (word && wordTex(word)), ...indices].filter(Boolean).join(',');
  return `{${wordTex(stem)}}${"'".repeat(primes)}${below && `_{${below}}`}`;
}

function loopsTex({ loops }: Clause): string[] {
  return loops.map(
    ({ variable, interval }) => `${texOf(variable)} = ${texOf(interval.first)}, \\dots, ${texOf(interval.last)}`,
  );
}

function rangesTex(clause: Clause): string {
  return `{${[...loopsTex(clause), ...(clause.condition ? [texOf(clause.condition)] : [])].join(';\\ ')}}`;
}

export function clauseTex(clause: Clause | undefined): string {
  if (!clause) return '';
  return `, \\quad \\allowbreak ${rangesTex(clause)}`;
}

function bigOperator(symbol: string, term: Node, { loops, condition }: Clause): string {
  const signs = loops.map(({ variable, interval }, at) => {
    const from = `${texOf(variable)} = ${texOf(interval.first)}`;
    const below = condition && at === loops.length - 1 ? `\\substack{${from} \\\\ ${texOf(condition)}}` : from;
    return `\\${symbol}_{${below}}^{${texOf(interval.last)}}`;
  });
  return `${signs.join('')} ${term.kind === 'sum' ? parenthesized(texOf(term)) : texOf(term)}`;
}

function callTex(callee: Name, values: readonly Node[], clause?: Clause): string {
  const { name, symbol } = callee;
  const [first, second, third] = values;
  const all = `\\mathopen{}${parenthesized(listOf(values) + clauseTex(clause))}`;
  if (symbol) return texOf(callee) + all;
  if (clause && (name === 'sum' || name === 'prod')) return bigOperator(name, first, clause);
  if (name === 'grad') return `\\nabla ${first.kind === 'name' || first.kind === 'application' ? texOf(first) : all}`;
  if (name === 'if')
    return `\\begin{cases} ${texOf(second)} & \\text{if } ${texOf(first)} \\\\ ${texOf(third)} & \\text{otherwise} \\end{cases}`;
  const fence = FENCES.get(name);
  return fence ? fence[0] + inner(first) + fence[1] : `\\operatorname{${name}}${all}`;
}

/** A sum over an index would seem to take in whatever follows it. */
function closed(node: Node): string {
  return node.kind === 'application' && node.clause ? parenthesized(texOf(node)) : texOf(node);
}

function productTex(factors: readonly Factor[]): string {
  const slash = factors.findLastIndex(({ operator }) => operator?.text === '/');
  const over = (above: readonly Factor[], below: Node): string =>
    `\\frac{${above.length === 1 ? inner(above[0].node) : productTex(above)}}{${inner(below)}}`;
  return factors.reduce((tex, { operator, node }, at) => {
    if (at < slash) return '';
    if (at === slash) return over(factors.slice(0, at), node);
    const written = at === factors.length - 1 ? texOf(node) : closed(node);
    const factor = at > 0 && node.kind === 'unary' && node.operator !== '√' ? parenthesized(written) : written;
    if (at === 0) return factor;
    const sign = OPERATORS.get(operator?.text ?? '*');
    return `${tex} ${sign === '\\,' && /^(\{?|\\frac\{)\d/.test(factor) ? '\\cdot' : sign} ${factor}`;
  }, '');
}

export function signedTex(terms: readonly { negative: boolean; tex: string }[]): string {
  const signed = terms.map(({ negative, tex }, at) => {
    if (at === 0 && !negative) return tex;
    return `${negative ? '-' : '+'} ${/^[-+]/.test(tex) ? parenthesized(tex) : tex}`;
  });
  return signed.join(' ') || '0';
}

export function matrixTex(rows: readonly (readonly string[])[]): string {
  return `\\begin{pmatrix} ${rows.map((row) => row.join(' & ')).join(' \\\\ ')} \\end{pmatrix}`;
}

/** A node of a resolved tree, as a paper would print it. */
export function texOf(node: Node): string {
  const reference = referenceIn(node);
  if (reference)
    return nameTex(reference.name.spelling ?? reference.name.name, reference.indices.map(texOf), reference.primes);
  switch (node.kind) {
    case 'number':
      return node.unit ? measureTex(node.value, node.unit.factor) : numberTex(node.value);
    case 'group':
      return isFraction(node) ? inner(node) : parenthesized(texOf(node.inner));
    case 'unary':
      if (node.operator === '√') return `\\sqrt{${inner(node.operand)}}`;
      return node.operator === 'not'
        ? `\\neg ${parenthesized(inner(node.operand))}`
        : node.operator + texOf(node.operand);
    case 'sum':
      return signedTex(node.terms.map(({ negative, node: term }) => ({ negative, tex: texOf(term) })));
    case 'product':
      return productTex(node.factors);
    case 'power': {
      const base = closed(node.base);
      const needsFence = (node.base.kind === 'number' && base.includes('^')) || isFraction(node.base);
      return `{${needsFence ? parenthesized(base) : base}}^{${node.operator === '.^' ? '\\circ ' : ''}${inner(node.exponent)}}`;
    }
    case 'comparison':
      return node.operands
        .map(texOf)
        .reduce((tex, next, at) => `${tex} ${OPERATORS.get(node.operators[at - 1]) ?? node.operators[at - 1]} ${next}`);
    case 'logic':
      return node.operands.map(texOf).join(` \\text{ ${node.operator} } `);
    case 'application':
      return callTex(
        node.callee as Name,
        node.arguments.map(({ value }) => value),
        node.clause,
      );
    case 'index':
      return `{${texOf(node.array)}}_{${listOf(node.indices)}}`;
    case 'list': {
      const rows =
        node.rows.length === 1 ? node.rows[0].map((row) => (row.kind === 'list' ? row.rows.flat() : [row])) : node.rows;
      const isVector = rows.every((row) => row.length === 1);
      return isVector ? parenthesized(listOf(rows.flat())) : matrixTex(rows.map((row) => row.map(texOf)));
    }
    case 'comprehension':
      return `${parenthesized(texOf(node.element))}_${rangesTex(node.clause)}`;
    case 'prime':
      return `{${isFraction(node.operand) ? parenthesized(inner(node.operand)) : texOf(node.operand)}}${"'".repeat(node.count)}`;
    case 'derivative': {
      const [d, power] = [node.isPartial ? '\\partial ' : 'd', node.order > 1 ? `^{${node.order}}` : ''];
      return `\\frac{${d}${power} ${texOf(node.operand!)}}{${d} {${texOf(node.variable)}}${power}}`;
    }
    case 'quoted':
      return `\\text{${[...node.text].map((letter) => `\\char"${letter.codePointAt(0)!.toString(16)} `).join('')}}`;
    case 'initial':
      return `${texOf(node.unknown)}(${texOf(node.time)})`;
    default:
      return '?';
  }
}
