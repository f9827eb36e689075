import type { Checked } from '../language/check/check';
import type { TextEdit } from '../language/diagnostic';
import { lineAdded } from '../language/edits';
import type { Node, Relation, Setting, Tree } from '../language/syntax/tree';
import { walk, withoutSigns } from '../language/syntax/walk';
import { builtInNamed, STEP_SETTINGS } from '../language/vocabulary';
import type { Extent } from './view-settings';

/** The name of the step's slider, which no parameter can have. */
export const STEP = 'step:';

export interface Slider extends Extent {
  readonly name: string;
  readonly label: string;
  readonly scale: 'linear' | 'whole' | 'logarithmic';
  /** The value in the file; 0 for a step that the file leaves open. */
  readonly written: number;
  /** Of an initial value: the component that it starts, and its value in this run, which may follow a parameter. */
  readonly start?: { readonly series: string; readonly value: number };
}

/** A slider away from the file's value. It lapses when the file no longer says `written`. */
export interface Move {
  readonly name: string;
  readonly written: number;
  readonly value: number;
}

const MOST_SLIDERS = 100;

function definitionsIn({ statements }: Tree): Map<string, Relation> {
  return new Map(
    statements.flatMap((statement) =>
      statement.kind === 'relation' && statement.left.kind === 'name' ? [[statement.left.name, statement]] : [],
    ),
  );
}

/** Such as 8/3 or sqrt(2) pi: it follows no other name of the file. */
function isArithmetic(formula: Node, defined: ReadonlySet<string>): boolean {
  const isKnown = (name: string): boolean => !defined.has(name) && (['pi', 'e'].includes(name) || !!builtInNamed(name));
  return [...walk([formula])].every((node) => node.kind !== 'quoted' && (node.kind !== 'name' || isKnown(node.name)));
}

function rangeAround(value: number, isWhole: boolean): number[] {
  if (value === 0) return isWhole ? [0, 4] : [-1, 1];
  return [isWhole ? Math.sign(value) : 0, 2 * value];
}

/** A slider for each parameter of a file without errors. Those that set a size or a power come last. */
export function parameterSliders(
  tree: Tree,
  { problem, symbols }: Checked,
): (Slider & { readonly isFormula: boolean })[] {
  const definitions = definitionsIn(tree);
  const defined = new Set(symbols.map(({ name }) => name));
  const formulas = symbols.flatMap(({ name, kind, shape, value }) => {
    const formula = kind === 'definition' && shape?.length === 0 && definitions.get(name)?.right;
    return formula && value && isArithmetic(formula, defined)
      ? { name, value: value[0], ends: [], structural: Number.isInteger(value[0]) && value[0] > 1 }
      : [];
  });

  const sliders = [...(problem?.parameters ?? []), ...formulas].flatMap(({ name, value, ends, structural }) => {
    if (!definitions.has(name) || name === problem?.shoot?.variable) return [];
    const given = ends.filter(Number.isFinite);
    const isWhole = structural && [value, ...given].every(Number.isInteger);
    const range = given.length === 2 && given[0] !== given[1] ? given : rangeAround(value, isWhole);
    const [min, max] = [Math.min(...range), Math.max(...range)];
    const isFormula = formulas.some((one) => one.name === name);
    return [{ name, label: name, scale: isWhole ? 'whole' : 'linear', min, max, written: value, isFormula } as const];
  });
  const lateness = ({ name, scale }: Slider): number =>
    Number(scale === 'whole') * 2 ** 32 + definitions.get(name)!.start;
  return sliders.sort((a, b) => lateness(a) - lateness(b)).slice(0, MOST_SLIDERS);
}

function stepEdit({ text, statements }: Tree, step: number): TextEdit {
  const old = statements.find(
    (statement): statement is Setting => statement.kind === 'setting' && STEP_SETTINGS.includes(statement.name),
  );
  if (!old) return lineAdded(text, `step: ${step}`);
  return { range: { start: old.nameRange.start, end: old.valueRange.end }, text: `step: ${step}` };
}

/** Puts a number in the place of a formula, in the unit that it is written with. */
export function numberEdit(number: Node, value: number): TextEdit {
  const digits = withoutSigns(number);
  const { from: end = number.end, factor = 1 } = (digits.kind === 'number' && digits.unit) || {};
  return {
    range: { start: number.start, end },
    text: String(factor === 1 ? value : Number((value / factor).toPrecision(12))),
  };
}

/** The edits that make a file say what the sliders of its parameters and its step do. */
export function editsFor(tree: Tree, moves: readonly Move[]): TextEdit[] {
  const definitions = definitionsIn(tree);
  return moves.flatMap(({ name, value }) => {
    if (name === STEP) return stepEdit(tree, value);
    const number = definitions.get(name)?.right;
    return number ? numberEdit(number, value) : [];
  });
}
