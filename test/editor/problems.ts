export const oscillator = (omega, settings = 'time: 0 .. 10') =>
  `omega = ${omega}\nq'' + omega^2 q = 0\nq(0) = 1\nq'(0) = 0\n${settings}\n`;

/** Line 2 uses a name that nothing defines. */
export const MISSPELT = oscillator(2).replace('omega^2', 'omeag^2');

/** Checking finds nothing, but the run stops when q turns negative, near t = 1.49. */
export const FAILING = "q'' = -sqrt(q)\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 3\n";

/** It would take hours. */
export const ENDLESS = "q'' + q = -sin(q)\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 1e8\nmethod: gauss(s=4)\nsteps: 1e10\n";
