import type { Memory } from '../codegen/memory';
import type { Problem } from '../language/check/problem';
import type { ControlSetting, ShootSetting } from '../language/check/searches';
import { volumeOf } from '../numerics/vector';
import { TimeDerivative } from '../program/derivative';
import { type Expr, VELOCITY } from '../program/expression';
import { Replacement } from '../program/rewrite';
import { FieldRoutine, Routine, type Workshop } from './routine';
import type { ControlProblem, Law, Searches, Shooting } from './system';

/** Gives the code for a list of expressions in the time and the state, with its derivatives. */
type Generate = (values: readonly Expr[]) => FieldRoutine;

function shootingOf(setting: ShootSetting, generate: Generate): (memory: Memory) => Shooting {
  const routine = generate([setting.value]);
  return (memory) => {
    const [from, to] = setting.ends(memory);
    return {
      name: setting.variable,
      from,
      to,
      text: setting.name,
      range: setting.range,
      distance: routine.bind(memory),
    };
  };
}

function controlOf(
  { unknowns, inputs }: Problem,
  setting: ControlSetting,
  generate: Generate,
): (memory: Memory) => ControlProblem {
  const { controls, integrands, free } = setting;
  const routine = generate(integrands.map(({ value }) => value));
  const periodic = unknowns
    .filter(({ name }) => !free.includes(name) && !controls.some((control) => control.name === name))
    .flatMap(({ order, offset, shape }) =>
      [offset, offset + inputs.x.size]
        .slice(0, order)
        .flatMap((start) => Array.from({ length: volumeOf(shape) }, (_, at) => start + at)),
    );
  return (memory) => ({
    controls: controls.map(({ name, offset, ends }) => ({ name, index: offset, bounds: ends(memory) })),
    means: integrands.map(({ name, range }) => ({ text: name, range })),
    integrands: routine.bind(memory),
    periodic,
  });
}

function lawsOf({ laws, inputs }: Problem, workshop: Workshop): (memory: Memory) => Law[] {
  const { g } = workshop;
  const slopes = g.input('v', inputs.x.size, VELOCITY);
  const withSlopes = new Replacement(g, inputs.highest, (index) => g.load(slopes, index));
  const routines = laws.map(({ density, rest }) => [
    new Routine(workshop, () => density),
    new Routine(workshop, () => withSlopes.table(rest)),
  ]);
  return (memory) =>
    laws.map(({ name, range }, at) => {
      const [density, rest] = routines[at].map((routine) => routine.bind(memory));
      return { name, range, density, rest };
    });
}

/** What the file asks to be found or checked, for any values of the parameters. */
export function searchesOf(problem: Problem, workshop: Workshop, generate: Generate): (memory: Memory) => Searches {
  const shoot = problem.shoot && shootingOf(problem.shoot, generate);
  const control = problem.control && controlOf(problem, problem.control, generate);
  const laws = lawsOf(problem, workshop);
  const { twoPoint } = problem;
  const rates = (): TimeDerivative => new TimeDerivative(workshop.g, () => workshop.g.zero);
  const ends =
    twoPoint && new FieldRoutine(workshop, () => workshop.g.list(twoPoint.misses), { x: twoPoint.ends, rates });
  return (memory) => ({
    shoot: shoot?.(memory),
    twoPoint: ends?.bind(memory),
    control: control?.(memory),
    laws: laws(memory),
  });
}
