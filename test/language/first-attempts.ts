const raw = String.raw;

/** Whole problems as each kind of source spells them, each with the same in the plain notation. */
export const FIRST_ATTEMPTS = [
  // Textbooks
  [
    `m dv/dt = −mg − kv|v|
with m = 0.15 kg, g = 9.8 m/s², k = 0.002 kg/m
v(0) = 20 m/s
0 ≤ t ≤ 3 s`,
    "v' = -9.8 - (0.002/0.15) v abs(v)\nv(0) = 20\ntime: 3",
  ],
  [
    `(1 + t²) dy/dt + 4ty = (1 + t²)⁻², y(0) = 1
t ∈ [0, 5]`,
    "(1 + t^2) y' + 4 t y = 1/(1 + t^2)^2\ny(0) = 1\ntime: 5",
  ],
  [
    `y'' − 2y' + y = xeˣ
y(0) = 1, y'(0) = 0
0 ≤ x ≤ 1`,
    "y'' - 2 y' + y = t exp(t)\ny(0) = 1\ny'(0) = 0\ntime: 1",
  ],
  [
    `m = 2 kg
c = 0.5 N·s/m
k = 200 N/m
F0 = 10 N
ω = 8 rad/s
m x'' + c x' + kx = F0 cos ωt
x(0) = 0.01 m, x'(0) = 0
0 ≤ t ≤ 10`,
    "2 x'' + 0.5 x' + 200 x = 10 cos(8 t)\nx(0) = 0.01\nx'(0) = 0\ntime: 10",
  ],
  [
    `R = 100 Ω
L = 50 mH
C = 10 μF
E = 12 V
L d²q/dt² + R dq/dt + q/C = E
q(0) = 0
q'(0) = 0
time: 0 .. 2 ms`,
    "0.05 q'' + 100 q' + 1e5 q = 12\nq(0) = 0\nq'(0) = 0\ntime: 0.002",
  ],
  [
    `k1 = 0.5, k2 = 0.2
d[A]/dt = -k1[A]
d[B]/dt = k1[A] - k2[B]
[A](0) = 1
[B](0) = 0
time: 0 .. 10`,
    "A' = -0.5 A\nB' = 0.5 A - 0.2 B\nA(0) = 1\nB(0) = 0\ntime: 10",
  ],
  [
    `EI = 2000
w = 10
L = 3
EI y'' = -w(L - x)^2/2
y(0) = y'(0) = 0
x: 0 .. L`,
    "2000 y'' = -5 (3 - t)^2\ny(0) = 0\ny'(0) = 0\ntime: 3",
  ],
  [
    `g = 9.81
l = 1
θ'' + (g/l) sin θ = 0
θ(0) = 30°
θ'(0) = 0
time: 0 .. 10`,
    "q'' = -9.81 sin(q)\nq(0) = pi/6\nq'(0) = 0\ntime: 10",
  ],
  [
    `y'' + 2y' + 5y = e^-t sin 2t, y(0) = 1, y'(0) = 0
time: 0 .. 3`,
    "y'' + 2 y' + 5 y = exp(-t) sin(2 t)\ny(0) = 1\ny'(0) = 0\ntime: 3",
  ],
  [
    `dT/dt = -k(T - Ta)
where k = 0.07 and Ta = 20
T(0) = 90
time: 0 .. 30`,
    "T' = -0.07 (T - 20)\nT(0) = 90\ntime: 30",
  ],
  [`dy/dx + 2xy = x,  y(0) = −3,  0 ≤ x ≤ 2`, "y' + 2 t y = t\ny(0) = -3\ntime: 2"],
  [
    `L di/dt + Ri = E(t)
E(t) = 12 sin 60t
L = 0.5 H, R = 10 Ω
i(0) = 0
0 ≤ t ≤ 1`,
    "0.5 y' + 10 y = 12 sin(60 t)\ny(0) = 0\ntime: 1",
  ],
  [
    `dA/dt = 6 − A/100, A(0) = 50
for 0 ≤ t ≤ 400`,
    "A' = 6 - A/100\nA(0) = 50\ntime: 400",
  ],
  [
    `x″ + 4x′ + 13x = 10 cos 3t;  x(0) = 0, x′(0) = ½
0 < t < 2π`,
    "x'' + 4 x' + 13 x = 10 cos(3 t)\nx(0) = 0\nx'(0) = 0.5\ntime: 2 pi",
  ],
  // Encyclopedias
  [
    raw`{\displaystyle {\ddot {x}}+2\zeta \omega _{0}{\dot {x}}+\omega _{0}^{2}x={\frac {1}{m}}F_{0}\sin(\omega t)}
\zeta =0.1,\ \omega _{0}=1,\ m=1,\ F_{0}=1,\ \omega =0.9
x(0)=0,\ {\dot {x}}(0)=0
0\leq t\leq 60`,
    "x'' + 0.2 x' + x = sin(0.9 t)\nx(0) = 0\nx'(0) = 0\ntime: 60",
  ],
  [
    raw`{\displaystyle {\frac {\mathrm {d} N}{\mathrm {d} t}}=-\lambda N}
\lambda = \frac{\ln 2}{t_{1/2}}
t_{1/2} = 5730
N(0) = 100
t \in [0, 10^4]`,
    "N' = -log(2) N/5730\nN(0) = 100\ntime: 10000",
  ],
  [
    raw`{\displaystyle {\frac {d^{2}\theta }{dt^{2}}}+{\frac {g}{\ell }}\sin \theta =0}
g = 9.8, \ell = 1
\theta(0) = \theta_0, \left.\frac{d\theta}{dt}\right|_{t=0} = 0
\theta_0 = \pi/4
0 \le t \le 10`,
    "q'' = -9.8 sin(q)\nq(0) = pi/4\nq'(0) = 0\ntime: 10",
  ],
  [
    raw`{\displaystyle {\dot {v}}=v-{\frac {v^{3}}{3}}-w+RI_{\rm {ext}}}
{\displaystyle \tau {\dot {w}}=v+a-bw.}
R=0.1, I_{\rm {ext}}=5, \tau=12.5, a=0.7, b=0.8
v(0)=0, w(0)=0
t \in [0, 100]`,
    "v' = v - v^3/3 - w + 0.5\nw' = (v + 0.7 - 0.8 w)/12.5\nv(0) = 0\nw(0) = 0\ntime: 100",
  ],
  [
    raw`\mu = 1.5
{d^{2}x \over dt^{2}}-\mu (1-x^{2}){dx \over dt}+x=0
x(0)=2
x'(0)=0
time: 0 .. 10`,
    "x'' - 1.5 (1 - x^2) x' + x = 0\nx(0) = 2\nx'(0) = 0\ntime: 10",
  ],
  [
    raw`{\displaystyle {\begin{aligned}{\frac {\mathrm {d} x}{\mathrm {d} t}}&=\sigma (y-x),\\[6pt]{\frac {\mathrm {d} y}{\mathrm {d} t}}&=x(\rho -z)-y,\\[6pt]{\frac {\mathrm {d} z}{\mathrm {d} t}}&=xy-\beta z.\end{aligned}}}
\sigma=10, \rho=28, \beta=8/3
x(0)=1, y(0)=1, z(0)=1
time: 0 .. 3`,
    "x' = 10 (y - x)\ny' = x*(28 - z) - y\nz' = x y - (8/3) z\nx(0) = 1\ny(0) = 1\nz(0) = 1\ntime: 3",
  ],
  [
    `ẍ + δẋ + αx + βx³ = γ cos(ωt)
δ = 0.3, α = −1, β = 1, γ = 0.2, ω = 1.2
x(0) = 1
ẋ(0) = 0
t ∈ [0, 20]`,
    "x'' + 0.3 x' - x + x^3 = 0.2 cos(1.2 t)\nx(0) = 1\nx'(0) = 0\ntime: 20",
  ],
  [
    raw`\frac{dS}{dt} = -\frac{\beta I S}{N}
\frac{dI}{dt} = \frac{\beta I S}{N} - \gamma I
\frac{dR}{dt} = \gamma I
\beta = 0.4, \gamma = 0.04, N = 1000
S(0) = 997, I(0) = 3, R(0) = 0
time: 0 .. 60`,
    "S' = -0.4 I S/1000\nI' = 0.4 I S/1000 - 0.04 I\nR' = 0.04 I\nS(0) = 997\nI(0) = 3\nR(0) = 0\ntime: 60",
  ],
  [
    raw`\frac{d[S]}{dt} = -\frac{V_{\max}[S]}{K_\mathrm{M} + [S]}
V_{\max} = 1.5 \times 10^{-1}
K_\mathrm{M} = 0.3
[S]_0 = 2
time: 0 .. 10`,
    "S' = -0.15 S/(0.3 + S)\nS(0) = 2\ntime: 10",
  ],
  [
    raw`\ddot{x} + 2\zeta\omega_0\dot{x} + \omega_0^2 x = 0
\zeta = 0.1
\omega_0 = 2\pi
x(0) = 1, \quad \dot{x}(0) = 0
0 \le t \le 3`,
    "x'' + 0.4 pi x' + 4 pi^2 x = 0\nx(0) = 1\nx'(0) = 0\ntime: 3",
  ],
  [
    raw`\frac{1}{\xi^2}\frac{d}{d\xi}\left(\xi^2\frac{d\theta}{d\xi}\right) + \theta^n = 0
n = 3
\theta(1) = 0.85
\theta'(1) = -0.25
\xi: 1 .. 5`,
    "y'' + 2 y'/t + y^3 = 0\ny(1) = 0.85\ny'(1) = -0.25\ntime: 1 .. 5",
  ],
  [
    `m dv/dt = mg − ½ρv²AC_d
m = 80
g = 9.81
ρ = 1.2
A = 0.7
C_d = 1.1
v(0) = 0
time: 0 .. 10`,
    "v' = 9.81 - 0.5*1.2*0.7*1.1 v^2/80\nv(0) = 0\ntime: 10",
  ],
  [
    raw`{\displaystyle {\frac {dx}{dt}}=\alpha x-\beta xy,}
{\displaystyle {\frac {dy}{dt}}=-\gamma y+\delta xy}
\alpha =1.1,\ \beta =0.4,\ \gamma =0.4,\ \delta =0.1
x(0)=10,\ y(0)=10
t\in [0,50]`,
    "x' = 1.1 x - 0.4 x y\ny' = -0.4 y + 0.1 x y\nx(0) = 10\ny(0) = 10\ntime: 50",
  ],
  [
    raw`{\displaystyle {\frac {d^{2}y}{dt^{2}}}+\left[a-2q\cos(2t)\right]y=0}
a=1,\;q=0.2
y(0)=1,\;y'(0)=0
0\leq t\leq 20`,
    "y'' + (1 - 0.4 cos(2 t)) y = 0\ny(0) = 1\ny'(0) = 0\ntime: 20",
  ],
  [
    raw`{\displaystyle {\begin{cases}{\frac {dx}{dt}}=-y-z\\{\frac {dy}{dt}}=x+ay\\{\frac {dz}{dt}}=b+z(x-c)\end{cases}}}
a=0.2, b=0.2, c=5.7
(x(0), y(0), z(0)) = (1, 1, 1)
t \in [0, 50]`,
    "x' = -y - z\ny' = x + 0.2 y\nz' = 0.2 + z*(x - 5.7)\nx(0) = 1\ny(0) = 1\nz(0) = 1\ntime: 50",
  ],
  [
    raw`{\displaystyle C_{\text{m}}{\frac {dV_{\text{m}}(t)}{dt}}=I(t)-{\frac {V_{\text{m}}(t)}{R_{\text{m}}}}}
I(t)=1.5
C_{\text{m}}=1,\quad R_{\text{m}}=10
V_{\text{m}}(0)=0
0\leq t\leq 50`,
    "V' = 1.5 - V/10\nV(0) = 0\ntime: 50",
  ],
  // MATLAB
  [
    `syms u(t) v(t)
ode1 = diff(u) == 3*u + 4*v;
ode2 = diff(v) == -4*u + 3*v;
odes = [ode1; ode2]
cond1 = u(0) == 0;
cond2 = v(0) == 1;
conds = [cond1; cond2];
tspan = [0 1];`,
    "u' = 3 u + 4 v\nv' = -4 u + 3 v\nu(0) = 0\nv(0) = 1\ntime: 1",
  ],
  [
    `close all; clear all; clc
k = 2; m = 0.5; b = .1;
dx1dt = x2;
dx2dt = -k/m*x1 - b/m*x2;
x1_0 = 1; x2_0 = 0;
tspan = 0:0.01:10;`,
    "x' = v\nv' = -4 x - 0.2 v\nx(0) = 1\nv(0) = 0\ntime: 10",
  ],
  [
    `alpha = 0.01; beta = 0.02;
yp = diag([1 - alpha*y(2), -1 + beta*y(1)])*y;
y0 = [20; 20];
tspan = [0 15];`,
    "a' = (1 - 0.01 b) a\nb' = (0.02 a - 1) b\na(0) = 20\nb(0) = 20\ntime: 15",
  ],
  [
    `mu = 2;
dydt = [y(2); mu*(1-y(1)^2)*y(2)-y(1)];
y0 = [2; 0];
tspan = [0 10];`,
    "a' = b\nb' = 2 (1 - a^2) b - a\na(0) = 2\nb(0) = 0\ntime: 10",
  ],
  [
    `syms y(t)
a = 4;
eqn = diff(y,t,2) == -a*y + sin(t);
Dy = diff(y,t);
cond = [y(0)==1, Dy(0)==0];
tspan = [0 10];`,
    "y'' = -4 y + sin(t)\ny(0) = 1\ny'(0) = 0\ntime: 10",
  ],
  [
    `R = 1e3; C = 1e-6; % RC filter
f = 50;
dVdt = (5*sin(2*pi*f*t) - V)/(R*C);
V(0) = 0;
time: 0 .. 0.05`,
    "V' = (5 sin(2*pi*50*t) - V)/0.001\nV(0) = 0\ntime: 0.05",
  ],
  [
    `M = [2 0; 0 1];
K = [6 -2; -2 4];
M*x'' + K*x = [0; 10];
x(0) = [0; 0];
x'(0) = [0; 0];
time: 0 .. 5`,
    "2 a'' + 6 a - 2 b = 0\nb'' - 2 a + 4 b = 10\na(0) = 0\nb(0) = 0\na'(0) = 0\nb'(0) = 0\ntime: 5",
  ],
  [
    `r = 0.5; K = 10;
f = @(t,N) r.*N.*log(K./N);
N' = f(t,N);
N(0) = 1;
t = 0:0.1:5;`,
    "N' = 0.5 N log(10/N)\nN(0) = 1\ntime: 5",
  ],
  [
    `dy(1) = -0.04*y(1) + 1e4*y(2)*y(3);
dy(2) = 0.04*y(1) - 1e4*y(2)*y(3) ...
  - 3e7*y(2)^2;
dy(3) = 3e7*y(2)^2;
y0 = [1 0 0];
tspan = [0, 40];`,
    "a' = -0.04 a + 1e4 b c\nb' = 0.04 a - 1e4 b c - 3e7 b^2\nc' = 3e7 b^2\na(0) = 1\nb(0) = 0\nc(0) = 0\ntime: 40",
  ],
  [
    `g = 9.81; mu = 0.2;
diff(v,t) == g*(sind(30) - mu*cosd(30)) - 0.1*v.^2
v(0) == 0
tspan = linspace(0, 5, 100);`,
    "v' = 9.81 (0.5 - 0.1 sqrt(3)) - 0.1 v^2\nv(0) = 0\ntime: 5",
  ],
  [
    `A = [0 1; -2 -0.5];
B = [0; 1];
u = 1;
xdot = A*x + B*u;
x0 = [1; 0];
tspan = [0 8];`,
    "a' = b\nb' = -2 a - 0.5 b + 1\na(0) = 1\nb(0) = 0\ntime: 8",
  ],
  [
    `clear; clc;
A = 1;
B = 2;
tspan = [0 5];
y0 = [0 0.01];
dydt = zeros(2,1);
dydt(1) = y(2);
dydt(2) = (A/B)*t.*y(1);`,
    "a' = b\nb' = t a/2\na(0) = 0\nb(0) = 0.01\ntime: 5",
  ],
  [
    `sigma = 10; beta = 8/3; rho = 28;
f = @(t,a) [-sigma*a(1) + sigma*a(2); rho*a(1) - a(2) - a(1)*a(3); -beta*a(3) + a(1)*a(2)];
a0 = [1 1 1];
tspan = [0 10];`,
    "x' = 10 (y - x)\ny' = 28 x - y - x z\nz' = x y - (8/3) z\nx(0) = 1\ny(0) = 1\nz(0) = 1\ntime: 10",
  ],
  [
    `syms y(x)
Dy = diff(y);
ode = diff(y,x,2) == cos(2*x)-y;
cond1 = y(0) == 1;
cond2 = Dy(0) == 0;
xspan = [0 5];`,
    "y'' = cos(2 t) - y\ny(0) = 1\ny'(0) = 0\ntime: 5",
  ],
  [
    `m = 1; c = 0.2; k = 4;   % parameters
F = @(t) 2*sin(1.5*t);
xdot = [x(2); (F(t) - c*x(2) - k*x(1))/m];
x0 = [0.1; 0];
t0 = 0; tf = 20;
tspan = [t0 tf];`,
    "x' = v\nv' = 2 sin(1.5 t) - 0.2 v - 4 x\nx(0) = 0.1\nv(0) = 0\ntime: 20",
  ],
  // Python
  [
    `a, b, c, d = 1.5, 1, 3, 1
x, y = z
dzdt = np.array([a*x - b*x*y, -c*y + d*x*y])
z0 = np.array([10, 5])
t = np.arange(0, 15, 0.05)`,
    "x' = 1.5 x - x y\ny' = -3 y + x y\nx(0) = 10\ny(0) = 5\ntime: 15",
  ],
  [
    `sigma, rho, beta = 10, 28, 8/3
x_dot = sigma*(y - x)
y_dot = rho*x - y - x*z
z_dot = x*y - beta*z
x0, y0, z0 = (0., 1., 1.05)
t_span = [0, 40]`,
    "x' = 10 (y - x)\ny' = 28 x - y - x z\nz' = x y - (8/3) z\nx(0) = 0\ny(0) = 1\nz(0) = 1.05\ntime: 40",
  ],
  [
    `alpha, beta, delta, gamma = 1.1, 0.4, 0.1, 0.4
dxdt = alpha*x - beta*x*y
dydt = delta*x*y - gamma*y
x0 = 10
y0 = 5
t_span = (0, 20)`,
    "x' = 1.1 x - 0.4 x y\ny' = 0.1 x y - 0.4 y\nx(0) = 10\ny(0) = 5\ntime: 20",
  ],
  [
    `b = 0.25
c = 5.0
theta'' = -b*theta' - c*np.sin(theta)
theta(0) = np.pi - 0.1
theta'(0) = 0.0
t = np.linspace(0, 10, 101)`,
    "q'' = -0.25 q' - 5 sin(q)\nq(0) = pi - 0.1\nq'(0) = 0\ntime: 10",
  ],
  [
    `k = 3
Eq(y(t).diff(t, 2) + k**2*y(t), cos(t))
y(0) = 1
y'(0) = 0
time: 0 .. 5`,
    "y'' + 9 y = cos(t)\ny(0) = 1\ny'(0) = 0\ntime: 5",
  ],
  [
    `A = 1e7  # 1/s
Ea = 50_000
R = 8.314
T = 300
k = A*math.exp(-Ea/(R*T))
dC_dt = -k*C**2
C(0) = 2.0
time: 0 .. 100`,
    "C' = -1e7 exp(-50000/(8.314*300)) C^2\nC(0) = 2\ntime: 100",
  ],
  [
    `tau = 0.5
Vin = 5 if t < 1 else 0
v' = (Vin - v)/tau
v(0) = 0
time: 0 .. 2`,
    "v' = 2 (if(t < 1, 5, 0) - v)\nv(0) = 0\ntime: 2",
  ],
  [
    `import numpy as np
A = np.array([[-1, 0.5], [1, -0.7]])
x' = A @ x
x(0) = np.array([1, 0])
time: 0 .. 4`,
    "a' = -a + 0.5 b\nb' = a - 0.7 b\na(0) = 1\nb(0) = 0\ntime: 4",
  ],
  [
    `a = 0.7; b = 0.8; eps = 0.08; I = 0.5
dv = v - v**3/3 - w + I
dw = eps*(v + a - b*w)
v(0) = -1
w(0) = 1
time: 0 .. 50`,
    "v' = v - v^3/3 - w + 0.5\nw' = 0.08 (v + 0.7 - 0.8 w)\nv(0) = -1\nw(0) = 1\ntime: 50",
  ],
  [
    `N = 1000
I0, R0 = 1, 0
S0 = N - I0 - R0
beta, gamma = 0.2, 1./10
t = np.linspace(0, 160, 160)
dSdt = -beta * S * I / N
dIdt = beta * S * I / N - gamma * I
dRdt = gamma * I`,
    "S' = -0.2 S I/1000\nI' = 0.2 S I/1000 - 0.1 I\nR' = 0.1 I\nS(0) = 999\nI(0) = 1\nR(0) = 0\ntime: 160",
  ],
  [
    `import numpy as np
mu = 1.5
f = lambda t, y: [y[1], mu*(1 - y[0]**2)*y[1] - y[0]]
y0 = [2.0, 0.0]
t_span = (0.0, 20.0)`,
    "x' = v\nv' = 1.5 (1 - x^2) v - x\nx(0) = 2\nv(0) = 0\ntime: 20",
  ],
  [
    `b = 0.25
c = 5.0
theta, omega = y
dydt = [omega, -b*omega - c*np.sin(theta)]
y0 = [np.pi - 0.1, 0.0]
t = np.linspace(0, 10, 101)`,
    "q' = w\nw' = -0.25 w - 5 sin(q)\nq(0) = pi - 0.1\nw(0) = 0\ntime: 10",
  ],
  [
    `from sympy import *
t = symbols('t')
x = Function('x')
eq = Eq(x(t).diff(t, t) + 2*x(t).diff(t) + 5*x(t), exp(-t))
ics = {x(0): 1, x(t).diff(t).subs(t, 0): 0}
t_span = (0, 5)`,
    "x'' + 2 x' + 5 x = exp(-t)\nx(0) = 1\nx'(0) = 0\ntime: 5",
  ],
  // Mathematica
  [
    raw`{\[Sigma], \[Rho], \[Beta]} = {10, 28, 8/3};
{x'[t] == \[Sigma] (y[t] - x[t]),
 y'[t] == x[t] (\[Rho] - z[t]) - y[t],
 z'[t] == x[t] y[t] - \[Beta] z[t],
 x[0] == z[0] == 0, y[0] == 1}
{t, 0, 50}`,
    "x' = 10 (y - x)\ny' = 28 x - y - x z\nz' = x y - (8/3) z\nx(0) = 0\ny(0) = 1\nz(0) = 0\ntime: 50",
  ],
  [
    `y'[t] == Piecewise[{{1, t < 1}}, 0] - y[t]
y[0] == 0
{t, 0, 4}`,
    "y' = if(t < 1, 1, 0) - y\ny(0) = 0\ntime: 4",
  ],
  [
    `{y''[x] + y[x] Sin[x]^2 == 0, y[0] == 1, y'[0] == 0}, y, {x, 0, 20}`,
    "y'' + y sin(t)^2 = 0\ny(0) = 1\ny'(0) = 0\ntime: 20",
  ],
  [
    `y''[t] + Sin[y[t]] == 0
y[0] == 1
y'[0] == 0
{t, 0, 10}`,
    "y'' = -sin(y)\ny(0) = 1\ny'(0) = 0\ntime: 10",
  ],
  [
    `{y'[x] == y[x] Cos[x + y[x]], y[0] == 1}
{x, 0, 30}`,
    "y' = y cos(t + y)\ny(0) = 1\ntime: 30",
  ],
  [
    raw`\[Omega] = 2; \[Gamma] = 0.1; (* damping *)
x''[t] + 2 \[Gamma] x'[t] + \[Omega]^2 x[t] == Cos[2 Pi t]
x[0] == 0; x'[0] == 1
time: 0 .. 10`,
    "x'' + 0.2 x' + 4 x = cos(2 pi t)\nx(0) = 0\nx'(0) = 1\ntime: 10",
  ],
  [
    `c = 1*^-3; r = 500;
c D[v[t], t] == (E^(-t) - v[t])/r
v[0] == 0
time: 0 .. 2`,
    "v' = 2 (exp(-t) - v)\nv(0) = 0\ntime: 2",
  ],
  [
    `a = 1; b = 3;
eqns = {x'[t] == a + x[t]^2 y[t] - (b + 1) x[t], y'[t] == b x[t] - x[t]^2 y[t]};
ics = {x[0] == 1, y[0] == 1};
{t, 0, 20}`,
    "x' = 1 + x^2 y - 4 x\ny' = 3 x - x^2 y\nx(0) = 1\ny(0) = 1\ntime: 20",
  ],
  [
    `f[t_] := UnitStep[t - 1] Exp[-t]
D[u[t], {t, 2}] + 4 u[t] == f[t]
u[0] == u'[0] == 0
time: 0 .. 5`,
    "u'' + 4 u = if(t < 1, 0, exp(-t))\nu(0) = 0\nu'(0) = 0\ntime: 5",
  ],
  [
    `y''''[x] + 4 y[x] == 1
y[0] == 0 && y'[0] == 0 && y''[0] == 1 && y'''[0] == 0
{x, 0, 2}`,
    "y'' = z\nz'' = 1 - 4 y\ny(0) = 0\ny'(0) = 0\nz(0) = 1\nz'(0) = 0\ntime: 2",
  ],
  [
    `params = {k -> 0.3, g -> 9.81}
h'[t] == -k Sqrt[2 g h[t]]/10
h[0] == 2
time: 0 .. 10`,
    "h' = -0.03 sqrt(19.62 h)\nh(0) = 2\ntime: 10",
  ],
  [
    `{x'[t] == -y[t] - x[t]^2, y'[t] == 2 x[t] - y[t]^3, x[0] == y[0] == 1}, {t, 0, 20}`,
    "x' = -y - x^2\ny' = 2 x - y^3\nx(0) = 1\ny(0) = 1\ntime: 20",
  ],
  [
    raw`\[Mu] = 0.5;
eq = x''[t] - \[Mu] (1 - x[t]^2) x'[t] + x[t] == 0;
ic = {x[0] == 2, x'[0] == 0};
{t, 0, 30}`,
    "x'' - 0.5 (1 - x^2) x' + x = 0\nx(0) = 2\nx'(0) = 0\ntime: 30",
  ],
  [
    raw`g = 9.81; l = 1;
\[Theta]''[t] == -(g/l) Sin[\[Theta][t]]
\[Theta][0] == 30 Degree
\[Theta]'[0] == 0
{t, 0, 10}`,
    "q'' = -9.81 sin(q)\nq(0) = pi/6\nq'(0) = 0\ntime: 10",
  ],
  [
    `A = {{0, 1}, {-2, -3}};
X'[t] == A . X[t]
X[0] == {1, 0}
{t, 0, 5}`,
    "a' = b\nb' = -2 a - 3 b\na(0) = 1\nb(0) = 0\ntime: 5",
  ],
];
