import { solve } from '../src/solve/solve';
import { leastSeconds, milliseconds, planOf, printTable, raceText } from './shared';

const SECTIONS = [
  ['Kepler', raceText('kepler'), 'q[2] = 0 rising'],
  ['Fermi-Pasta-Ulam', raceText('fpu50'), 'q[1] = 0 rising'],
  ['van der Pol', "x'' - 2 (1 - x^2) x' + x = 0\nx(0) = 1\nx'(0) = 0\ntime: 2000", 'x = 0 rising'],
  [
    'Driven pendulum',
    "x'' + 0.5 x' + sin(x) = 0.9 cos(0.6 t)\nx(0) = 1\nx'(0) = 0\ntime: 5000",
    'mod(t, 2 pi/0.6) = 0',
  ],
];

const BOUNCES = "y'' = -2\ny(0) = 1\ny'(0) = 0\nwhen: y = 0 falling then y' = -y'\ntime: 20000";

export function events(): void {
  const rows = SECTIONS.map(([name, text, section]) => {
    const plans = [text, `${text}\nsection: ${section}`].map(planOf);
    const [plain, cut] = leastSeconds(
      plans.map((plan) => () => solve(plan)),
      3,
    );
    const count = String(solve(plans[1]).crossings?.length);
    return [name, count, milliseconds(plain), milliseconds(cut), `${Math.round(100 * (cut / plain - 1))}%`];
  });
  console.log('A default run without and with a section, warm. The target is 30% more.\n');
  printTable(['Problem', 'Crossings', 'Without', 'With', 'More'], rows);
  const plan = planOf(BOUNCES);
  const [bare, whole] = leastSeconds([() => solve(plan, { endOnly: true }), () => solve(plan)], 3);
  const count = solve(plan).events?.length;
  console.log(
    `${count} bounces take ${milliseconds(bare)}, and ${milliseconds(whole)} with the check. The target is 200 ms.\n`,
  );
}
