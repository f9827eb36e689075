import { Algebra } from './algebra';
import type { Combination, Expr, Fill, Table } from './expression';
import type { Operation } from './operations';
import { mapValues } from './rewrite';

const ARITHMETIC = new Set<Operation>(['add', 'sub', 'mul', 'div', 'pow', 'neg', 'select']);

/** An operation that needs real numbers was given a complex one. */
export class NotReal extends Error {}

export function isComplex({ op }: Expr): boolean {
  return op === 'complex';
}

function paired(tableOf: (part: number) => Table): Table {
  const [re, im] = [tableOf(0), tableOf(1)];
  return { ...re, data: undefined, elements: undefined, depends: re.depends | im.depends, parts: [re, im] };
}

/** Carries complex numbers through formulas and tables as pairs of real ones, so that no other code need know of them. */
export class ComplexAlgebra extends Algebra {
  /** Whether any complex number has been made. */
  hasComplex = false;

  get i(): Expr {
    return this.complex(this.zero, this.one);
  }

  /** A zero whose imaginary part is not folded away, so that the root of -4 + 0i is a complex one. */
  get imaginaryZero(): Expr {
    return this.complex(this.zero, this.raw('hold', this.zero));
  }

  complex(re: Expr, im: Expr): Expr {
    if (im === this.zero) return re;
    this.hasComplex = true;
    return this.raw('complex', re, im);
  }

  parts(z: Expr): readonly Expr[] {
    return isComplex(z) ? z.operands : [z, this.zero];
  }

  conjugate(z: Expr): Expr {
    const [a, b] = this.parts(z);
    return this.complex(a, this.neg(b));
  }

  /** The square of the magnitude. */
  squared(z: Expr): Expr {
    const [a, b] = this.parts(z);
    return this.add(this.mul(a, a), this.mul(b, b));
  }

  angle(z: Expr): Expr {
    const [a, b] = this.parts(z);
    return this.apply('atan2', b, a);
  }

  override apply(op: Operation, ...operands: Expr[]): Expr {
    if (op === 'complex') return this.complex(operands[0], operands[1]);
    if (!operands.some(isComplex) || ARITHMETIC.has(op)) return super.apply(op, ...operands);
    return this.elementary(op, operands[0]);
  }

  override add(z: Expr, w: Expr): Expr {
    if (!isComplex(z) && !isComplex(w)) return super.add(z, w);
    const [[a, b], [c, d]] = [this.parts(z), this.parts(w)];
    return this.complex(this.add(a, c), this.add(b, d));
  }

  override mul(z: Expr, w: Expr): Expr {
    if (!isComplex(z) && !isComplex(w)) return super.mul(z, w);
    const [[a, b], [c, d]] = [this.parts(z), this.parts(w)];
    return this.complex(this.sub(this.mul(a, c), this.mul(b, d)), this.add(this.mul(a, d), this.mul(b, c)));
  }

  override div(z: Expr, w: Expr): Expr {
    if (!isComplex(z) && !isComplex(w)) return super.div(z, w);
    const [[a, b], [c, d]] = [this.parts(z), this.parts(w)];
    if (d === this.zero) return this.complex(this.div(a, c), this.div(b, c));
    if (c === this.zero) return this.complex(this.div(b, d), this.div(this.neg(a), d));
    return this.div(this.mul(z, this.conjugate(w)), this.squared(w));
  }

  override pow(base: Expr, exponent: Expr): Expr {
    if (exponent.op === 'number' || (!isComplex(base) && !isComplex(exponent))) return super.pow(base, exponent);
    return this.apply('exp', this.mul(exponent, this.apply('log', base)));
  }

  override power(z: Expr, exponent: number): Expr {
    if (!isComplex(z)) return super.power(z, exponent);
    if (!Number.isSafeInteger(exponent)) {
      return this.polar(this.power(this.squared(z), exponent / 2), this.scale(exponent, this.angle(z)));
    }
    if (exponent < 0) return this.div(this.one, this.power(z, -exponent));
    if (exponent < 2) return exponent === 0 ? this.one : z;
    const root = this.power(z, Math.floor(exponent / 2));
    return this.mul(this.mul(root, root), exponent % 2 === 0 ? this.one : z);
  }

  override select(condition: Expr, z: Expr, w: Expr): Expr {
    if (isComplex(condition)) throw new NotReal();
    if (!isComplex(z) && !isComplex(w)) return super.select(condition, z, w);
    const [[a, b], [c, d]] = [this.parts(z), this.parts(w)];
    return this.complex(this.select(condition, a, c), this.select(condition, b, d));
  }

  override load(table: Table, index: Expr): Expr {
    const { parts } = table;
    return parts ? this.complex(super.load(parts[0], index), super.load(parts[1], index)) : super.load(table, index);
  }

  override table(size: number, combine: Combination, fills: readonly Fill[], marks = 0): Table {
    if (!this.hasComplex || !fills.some(({ writes }) => writes.some(({ value }) => isComplex(value)))) {
      return super.table(size, combine, fills, marks);
    }
    return paired((part) =>
      super.table(
        size,
        combine,
        mapValues(fills, (z) => this.parts(z)[part]),
        marks,
      ),
    );
  }

  override list(elements: readonly Expr[]): Table {
    return elements.some(isComplex)
      ? paired((part) => super.list(elements.map((z) => this.parts(z)[part])))
      : super.list(elements);
  }

  override solve(matrix: Table, right: Table): Table {
    if (matrix.parts || right.parts) throw new NotReal();
    return super.solve(matrix, right);
  }

  private polar(radius: Expr, angle: Expr): Expr {
    return this.complex(this.mul(radius, this.apply('cos', angle)), this.mul(radius, this.apply('sin', angle)));
  }

  /** On the principal branches, as in Abramowitz and Stegun, chapter 4. */
  private elementary(op: Operation, z: Expr): Expr {
    const [a, b] = this.parts(z);
    const { i, one } = this;
    const of = (name: Operation, x: Expr): Expr => this.apply(name, x);
    const turned = (name: Operation): Expr => of(name, this.mul(i, z));
    switch (op) {
      case 'abs':
        return of('sqrt', this.squared(z));
      case 'sqrt':
        return this.power(z, 1 / 2);
      case 'exp':
        return this.polar(of('exp', a), b);
      case 'log':
        return this.complex(this.scale(1 / 2, of('log', this.squared(z))), this.angle(z));
      case 'log10':
        return this.scale(Math.LOG10E, of('log', z));
      case 'sinh':
        return this.complex(this.mul(of('sinh', a), of('cos', b)), this.mul(of('cosh', a), of('sin', b)));
      case 'cosh':
        return this.complex(this.mul(of('cosh', a), of('cos', b)), this.mul(of('sinh', a), of('sin', b)));
      case 'tanh': {
        // Divided through by cosh(a), which would overflow.
        const [t, sine, cosine] = [of('tanh', a), of('sin', b), of('cos', b)];
        return this.div(this.complex(this.mul(t, cosine), sine), this.complex(cosine, this.mul(t, sine)));
      }
      case 'cos':
        return turned('cosh');
      case 'sin':
      case 'tan':
      case 'asin':
        return this.div(turned(`${op}h`), i);
      case 'asinh':
        return of('log', this.add(z, of('sqrt', this.add(one, this.power(z, 2)))));
      case 'acos':
        return this.sub(this.number(Math.PI / 2), of('asin', z));
      case 'atan': {
        const w = this.mul(i, z);
        return this.div(this.sub(of('log', this.add(one, w)), of('log', this.sub(one, w))), this.scale(2, i));
      }
      default:
        throw new NotReal();
    }
  }
}
