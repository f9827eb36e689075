// Boost.odeint on the race problems, with hand-written forces on fixed-size arrays.
// Usage: odeint PROBLEM STEPPER SETTING REPEATS. Prints the fastest run's seconds, then the end positions.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>

namespace ode = boost::numeric::odeint;

template <int omega, int duration>
struct Fpu {
  static constexpr size_t size = 6;
  static constexpr double end = duration;
  static void start(double *q, double *p) {
    q[0] = p[0] = p[3] = 1;
    q[3] = 1.0 / omega;
  }
  static void force(const double *q, double *f) {
    auto cube = [](double x) { return x * x * x; };
    const double a = cube(q[0] - q[3]), b = cube(q[1] - q[4] - q[0] - q[3]);
    const double c = cube(q[2] - q[5] - q[1] - q[4]), d = cube(q[2] + q[5]);
    constexpr double stiffness = double(omega) * omega;
    f[0] = b - a;
    f[1] = c - b;
    f[2] = -c - d;
    f[3] = a + b - stiffness * q[3];
    f[4] = b + c - stiffness * q[4];
    f[5] = c - d - stiffness * q[5];
  }
};

struct Duffing {
  static constexpr size_t size = 1;
  static constexpr double end = 1000;
  static void start(double *, double *p) { p[0] = 10; }
  static void force(const double *q, double *f) {
    constexpr double k = 0.03;
    f[0] = q[0] * (2 * k * k * q[0] * q[0] - (100 + k * k));
  }
};

struct Kepler {
  static constexpr size_t size = 2;
  static constexpr double end = 600;
  static void start(double *q, double *p) {
    q[0] = 0.4;
    p[1] = 2;
  }
  static void force(const double *q, double *f) {
    const double square = q[0] * q[0] + q[1] * q[1], pull = -1 / (square * std::sqrt(square));
    f[0] = pull * q[0];
    f[1] = pull * q[1];
  }
};

struct KleinGordon {
  static constexpr size_t size = 1024;
  static constexpr double end = 10;
  static void start(double *q, double *) {
    for (size_t i = 0; i < size; i++) q[i] = 0.9 * (1 + std::cos(2 * M_PI * (i + 1) / size));
  }
  static void force(const double *__restrict q, double *__restrict f) {
    constexpr double dx = 1.28 / size, coupling = 1 / (dx * dx);
    auto at = [](double left, double u, double right) { return coupling * (left - 2 * u + right) - u - u * u * u; };
    f[0] = at(q[size - 1], q[0], q[1]);
    for (size_t i = 1; i + 1 < size; i++) f[i] = at(q[i - 1], q[i], q[i + 1]);
    f[size - 1] = at(q[size - 2], q[size - 1], q[0]);
  }
};

// The setting is a tolerance or a number of steps, as the stepper needs.
template <class P>
std::array<double, P::size> solve(const std::string &stepper, double setting) {
  using Half = std::array<double, P::size>;
  using State = std::array<double, 2 * P::size>;
  Half q{}, p{};
  P::start(q.data(), p.data());
  if (stepper == "symplectic_rkn_sb3a_mclachlan") {
    ode::symplectic_rkn_sb3a_mclachlan<Half> method;
    auto force = [](const Half &x, Half &f) { P::force(x.data(), f.data()); };
    for (long n = 0; n < long(setting); n++) method.do_step(force, q, p, 0.0, P::end / long(setting));
    return q;
  }
  State y;
  std::copy(p.begin(), p.end(), std::copy(q.begin(), q.end(), y.begin()));
  auto system = [](const State &x, State &slope, double) {
    std::copy(x.begin() + P::size, x.end(), slope.begin());
    P::force(x.data(), slope.data() + P::size);
  };
  using Fehlberg = ode::runge_kutta_fehlberg78<State>;
  if (stepper == "bulirsch_stoer") {
    ode::integrate_adaptive(ode::bulirsch_stoer<State>(setting, setting), system, y, 0.0, P::end, 1e-4);
  } else if (stepper == "runge_kutta_fehlberg78") {
    ode::integrate_adaptive(ode::make_controlled<Fehlberg>(setting, setting), system, y, 0.0, P::end, 1e-4);
  } else {
    ode::integrate_n_steps(Fehlberg(), system, y, 0.0, P::end / long(setting), long(setting));
  }
  std::copy(y.begin(), y.begin() + P::size, q.begin());
  return q;
}

template <class P>
void race(const std::string &stepper, double setting, int repeats) {
  double fastest = INFINITY;
  std::array<double, P::size> q{};
  for (int round = 0; round < repeats; round++) {
    // Volatile, so that no repeat can be optimised away.
    volatile double given = setting;
    const auto started = std::chrono::steady_clock::now();
    q = solve<P>(stepper, given);
    given = q[0];
    fastest = std::min(fastest, std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count());
  }
  std::printf("%.9g", fastest);
  for (double value : q) std::printf(" %.17g", value);
}

int main(int, char **arguments) {
  const std::string problem = arguments[1];
  const auto run = problem == "fpu50"     ? race<Fpu<50, 100>>
                   : problem == "fpu1000" ? race<Fpu<1000, 20>>
                   : problem == "duffing" ? race<Duffing>
                   : problem == "kepler"  ? race<Kepler>
                                          : race<KleinGordon>;
  run(arguments[2], std::stod(arguments[3]), std::stoi(arguments[4]));
}
