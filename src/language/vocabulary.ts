/** A built-in word, as completion, hover and the highlighting grammar need it. */
export interface Word {
  readonly name: string;
  readonly signature: string;
  readonly description: string;
}

export interface FunctionWord extends Word {
  /** The least and the greatest number of arguments. */
  readonly arity: readonly [number, number];
}

function word(signature: string, description: string): Word {
  return { name: /^\w+/.exec(signature)![0], signature, description };
}

function callable(signature: string, description: string, arity?: readonly [number, number]): FunctionWord {
  const count = signature.split(',').length;
  return { ...word(signature, description), arity: arity ?? [count, count] };
}

/** A name that spells one of these is that function, unless the file defines the name itself. */
export const CORE_FUNCTIONS: readonly FunctionWord[] = [
  callable('sin(x)', 'The sine of an angle in radians.'),
  callable('cos(x)', 'The cosine of an angle in radians.'),
  callable('tan(x)', 'The tangent of an angle in radians.'),
  callable('sec(x)', 'The secant, 1/cos(x).'),
  callable('asin(x)', 'The inverse sine.'),
  callable('acos(x)', 'The inverse cosine.'),
  callable('atan(x)', 'The inverse tangent.'),
  callable('atan2(y, x)', 'The angle of the point (x, y), from -pi to pi.'),
  callable('sinh(x)', 'The hyperbolic sine.'),
  callable('cosh(x)', 'The hyperbolic cosine.'),
  callable('tanh(x)', 'The hyperbolic tangent.'),
  callable('sech(x)', 'The hyperbolic secant, 1/cosh(x).'),
  callable('asinh(x)', 'The inverse hyperbolic sine.'),
  callable('exp(x)', 'The exponential function.'),
  callable('log(x)', 'The natural logarithm.'),
  callable('ln(x)', 'The natural logarithm.'),
  callable('log10(x)', 'The logarithm to base 10.'),
  callable('sqrt(x)', 'The square root.'),
  callable('cbrt(x)', 'The real cube root.'),
  callable('abs(x)', 'The absolute value.'),
  callable('sign(x)', '-1, 0 or 1, as x is negative, zero or positive.'),
  callable('min(a, b, ...)', 'The least of the arguments, or the least element of one array.', [1, Infinity]),
  callable('max(a, b, ...)', 'The greatest of the arguments, or the greatest element of one array.', [1, Infinity]),
  callable('floor(x)', 'The greatest whole number that is not above x.'),
  callable('ceil(x)', 'The least whole number that is not below x.'),
  callable('round(x)', 'The nearest whole number; halves go away from zero.'),
  callable('mod(a, b)', 'The remainder of a divided by b, with the sign of b.'),
  callable('besselj(n, x)', 'The Bessel function of the first kind, of order n.'),
  callable('sn(u, m)', "Jacobi's elliptic function sn, with the parameter m = k^2."),
  callable('cn(u, m)', "Jacobi's elliptic function cn, with the parameter m = k^2."),
  callable('dn(u, m)', "Jacobi's elliptic function dn, with the parameter m = k^2."),
  callable('kepler(M, e)', 'The eccentric anomaly E that solves E - e sin(E) = M.'),
  callable('phi(k, V)', 'The sum of (-V)^j/(2j + k)! over j; phi(0, V) is cos(sqrt(V)).'),
  callable('sum(term for i in a..b)', 'A sum over an index, or of all elements of an array.'),
  callable('prod(term for i in a..b)', 'A product over an index, or of all elements of an array.'),
  callable('dot(a, b)', 'The scalar product.'),
  callable('cross(a, b)', 'The cross product: a vector in space, a number in the plane.'),
  callable('norm(v)', 'The Euclidean length of a vector.'),
  callable('transpose(A)', 'A matrix with its rows and columns exchanged.'),
  callable('diag(a, b, ...)', 'The diagonal matrix with these entries, or with those of one vector.', [1, Infinity]),
  callable('eye(n)', 'The identity matrix of n rows.'),
  callable('zeros(n)', 'A vector of n zeros; zeros(n, m) is a matrix.', [1, 2]),
  callable('ones(n)', 'A vector of n ones; ones(n, m) is a matrix.', [1, 2]),
  callable('tridiag(n, below, on, above)', 'The matrix of n rows with three constant diagonals.'),
  callable('circulant(row)', 'The matrix in which each row is the last one moved a place to the right.', [1, Infinity]),
  callable('last(x)', 'In plot:, the value at the end of the run.'),
  callable('grad(U)', 'The exact gradient with respect to the unknown, or the element, of this equation.'),
  callable('diff(u, L, axis)', 'The spectral derivative of a periodic array of period L.', [2, 3]),
  callable('gaussdiff(u, L)', 'The derivative by Gauss collocation of u[cell, point] on a ring of length L.'),
  callable('gaussnodes(r)', 'The r Gauss points of a cell from 0 to 1.'),
  callable('gaussweights(r)', 'The weights of the r Gauss points, which add up to 1.'),
  callable('mean(x)', 'In plot:, minimize: and constraint:, the average over the run.'),
  callable('ddt(G)', 'At the start of a law:, the rate of change of its density.'),
];

