const { sin, cos, exp, PI } = Math;

/** Problems as different people type them, each with its first highest derivatives at the start, worked by hand. */
export const TEXTBOOK: Record<string, [string, number[]]> = {
  'a pendulum, pasted from a page': [
    'g = 9.81\nℓ = 2\nθ″ + (g/ℓ) sin(θ) = 0\nθ(0) = π/6\nθ′(0) = 0\ntime: 0 .. 4π√(ℓ/g)',
    [-9.81 / 4],
  ],
  'van der Pol': ["µ = 5\nx'' − μ(1 − x²)x' + x = 0\nx(0) = 2\nx'(0) = 1\ntime: 50", [-17]],
  'a driven mass, as in a school book': [
    "m = 2\nc = 3\nk = 8\nF0 = 5\nw = 2\nmx'' + cx' + kx = F0 cos(wt)\nx(0) = 1\nx'(0) = 1\ntime: 10",
    [-3],
  ],
  'a circuit': [
    "L = 1e-3\nR = 10\nC = 1e-6\nV(t) = if(mod(t, 1e-3) < 5e-4, 5, 0)\nL Q'' + R Q' + Q/C = V(t)\nQ(0) = 1e-6\nQ'(0) = 0\ntime: 5e-3",
    [4000],
  ],
  'Lorenz, from Python': [
    "sigma = 10\nrho = 28\nbeta = 8/3\nx' = sigma*(y - x)\ny' = x*(rho - z) - y\nz' = x*y - beta*z\nx(0) = 1.\ny(0) = 2.\nz(0) = 3.\ntime: 0..40\nplot: z against x",
    [10, 23, -6],
  ],
  'Lotka and Volterra': [
    "a = 1\nb = 0.5\nc = 2\nd = 0.25\nx' = x(a - by)\ny' = -y(c - d x)\nx(0) = 4\ny(0) = 1\ninvariant: H = d x - c ln(x) + by - a ln(y)\ntime: 20",
    [2, -1],
  ],
  'two floors, from MATLAB': [
    "M = [2 0; 0 1]; % kg\nK = [30 -10\n    -10 10];\nC = 0.1*K;\nM*x'' + C*x' + K*x = [0; 5*cos(3*t)];\nx(0) = [1; 0];\nx'(0) = zeros(2,1);\nTime: 0..20;",
    [-15, 15],
  ],
  'the same with an inverse': [
    "M = diag([2 1])\nK = [30 -10; -10 10]\nx'' = -M^-1 K x\nx(0) = [1, 0]\nx'(0) = 0\ntime: 20",
    [-15, 10],
  ],
  Bessel: [
    "n = 1\nt^2 y'' + t y' + (t^2 - n^2) y = 0\ny(1) = besselj(n, 1)\ny'(1) = besselj(0, 1) - y(1)\nexact: y = besselj(n, t)\ntime: 1 .. 50",
    [0.4400505857449335 - 0.7651976865579666],
  ],
  Mathieu: ["a = 3 in 0 .. 10\nq = 1\ny''(t) + (a - 2q cos(2t)) y(t) = 0\ny(0) = 1\ny'(0) = 0\ntime: 20pi", [-1]],
  'a charge in a magnetic field': [
    "q = 2\nm = 4\nE = [0, 1, 0]\nB = [0, 0, 3]\nm r'' = q (E + r' × B)\nr(0) = zeros(3)\nr'(0) = [1, 0, 0]\ntime: 10",
    [0, -1, 0],
  ],
  "Euler's top": [
    "I = diag(1, 2, 3)\nI ω' + ω × (I ω) = 0\nω(0) = [1, 1, 1]\nenergy: ω · I ω/2\ninvariant: L2 = norm(I ω)^2\ntime: 10",
    [-1, 1, -1 / 3],
  ],
  'a satellite': [
    "GM = 3.986e14\nr = sqrt(x**2 + y**2)\nx'' = -GM*x/r**3\ny'' = -GM*y/r**3\nx(0) = 7e6\ny(0) = 0\nx'(0) = 0\ny'(0) = sqrt(GM/x(0))\ntime: 6000",
    [-3.986e14 / 4.9e13, 0],
  ],
  Arenstorf: [
    "mu = 0.25\nnu = 1 - mu\nD1 = ((y1 + mu)^2 + y2^2)^(3/2)\nD2 = ((y1 - nu)^2 + y2^2)^(3/2)\ny1'' = y1 + 2 y2' - nu (y1 + mu)/D1 -\n  mu (y1 - nu)/D2\ny2'' = y2 - 2 y1' - nu y2/D1 - mu y2/D2\ny1(0) = 1.75\ny2(0) = 0\ny1'(0) = 0\ny2'(0) = -2\ntime: 17",
    [1.75 - 4 - 0.1875 - 0.25, 0],
  ],
  'a double pendulum': [
    `m1 = 1\nm2 = 1\nl = 1\ng = 10\nΔ = θ1 - θ2
(m1 + m2) l θ1'' + m2 l θ2'' cos(Δ) + m2 l θ2'^2 sin(Δ) + (m1 + m2) g sin(θ1) = 0
l θ2'' + l θ1'' cos(Δ) - l θ1'^2 sin(Δ) + g sin(θ2) = 0
θ1(0) = pi/2\nθ2(0) = 0\nθ1'(0) = 0\nθ2'(0) = 0
energy: (m1 + m2) l^2 θ1'^2/2 + m2 l^2 (θ2'^2/2 + θ1' θ2' cos(Δ)) - g l ((m1 + m2) cos(θ1) + m2 cos(θ2))\ntime: 20`,
    [-10, 0],
  ],
  'a cart with a pole': [
    "M = 3\nm = 1\nl = 2\ng = 10\nF = 8\n(M + m) x'' + m l phi'' cos(phi) - m l phi'^2 sin(phi) = F\nl phi'' + x'' cos(phi) = g sin(phi)\nx(0) = 0\nx'(0) = 0\nphi(0) = 0\nphi'(0) = 0\ntime: 5",
    [8 / 3, -4 / 3],
  ],
  Kuramoto: [
    "N = 20\nK = 2\nomega = [i/N for i in 1..N]\ntheta[i]' = omega[i] + (K/N) sum(sin(theta[j] - theta[i]) for j in 1..N) for i in 1..N\ntheta[i](0) = if(i == 1, pi/2, 0) for i in 1..N\ntime: 30",
    [0.05 - 1.9, 0.2],
  ],
  'a plucked string': [
    "N = 99\nL = 1\nc = 1\nh = L/(N + 1)\nx = [i h for i in 1..N]\nA = tridiag(N, 1, -2, 1)/h^2\nu'' = c^2 A u\nu(0) = sin(pi x)\nu'(0) = 0\nexact: u = sin(pi x) cos(2 sin(pi h/2) t/h)\ntime: 2",
    [1e4 * (2 * cos(PI / 100) - 2) * sin(PI / 100)],
  ],
  'a chain with its ends written out': [
    "n = 30\nm[j] = 1 + mod(j, 2) for j in 1..n\nm[1] x[1]'' = x[2] - x[1]\nm[j] x[j]'' = x[j+1] - 2x[j] + x[j-1] for j in 2..n-1\nm[n] x[n]'' = x[n-1] - x[n]\nx[1](0) = 1\nx[j](0) = 0 for j in 2..n\nx'(0) = 0\ntime: 50",
    [-0.5, 1, 0],
  ],
  'a beam': [
    "N = 20\nw[i]'' + (w[i-2] - 4 w[i-1] + 6 w[i] - 4 w[i+1] + w[i+2]) = 0 for i in 1..N\nw[0] = 0\nw[-1] = w[1]\nw[N+1] = 2 w[N] - w[N-1]\nw[N+2] = 2 w[N+1] - 2 w[N-1] + w[N-2]\nw[i](0) = i^2 for i in 1..N\nw'(0) = 0\ntime: 9",
    [0, 0],
  ],
  'a drum': [
    "n = 12\nlap(v, i, j) = v[i-1, j] + v[i+1, j] + v[i, j-1] + v[i, j+1] - 4 v[i, j]\nu[i, j]'' = lap(u, i, j) for i in 1..n, j in 1..n\nu[0, j] = 0 for j in 0..n+1\nu[n+1, j] = 0 for j in 0..n+1\nu[i, 0] = 0 for i in 1..n\nu[i, n+1] = 0 for i in 1..n\nu(0) = 1\nu'(0) = 0\ntime: 5",
    [-2, -1],
  ],
  'discrete Schrödinger': [
    "N = 16\na[j]' = -(b[j+1] + b[j-1]) - (a[j]^2 + b[j]^2) b[j] for j in 0..N-1\nb[j]' = a[j+1] + a[j-1] + (a[j]^2 + b[j]^2) a[j] for j in 0..N-1\na[j](0) = sech(j) for j in 0..N-1\nb(0) = 1\nperiodic: a, b\ninvariant: mass = sum(a^2 + b^2)\ntime: 10",
    [-4],
  ],
  'Morse, from a potential': [
    "De = 2\na = 1\nV(r) = De (1 - e^(-a (r - 1)))^2\nr'' = -grad(V(r))\nr(0) = 2\nr'(0) = 0\ntime: 10",
    [-4 * (1 - exp(-1)) * exp(-1)],
  ],
  'Lennard-Jones atoms': [
    "n = 5\nV(d) = 4 (d^-12 - d^-6)\nU = sum(V(norm(x[i] - x[j])) for i in 1..n, j in i+1..n if j == i + 1)\nx[i]'' = -grad(U) for i in 1..n\nx[i](0) = [i, 0] for i in 1..n\nx'(0) = 0\ntime: 1",
    [-24, 0, 0, 0],
  ],
  'a falling body with drag': [
    "g = 9.8\nb = 0.1\nv = r'\nr'' = [0, -g] - b norm(v) v\nr(0) = [0, 0]\nr'(0) = 5 [cos(acos(0.6)), 0.8]\ntime: 1",
    [-1.5, -11.8],
  ],
};
