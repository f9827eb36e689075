const tex = String.raw;
const K = 'a = 2\nb = 3\nm = 5\n';
const FIRST = '\nx(0) = 1\ntime: 0 .. 2';
const SECOND = "\nx(0) = 1\nx'(0) = 2\ntime: 0 .. 2";
const first = (written, plain) => [K + written + FIRST, K + plain + FIRST];
const second = (written, plain) => [K + written + SECOND, K + plain + SECOND];
const right = (written, plain) => first(`x' = ${written}`, `x' = ${plain}`);

/** Files as people write them, each with the same in the plain notation. */
export const SPELLINGS = [
  ...[
    'dx/dt',
    'd x/d t',
    'd/dt(x)',
    'd/dt x',
    '(d/dt) x',
    'dx(t)/dt',
    '(dx)/(dt)',
    'ẋ',
    'dxdt',
    'dx_dt',
    'xdot',
    'D(x)',
    'Dx',
    'diff(x, t)',
    'der(x)',
    '∂x/∂t',
    '∂_t x',
    tex`\dot x`,
    tex`x^{\prime}`,
    tex`\frac{\mathrm{d}x}{\mathrm{d}t}`,
    tex`\frac{d}{dt}x`,
  ].map((left) => first(`${left} = -a x`, "x' = -a x")),
  ...[
    'd^2x/dt^2',
    'd²x/dt²',
    'd2x/dt2',
    'd^2/dt^2 (x)',
    'd/dt(dx/dt)',
    'ẍ',
    'x_ddot',
    'D(D(x))',
    'D2x',
    'diff(x, t, 2)',
    "(x')'",
    tex`\frac{d^{2}x}{dt^{2}}`,
    tex`{\ddot {x}}`,
  ].map((left) => second(`${left} + b x = 0`, "x'' + b x = 0")),
  second('mẍ + bẋ = -ax', "m x'' + b x' = -a x"),
  second('d = 4\ndt = 0.1\nm d^2x/dt^2 + d dx/dt = -dt x', "m x'' + 4 x' = -0.1 x"),
  second('d/dt((1 + t^2) dx/dt) = -x', "(1 + t^2) x'' + 2 t x' = -x"),
  second("p = m x x'\ndp/dt = 1", "m x x'' + m x'^2 = 1"),
  second("V(x) = a x^4 + cos(x)\nm x'' + V'(x) = V''(t)", "m x'' + 4 a x^3 - sin(x) = 12 a t^2 - cos(t)"),
  second("V(x) = a x^4\nx'' = -dV/dx", "x'' = -4 a x^3"),
  second("y = x sin(t)\nx'' = y' + ∂y/∂t", "x'' = x' sin(t) + 2 x cos(t)"),
  second("L = m x'^2/2 - x^4\nd/dt(∂L/∂ẋ) - ∂L/∂x = 0", "m x'' + 4 x^3 = 0"),
  second("lagrangian: m (1 + x^2) x'^2/2 - a x t", "m (1 + x^2) x'' + m x x'^2 + a t = 0"),
  second("F = m x'' = -x", "m x'' = -x"),
  second("x''[t] == -Sin[x[t]] Exp[-t]", "x'' = -sin(x) exp(-t)"),
  [
    "lagrangian: sum(u[j]'^2/2 - (u[j+1] - u[j])^4 for j in 1..12)\nu[j](0) = sin(j) for j in 1..12\nu'(0) = 0\nperiodic: u\ntime: 1",
    "u[j]'' = 4 (u[j+1] - u[j])^3 - 4 (u[j] - u[j-1])^3 for j in 1..12\nu[j](0) = sin(j) for j in 1..12\nu'(0) = 0\nperiodic: u\ntime: 1",
  ],
  [
    "lagrangian: r'·r'/2 + 1/|r|\nr(0) = [1, 2]\nr'(0) = [3, 4]\ntime: 1",
    "r'' = -r/norm(r)^3\nr(0) = [1, 2]\nr'(0) = [3, 4]\ntime: 1",
  ],
  [
    "y'''' = y'' y''' - y\ny(0) = 1, y'(0) = 2, y''(0) = 3, y'''(0) = 4\nx: 0 .. 1",
    "y'' = z\nz'' = z z' - y\ny(0) = 1\ny'(0) = 2\nz(0) = 3\nz'(0) = 4\ntime: 1",
  ],
  ['k = 2\nd^2u/dr^2 = -kr u\nu(1) = 1, du/dr(1) = 2\n1 < r < 3', "u'' = -2 t u\nu(1) = 1\nu'(1) = 2\ntime: 1 .. 3"],
  ["y'[x] == x y[x]\ny[0] == 1\nx ∈ (0, 2]", "y' = t y\ny(0) = 1\ntime: 2"],
  [
    "θ'' = -sin θ cos θ, theta(0) = 1 and \\dot\\theta(0) = 2.\ntspan = [0 4];",
    "q'' = -sin(q) cos(q)\nq(0) = 1\nq'(0) = 2\ntime: 4",
  ],
  ["x_1' = x₂; x_{2}' = -x1; x1(0), x2(0) = 1, 2; t in 0 .. 3", "p' = q\nq' = -p\np(0) = 1\nq(0) = 2\ntime: 3"],
  right('1/2 m x^2 + a/b x + a/b sin(x) + 1/m (x - 1)', '(1/2) m x^2 + (a/b) x + (a/b) sin(x) + (x - 1)/m'),
  right('1/ab + x^2/2m + 1/ab x', '1/(a b) + x^2/(2 m) + x/(a b)'),
  right('abx + abx^2 + absinx + mbcos(x)', 'a b x + a b x^2 + a b sin(x) + m b cos(x)'),
  right(
    'sin 2t - cos at + sin^2 x + sin^2(t) - 1/cos x + sin 2 pi a t + ln x^2',
    'sin(2 t) - cos(a t) + sin(x)^2 + sin(t)^2 - 1/cos(x) + sin(2 pi a t) + ln(x^2)',
  ),
  right(
    '|x - |t - 2|| x + np.sin(Math.PI/x) + sgn(-x) + arcsin(t/2)',
    'abs(x - abs(t - 2)) x + sin(pi/x) - 1 + asin(t/2)',
  ),
  right(
    tex`\frac12 m\left(x+1\right)^{2} - \sqrt[3]{x}\cdot\sqrt{b}\,e^{-at} + a^2\sin x`,
    '(1/2) m (x + 1)^2 - cbrt(x) sqrt(b) exp(-a t) + a^2 sin(x)',
  ),
  right(
    tex`a\left[1 + \left|x\right|\right] + \sum_{n=1}^{3} \frac{\sin(n t)}{n} - 1`,
    'a (1 + abs(x)) + sin(t) + sin(2 t)/2 + sin(3 t)/3 - 1',
  ),
  first(tex`$$\dot{x} = -x \tag{2} \label{eq:1}$$`, "x' = -x"),
  first(tex`\dot{x} = -x, \qquad (2)`, "x' = -x"),
  first('\\begin{align*}\n\\dot{x} &= a x \\\\\n  &- b x^2\n\\end{align*}', "x' = a x - b x^2"),
  [
    tex`A = \begin{pmatrix} 0 & 1 \\ -2 t & -1 \end{pmatrix}` +
      '\n' +
      tex`\dot{\mathbf{x}} = A^T \mathbf{x} \quad \mathbf{x}(0) = \begin{bmatrix} 1 \\ 2 \pi \end{bmatrix} \quad t \in [0, 1]`,
    "x' = [[0, -2 t], [1, -1]] x\nx(0) = [1, 2 pi]\ntime: 1",
  ],
  [
    tex`\dot{\theta}_i = \sum_{j=1}^{3} \sin(\theta_j - \theta_{i}) for i in 1..3` + '\ntheta(0) = [1, 2, 4]\ntime: 1',
    "q[i]' = sum(sin(q[j] - q[i]) for j in 1..3) for i in 1..3\nq(0) = [1, 2, 4]\ntime: 1",
  ],
  [
    "F = 2\nx' = [0; F sin(t)] + [1 0; 2 F] x\nx(0) = [1; 2]\ntime: 2 ms",
    "x' = [0, 2 sin(t)] + [[1, 0], [2, 2]] x\nx(0) = [1, 2]\ntime: 0.002",
  ],
  right(
    tex`\sin \frac{2\pi}{b} t + \cos\sqrt{a/m}\,t + \cos 2\sqrt{a}t + \sin {\frac {\pi }{m}}t + \sin\frac{x}{2}\cos\frac{x}{2}`,
    'sin(2 pi t/b) + cos(sqrt(a/m) t) + cos(2 sqrt(a) t) + sin(pi t/m) + sin(x)/2',
  ),
  right(tex`{1 \over 1 + {a \over x}} + 2{\sum_{j=1}^{3} j + 1} + 2\frac{a}{3}`, '1/(1 + a/x) + 14 + 4/3'),
  right('1 if t < 0 else x if t < 1 && x > 0 else -x', 'if(t < 0, 1, if(t < 1 and x > 0, x, -x))'),
  right('e⁻²ᵗ + xᵃ + e⁻ᵃᵗ x²', 'exp(-2 t) + x^2 + exp(-2 t) x^2'),
  right('te^{-t} + abe^x', 't exp(-t) + 6 exp(x)'),
  right('x (* first *) + ...\n  a + \\\n  b', 'x + 5'),
  first('e = 0.5\n' + tex`x' = \mathrm{e}^{t} + e^{t}`, "x' = exp(t) + 0.5^t"),
  first(tex`c = 0.1\,\mathrm{m}` + "\nx' = c", "x' = 0.1"),
  second("V = a x^4\nx'' = -V'(x) + V''(x) + V'(t)", "x'' = -4 a x^3 + 12 a x^2 + 4 a x^3 x'"),
  second("x' = x'' + x", "x'' = x' - x"),
  second("-a x = m x''", "m x'' = -a x"),
  ...[tex`\dddot{x}`, 'x^{(3)}', 'x⁽³⁾'].map((left) =>
    second(`${left} = -x, x''(0) = 3`, "x'' = z\nz' = -x\nz(0) = 3"),
  ),
  second(tex`\ddddot{x} = -x, x''(0) = 3, x'''(0) = 4`, "x'' = z\nz'' = -x\nz(0) = 3\nz'(0) = 4"),
  ...[
    ['AB^T + XA^T', 'A transpose(B) + X transpose(A)'],
    ['A(B + X)^T + A^TX', 'A transpose(B + X) + transpose(A) X'],
    [tex`AB^\top + A.T @ X + [1 2; 3 4]'` + '\nT = 2', 'A transpose(B) + transpose(A) X + [1 3; 2 4]'],
  ].map((pair) => pair.map((rate) => `A = [0 1; -2 5]\nB = [1 2; 3 4]\nX' = ${rate}\nX(0) = B\ntime: 1`)),
  [
    tex`\begin{pmatrix}\dot x\\ \dot y\end{pmatrix} = \begin{pmatrix}0&1\\-4&0\end{pmatrix}\begin{pmatrix}x\\y\end{pmatrix}` +
      '\n(x(0), y(0)) = (1, 2)\ntime: 1',
    "x' = y\ny' = -4 x\nx(0) = 1\ny(0) = 2\ntime: 1",
  ],
  ...['dydx = -x y\ny0 = 2\nxspan = [1 3]', 'D[y[x], x] == -x y[x] && y[1] == 2\n{x, 1, 3}'].map((written) => [
    written,
    "y' = -t y\ny(1) = 2\ntime: 1 .. 3",
  ]),
  ["dy[0] = y[1]\ndy[1] = -y[0]\ny0 = [1 2]'\nt = 0:3", "p' = q\nq' = -p\np(0) = 1\nq(0) = 2\ntime: 3"],
  second("dxdt = 3\ndxdr = 4\nmx'' = dxdt + dxdr t", "m x'' = 3 + 4 t"),
  second("mx'' = -x\nx' + y' = x''\ny(0) = 0", "m x'' = -x\ny' = -x/m - x'\ny(0) = 0"),
  // A step, a flow and a Damkohler number are no rates.
  [
    'dx = 2; x0 = 1; Qdot = 3; Q0 = 1; Da = 5; a0 = 1\ndudt = -dx Qdot Da u\nu0 = 1\ntime: 1',
    "u' = -30 u\nu(0) = 1\ntime: 1",
  ],
  first("where = 2\nlambda = 3\nx' = where x + lambda x, c = 1", "x' = 5 x"),
  // A name of the file's own comes first.
  first(
    "dx = 3\ndt = 4\nẋ = 5\nxdot = 6\nre = 7\nD(y) = y^2\nx' = dx/dt + ẋ + xdot + re + D(x)",
    "x' = 3/4 + 18 + x^2",
  ),
  first("ω = 2\nomega = 3\ni = 4\nä = 5\nx' = ω - omega^2 + i ä", "x' = 13"),
];