/** These yield to a product of two of the file's names too: with i and m defined, `im(x)` is `i m (x)`. */
const YIELDING_FUNCTIONS: readonly FunctionWord[] = [
  callable('heaviside(s)', 'The unit step: 0 where s is negative, and 1 from s = 0 on.'),
  callable('dirac(g)', "In an equation, an impulse of weight 1/abs(g') wherever this function of the time is 0."),
  callable('rms(x)', 'In plot:, the root of the mean square over the run.'),
  callable('cot(x)', 'The cotangent, 1/tan(x).'),
  callable('csc(x)', 'The cosecant, 1/sin(x).'),
  callable('coth(x)', 'The hyperbolic cotangent, 1/tanh(x).'),
  callable('acosh(x)', 'The inverse hyperbolic cosine.'),
  callable('atanh(x)', 'The inverse hyperbolic tangent.'),
  callable('sind(x)', 'The sine of an angle in degrees.'),
  callable('cosd(x)', 'The cosine of an angle in degrees.'),
  callable('tand(x)', 'The tangent of an angle in degrees.'),
  callable('deg2rad(x)', 'An angle in degrees, in radians.'),
  callable('linspace(a, b, n)', 'The vector of n evenly spaced numbers from a to b.'),
  callable('erf(x)', 'The error function.'),
  callable('pow(a, b)', 'a to the power b, element by element.'),
  callable('hypot(a, b)', 'The root of a^2 + b^2.'),
  callable('inv(A)', 'The inverse of a constant matrix.'),
  callable('re(z)', 'The real part.'),
  callable('im(z)', 'The imaginary part.'),
  callable('conj(z)', 'The complex conjugate.'),
  callable('arg(z)', 'The angle of a complex number, from -pi to pi.'),
  callable('load("file")', 'The vector or matrix in a CSV, TSV, space-separated or Matrix Market file.'),
  callable(
    'interp(t, table)',
    'Linear between the rows of a table, or between times and values. It holds its end values.',
    [2, 3],
  ),
  callable('spline(t, table)', 'The natural cubic spline through a table, or through times and values.', [2, 3]),
];

/** What other languages call some of them, in lower case. */
const SYNONYMS = new Map(
  Object.entries({
    arcsin: 'asin',
    arccos: 'acos',
    arctan: 'atan',
    arctan2: 'atan2',
    arsinh: 'asinh',
    arcsinh: 'asinh',
    arcosh: 'acosh',
    arccosh: 'acosh',
    artanh: 'atanh',
    arctanh: 'atanh',
    radians: 'deg2rad',
    sgn: 'sign',
    fabs: 'abs',
    power: 'pow',
    maximum: 'max',
    minimum: 'min',
    ceiling: 'ceil',
    real: 're',
    imag: 'im',
    conjugate: 'conj',
    angle: 'arg',
    unitstep: 'heaviside',
    heavisidetheta: 'heaviside',
    diracdelta: 'dirac',
    ifelse: 'if',
    where: 'if',
  }),
);

export const FUNCTIONS: readonly FunctionWord[] = [...CORE_FUNCTIONS, ...YIELDING_FUNCTIONS];

const FUNCTION_NAMES = new Set(['if', '|', ...FUNCTIONS.map(({ name }) => name)]);

/** The built-in function that a name spells, in any case. That of `|x|` is named by its bar. */
export function builtInNamed(name: string): string | undefined {
  const lower = name.toLowerCase();
  return FUNCTION_NAMES.has(lower) ? lower : SYNONYMS.get(lower);
}

export type Builder = 'rk' | 'rkn' | 'arkn' | 'erkn' | 'splitting' | 'hybrid';

/** A function that builds a method from its coefficients. */
export interface BuilderWord extends Word {
  readonly name: Builder;
  readonly required: readonly string[];
  readonly optional: readonly string[];
}

function builder(name: Builder, required: string[], description: string): BuilderWord {
  // The stages of a Nystrom method get velocities from a.
  const optional = required.includes('abar') ? ['a'] : name === 'rk' ? ['gamma'] : [];
  return { name, signature: `${name}(${required.join(', ')})`, description, required, optional };
}

export const METHOD_BUILDERS: readonly BuilderWord[] = [
  builder('rk', ['c', 'a', 'b'], 'A Runge-Kutta method of your own. With gamma it is fitted, and V is (h omega)^2.'),
  builder('rkn', ['c', 'abar', 'bbar', 'b'], 'A Runge-Kutta-Nystrom method of your own.'),
  builder('arkn', ['c', 'abar', 'bbar', 'b'], 'Your own RKN stages, with an update that is exact for M; V is h^2 M.'),
  builder('erkn', ['c', 'abar', 'bbar', 'b'], 'Your own method whose stages and update are exact for M; V is h^2 M.'),
  builder('splitting', ['c', 'd'], 'Your own kicks of weight d at the times c, with the exact flow of M between them.'),
  builder('hybrid', ['c', 'a', 'b'], 'A two-step hybrid method of your own; c begins with -1 and 0.'),
];

