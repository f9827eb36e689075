import { check } from '../language/check/check';
import type { Range, TextEdit } from '../language/diagnostic';
import type { FileContents } from '../language/settings';
import { parse } from '../language/syntax/parse';
import type { Relation, Setting, Tree } from '../language/syntax/tree';
import { withoutSigns } from '../language/syntax/walk';
import { STEP_SETTINGS } from '../language/vocabulary';
import type { Extent } from './view-settings';

/** The name of the step's slider, which no parameter can have. */
export const STEP = 'step:';

export interface Slider extends Extent {
  readonly name: string;
  readonly label: string;
  readonly scale: 'linear' | 'whole' | 'logarithmic';
  /** The value in the file; 0 for a step that the file leaves open. */
  readonly written: number;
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

function rangeAround(value: number, isWhole: boolean): number[] {
  if (value === 0) return isWhole ? [0, 4] : [-1, 1];
  return [isWhole ? Math.sign(value) : 0, 2 * value];
}

/** A slider for each parameter of a file without errors. Those that set a size or a power come last. */
export function parameterSliders({ text, files }: FileContents): Slider[] {
  const { tree } = parse(text, files);
  const definitions = definitionsIn(tree);
  const { problem } = check(tree);

  const sliders = (problem?.parameters ?? []).flatMap(({ name, value, ends, structural }): Slider[] => {
    if (!definitions.has(name) || name === problem?.shoot?.variable) return [];
    const given = ends.filter(Number.isFinite);
    const isWhole = structural && [value, ...given].every(Number.isInteger);
    const range = given.length === 2 && given[0] !== given[1] ? given : rangeAround(value, isWhole);
    const [min, max] = [Math.min(...range), Math.max(...range)];
    return [{ name, label: name, scale: isWhole ? 'whole' : 'linear', min, max, written: value }];
  });
  const lateness = ({ name, scale }: Slider): number =>
    Number(scale === 'whole') * 2 ** 32 + definitions.get(name)!.start;
  return sliders.sort((a, b) => lateness(a) - lateness(b)).slice(0, MOST_SLIDERS);
}

function stepEdit({ text, statements }: Tree, step: number): TextEdit {
  const old = statements.find(
    (statement): statement is Setting => statement.kind === 'setting' && STEP_SETTINGS.includes(statement.name),
  );
  if (old) return { range: { start: old.nameRange.start, end: old.valueRange.end }, text: `step: ${step}` };
  const end: Range = { start: text.length, end: text.length };
  return { range: end, text: `${text.endsWith('\n') ? '' : '\n'}step: ${step}\n` };
}

/** The edits that make a file say what its sliders do. */
export function editsFor(text: string, moves: readonly Move[]): TextEdit[] {
  const { tree } = parse(text);
  const definitions = definitionsIn(tree);
  return moves.flatMap(({ name, value }) => {
    if (name === STEP) return stepEdit(tree, value);
    const number = definitions.get(name)?.right;
    if (!number) return [];
    const digits = withoutSigns(number);
    const { from: end = number.end, factor = 1 } = (digits.kind === 'number' && digits.unit) || {};
    return {
      range: { start: number.start, end },
      text: String(factor === 1 ? value : Number((value / factor).toPrecision(12))),
    };
  });
}
