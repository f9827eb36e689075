"""SciPy's DOP853 on the race problems. Usage: dop853.py PROBLEM TOLERANCE. Prints the seconds, then the end positions."""

import sys
import time

import numpy as np
from scipy.integrate import solve_ivp


def fpu(omega, end):
    def slope(_, y):
        q0, q1, q2, q3, q4, q5, *p = y.tolist()
        a, b, c, d = (q0 - q3) ** 3, (q1 - q4 - q0 - q3) ** 3, (q2 - q5 - q1 - q4) ** 3, (q2 + q5) ** 3
        k = omega**2
        return [*p, b - a, c - b, -c - d, a + b - k * q3, b + c - k * q4, c - d - k * q5]

    return slope, [1, 0, 0, 1 / omega, 0, 0, 1, 0, 0, 1, 0, 0], end


def duffing(k=0.03):
    return (lambda _, y: [y[1], 2 * k * k * y[0] ** 3 - (100 + k * k) * y[0]]), [0, 10], 1000


def kepler():
    def slope(_, y):
        x, z, vx, vz = y.tolist()
        pull = -((x * x + z * z) ** -1.5)
        return [vx, vz, pull * x, pull * z]

    return slope, [0.4, 0, 0, 2], 600


def klein_gordon(n=1024):
    def slope(_, y):
        q = y[:n]
        return np.concatenate([y[n:], (np.roll(q, 1) - 2 * q + np.roll(q, -1)) * (n / 1.28) ** 2 - q - q * q * q])

    return slope, np.concatenate([0.9 * (1 + np.cos(2 * np.pi * np.arange(1, n + 1) / n)), np.zeros(n)]), 10


PROBLEMS = {"fpu50": fpu(50, 100), "fpu1000": fpu(1000, 20), "duffing": duffing(), "kepler": kepler(), "klein-gordon": klein_gordon()}

slope, start, end = PROBLEMS[sys.argv[1]]
tolerance = float(sys.argv[2])
started = time.perf_counter()
result = solve_ivp(slope, (0, end), start, method="DOP853", rtol=tolerance, atol=tolerance, t_eval=[end])
print(time.perf_counter() - started, *result.y[: len(start) // 2, -1])