export const CONSTANTS: readonly Word[] = [
  word('pi', 'The circle constant, 3.14159...'),
  word('e', 'The base of the natural logarithm, 2.71828...'),
  word('t', 'The time.'),
  word('i', 'The imaginary unit, where i is neither defined nor an index.'),
];

export interface Keyword extends Word {
  /** The settings outside which it is an ordinary name. Without any, the word is reserved. */
  readonly settings?: readonly string[];
}

export const KEYWORDS: readonly Keyword[] = [
  word('for i in a..b', 'Repeats a statement or a term for each whole number from a to b.'),
  word('in a..b', 'Gives the range of an index or of a slider.'),
  word('if(condition, a, b)', 'a where the condition holds, else b. After a range, it leaves indices out.'),
  word('and', 'Holds where both conditions do.'),
  word('or', 'Holds where either condition does.'),
  word('not', 'Holds where the condition does not.'),
  { ...word('against x', 'Draws over x instead of the time.'), settings: ['plot'] },
  { ...word('by step', 'The distance between the values of a sweep.'), settings: ['sweep'] },
  { ...word('until a = b', 'What must hold at the end time.'), settings: ['shoot'] },
  { ...word('rising', 'Only crossings from below.'), settings: ['section', 'stop', 'when'] },
  { ...word('falling', 'Only crossings from above.'), settings: ['section', 'stop', 'when'] },
  { ...word("then x = a, x' = b", 'The values after the event, from those just before it.'), settings: ['when'] },
];

export const SETTINGS: readonly Word[] = [
  word('title: text', 'The name of the problem.'),
  word('time: a .. b', 'The interval to solve over. A single value starts at 0.'),
  word('method: id(parameters)', 'The method that takes the steps. The default is auto.'),
  word('step: h', 'The longest that the equal steps may be.'),
  word('steps: n', 'The number of equal steps.'),
  word('tolerance: tol', 'The error to aim at, in place of a step. The default is 1e-9.'),
  word('frequency: omega', 'The frequency that a fitted method is exact for. It may depend on the time and the state.'),
  word('exponent: lambda', 'In place of a frequency: a fitted method is exact for exp(lambda t) and exp(-lambda t).'),
  word('iteration: id(tolerance=, max=)', 'How implicit stages are solved: fixed-point, blended or newton.'),
  word('phi: id(parameters)', 'How the phi functions are computed.'),
  word('compare: id, id, ...', 'The methods of the comparison views.'),
  word('exact: q = ...', 'The known solution, which errors are measured against.'),
  word('energy: E', 'The energy to watch, in place of the one that is found.'),
  word('lagrangian: T - V', 'Gives the equation of every name in it that has an initial value.'),
  word('invariant: L = ...', 'Another conserved quantity to watch.'),
  word('law: ddt(G) + R = 0', 'A local conservation law, whose residual in each step is drawn.'),
  word('plot: y against x', 'What to draw. z against x, y is a curve in space, and mean(x) a single number.'),
  word('figure: name, x "label" a .. b log, size w by h cm', "A figure's labels, limits, scales and size on paper."),
  word('periodic: u, v', 'The arrays whose indices wrap round.'),
  word('section: x = 0', 'Records the crossings of a surface.'),
  word('stop: x = 0', 'Ends the run at the first crossing after the start.'),
  word("when: x = 0 falling then x' = -x'", 'Sets positions or velocities anew at each crossing.'),
  word('sweep: a in 1 .. 2 by 0.1', 'One run for each value of a parameter, or for each in a list. Two make a chart.'),
  word(
    'follow: a in 1 .. 2',
    'Follows the equilibrium or the periodic solution round its folds, and finds its bifurcations.',
  ),
  word('lyapunov: n', 'The n largest Lyapunov exponents.'),
  word('shoot: a in 1 .. 2 until x = 0', 'Finds the parameter for which a condition holds at the end time.'),
  word('period: T', 'In place of time: finds the periodic solution. With auto, the period is found too.'),
  word('control: u in a .. b', 'A control with its bounds.'),
  word('constraint: mean(u) = c', 'A condition on a control problem.'),
  word('minimize: mean(x)', 'The objective of a control problem.'),
  word('corrector: gegenbauer(alpha=)', 'The Gegenbauer elements and the edge detector of a control problem.'),
  word('free: x', 'The states of a control problem that need not be periodic.'),
];

/** Each of these says how long the steps are, so only one may be given. */
export const STEP_SETTINGS: readonly string[] = ['step', 'steps', 'tolerance'];

/** Each of these says what a fitted method is exact for, so only one may be given. */
export const FITTING_SETTINGS: readonly string[] = ['frequency', 'exponent'];

/** These may name their formula, as in `energy: E = ...`. */
export const LABELLED: ReadonlySet<string> = new Set(['invariant', 'energy', 'lagrangian']);
