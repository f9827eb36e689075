import { range } from './helpers';

const lines = (count: number, line: (k: number) => string) => range(count).map(line).join('\n');
const RUN = '\nq(0) = 1\ntime: 1';

/** Texts past a limit. */
export const REFUSED: Record<string, () => string> = {
  'over 16 MB': () => '#'.repeat(2 ** 24 + 1),
  'very many tokens': () => `q' = ${'1+'.repeat(4e6)}1${RUN}`,
  'very many numbers': () => `a = [${'1,'.repeat(4e6)}1]`,
  parentheses: () => `q' = ${'('.repeat(201)}q${')'.repeat(201)}${RUN}`,
  brackets: () => `q' = ${'['.repeat(1e5)}q${']'.repeat(1e5)}${RUN}`,
  signs: () => `q' = ${'-'.repeat(1e5)}q${RUN}`,
  powers: () => `q' = ${'q^'.repeat(1e5)}q${RUN}`,
  indices: () => `q' = q${'[1]'.repeat(1e5)}${RUN}`,
  'functions that double': () =>
    `f0(x) = sin(x)\n${lines(60, (k) => `f${k + 1}(x) = f${k}(x) + f${k}(x + 1)`)}\nq' = f60(q)${RUN}`,
  'a chain of functions': () => `f0(x) = x\n${lines(5000, (k) => `f${k + 1}(x) = sin(f${k}(x))`)}\nq' = f5000(q)${RUN}`,
  'arrays that double': () => `a0 = [1, 2]\n${lines(60, (k) => `a${k + 1} = [a${k}, a${k}]`)}\nq' = 1${RUN}`,
  'nested short sums': () =>
    `q' = ${range(30).reduce(
      (term, k) => `sum(${term} for i${k} in 1..8)`,
      `sin(q + ${range(30)
        .map((k) => `${9 ** k} i${k}`)
        .join(' + ')})`,
    )}${RUN}`,
  unknowns: () => "u[i]'' = 0 for i in 1..1000001\ntime: 1",
  'unknowns past counting': () => "u[i, j]'' = 0 for i in 1..1e9, j in 1..1e9\ntime: 1",
  'a long initial value': () => "q'' = 0\nq(0) = zeros(1e12)\ntime: 1",
  'a long array': () => `x[i] = i for i in 1..1e9\nq' = 1${RUN}`,
  'distant elements': () => `x[1] = 1\nx[1e12] = 1\nq' = 1${RUN}`,
  'a long sum': () => `a = sum(sin(i) for i in 1..1e12)\nq' = a${RUN}`,
  'a long product': () => `q' = prod(q + i for i in 1..1e9)${RUN}`,
  'a dense M': () => `q'' + ones(20000, 20000) q = 0${RUN}`,
  'a dense M from a sum': () => "u[i]'' + sum(u) = 0 for i in 1..50000\ntime: 1",
  'a dense inverse': () => `A = tridiag(50000, 1, 4, 1)^-1\nq' = 1${RUN}`,
  'a dense mass matrix': () => `(eye(2500) + ones(2500, 2500)) q'' = 1${RUN}`,
  'too many bodies': () => "u[i]'' = sum(sin(u[j] - u[i]) for j in 1..1e5) for i in 1..1e5\ntime: 1",
};

/** Large texts within the limits, each with its right-hand side at q = 1. */
export const ACCEPTED: Record<string, [() => string, number]> = {
  'nesting 200 deep': [
    () => `q' = ${'(1 + 1 * -'.repeat(100)}q${')'.repeat(100)} + ${'('.repeat(200)}q${')'.repeat(200)}${RUN}`,
    2,
  ],
  'a sum of 100000 terms': [() => `q' = ${'q + '.repeat(99999)}q${RUN}`, 1e5],
  'a sum of 20000 different terms': [
    () =>
      `q' = ${range(20000)
        .map((k) => `abs(q + ${k})`)
        .join(' + ')}${RUN}`,
    200010000,
  ],
  'a product of 50000 factors': [() => `q' = ${'q '.repeat(50000)}${RUN}`, 1],
  'a chain of definitions, last first': [
    () => `q' = a0\n${lines(10000, (k) => `a${k} = abs(a${k + 1}) + 1`)}\na10000 = q${RUN}`,
    10001,
  ],
  'definitions that double': [
    () => `a0 = q\n${lines(200, (k) => `a${k + 1} = max(a${k}, 0) min(a${k}, 2)`)}\nq' = a200${RUN}`,
    1,
  ],
  'a pasted matrix': [() => `A = [${lines(400, () => '0.5 '.repeat(400))}]\nq' = sum(A)${RUN}`, 80000],
  'a high matrix power': [() => `q' = sum(eye(3)^1e15) + sum(eye(20)^1e15)${RUN}`, 23],
  'a long comment': [() => `# ${'x'.repeat(1.6e7)}\nq' = q${RUN}`, 1],
};
