/** Newton's dots, as combining marks, with the order that each stands for. */
const DOTS = new Map([
  ['\u0307', 1],
  ['\u0308', 2],
  ['\u20db', 3],
  ['\u20dc', 4],
]);

/** A name that says it is a derivative, with what it is the derivative of. */
export interface Derived {
  readonly name: string;
  readonly order: number;
  /** The characters before that name and after it, if it stands by itself in the text. */
  readonly margins?: readonly [number, number];
}

/** `ẋ`, `θ̈₁` and `mẍ`: one dot accent, on the last letter. */
export function undotted(name: string): Derived | undefined {
  if (/^\w*$/.test(name)) return undefined;
  const [, stem, mark, subscript] = /^(\P{M}+)(\p{M})(_?\d*|_\w+)$/u.exec(name.normalize('NFD')) ?? [];
  return DOTS.has(mark) ? { name: stem + subscript, order: DOTS.get(mark)! } : undefined;
}

/** The names that programs give to a derivative: `dxdt`, `d2x_dt2`, `xdot`, `x_ddot`, `Dx` and `D2x`. */
export function spelledOut(name: string, variable: string): Derived | undefined {
  const leibniz = /^(d(\d?))(.+?)(_?d(.)\2)$/u.exec(name);
  const newton = /^(.+?)(_?(d{1,3})ot)$/u.exec(name);
  const euler = /^(D(\d?))(.+)$/u.exec(name);
  if (leibniz?.[5] === variable) {
    return { name: leibniz[3], order: Number(leibniz[2] || 1), margins: [leibniz[1].length, leibniz[4].length] };
  }
  if (newton) return { name: newton[1], order: newton[3].length, margins: [0, newton[2].length] };
  return euler ? { name: euler[3], order: Number(euler[2] || 1), margins: [euler[1].length, 0] } : undefined;
}

/** The names of d/dt as a function, in Julia, Modelica, MATLAB and SymPy. */
export const OPERATORS: ReadonlySet<string> = new Set(['D', 'der', 'diff', 'Derivative']);
