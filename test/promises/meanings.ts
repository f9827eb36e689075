// What a file means, as a few numbers, for any version of the compiler.

/** Pieces that a later notation could give another meaning to. */
const WORDS =
  `d dt dx dx/dt d/dt D D( der( diff( ẋ ẍ ä xdot dxdt Dx i j im re( im( arg( erf( load( inv( pow( cot( sgn( ω omega μ mu x_1 x1 q_i
  m kg s N V g h ms T Hz A Acos( δ H tspan sin cos ab abc mx xy 2 1/2 0.1 2E0 e pi t x q ( ) [ ] (3) (t) (t0) [t] , ; = == < ' '' ^ / * - + % ²`.split(
    /\s+/,
  );
const LINES = [
  'd = 2',
  'dt = 0.1',
  'dx = 0.5',
  'D = 3',
  'i = 2',
  'm = 2',
  's = 3',
  'g = 9',
  'k = 4',
  'ẋ = 2',
  'ω = 3',
  'omega = 4',
  'x_1 = 5',
  'x1 = 6',
  'xdot = 1',
  'D(x) = x^2',
  'f(ẋ) = ẋ',
  't0 = 0',
  'tspan = [0 1]',
  're = 2',
  'V(q) = q^2',
  'y = dx/dt',
  'y = 2 m',
  'y = 3 kg',
  'y = mu',
];

/** The same text for the same seed, whatever the versions of any library. */
export function mutation(text: string, seed: number): string {
  let state = seed * 7919 + 1;
  const below = (count: number): number => (state = (state * 48271) % 2147483647) % count;
  const pieces = text.match(/[\p{L}\d]+|'+|[^]/gu)!;
  const names = pieces.filter((piece) => /^\p{L}/u.test(piece));
  let result = text;
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const [kind, word] = [below(4), WORDS[below(WORDS.length)]];
    const name = names[below(names.length)];
    if (kind === 0) pieces.forEach((piece, at) => (pieces[at] = piece === name ? word.replace('(', '') : piece));
    else if (kind === 1) pieces.push(...[0, 1, 2].map(() => `\n${LINES[below(LINES.length)]}`));
    else pieces.splice(below(pieces.length), below(2), below(2) ? word : ` ${word} `);
    result = pieces.join('');
  }
  return result;
}

/** Nothing if the file is refused. */
export function meaningOf(compile, text: string): [string, ...number[]] | undefined {
  const { system } = compile(text);
  if (!system) return undefined;
  const { initial, firstOrder, settings, unknowns, watched, size, sweep, quantities } = system;
  const { start, end } = settings.time.value;
  const state = initial.map((value, at) => value + 0.01 * Math.sin(at + 1));
  const valuesOf = (code) => {
    const out = new Float64Array(code.outputs);
    code.evaluate(start + 0.3 * (end - start), state, state.subarray(size), out);
    return out;
  };
  const weighted = (values): number => values.reduce((sum, value, at) => sum + value * (2 + Math.cos(at)), 0);
  const numbers = [
    initial,
    valuesOf(firstOrder),
    valuesOf(watched.values),
    valuesOf(quantities.values()),
    sweep?.values ?? [],
  ];
  const names = unknowns.map(({ name, order, shape }) => `${name}${"'".repeat(order)}${shape}`).join(' ');
  return [
    names,
    ...[start, end, settings.step?.value ?? 0, ...numbers.map(weighted)].map((value) =>
      Number.isFinite(value) ? value : 0,
    ),
  ];
}
