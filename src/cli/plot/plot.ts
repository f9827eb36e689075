import { writeFileSync } from 'node:fs';
import type { Card } from '../../../webview/charts/drawing';
import { svgOf } from '../../../webview/charts/paper';
import { styled } from '../../../webview/charts/styled';
import { comparisonCards } from '../../../webview/methods/compare-plots';
import { hasErrors } from '../../language/diagnostic';
import { FIGURE_NAMES } from '../../language/figure';
import { listedInFull } from '../../text/words';
import type { Outline } from '../../views/outline';
import type { Tab } from '../../views/view-settings';
import { locate, type LocatedDiagnostic } from '../../worker/locate';
import { type Arguments, type Command, UsageError } from '../arguments';
import { compareHere, overridesForComparing } from '../comparison';
import { load, READING_FLAGS } from '../load';
import { formatDiagnostic, print, printable, printError } from '../output';
import { OVERRIDE_FLAGS, overridesOf } from '../overrides';
import { Figures } from './figures';

const flags = {
  output: { value: 'FILE', help: 'The .svg file to write, in place of printing it' },
  view: { value: 'NAME', help: 'The figure, such as solution, phase, "phase 2", spectrum, stability or compare' },
  ...OVERRIDE_FLAGS,
  method: { value: 'ID', repeats: true, help: 'The method; in a comparison it may be repeated' },
  ...READING_FLAGS,
};

type Given = Arguments<keyof typeof flags>;

/** The tabs that a figure may be in, unless one has its name. */
const TABS: Record<string, readonly Tab[]> = {
  solution: ['solution', 'overview'],
  energy: ['errors', 'overview'],
  balance: ['errors'],
  change: ['errors'],
  exact: ['errors'],
  law: ['errors'],
  profile: ['waves'],
  harmonics: ['orbit'],
  multipliers: ['orbit', 'branches'],
  picked: ['branches'],
  dispersion: ['stability'],
  dissipation: ['stability'],
};

interface Outcome {
  readonly card?: Card;
  readonly diagnostics: readonly LocatedDiagnostic[];
  readonly warnings?: readonly string[];
  readonly hasFailed: boolean;
}

function tabsFor(id: string | undefined, { tabs, featured, leads }: Outline): readonly Tab[] {
  if (id === undefined) return [leads && featured === 'sweep' ? featured : 'overview'];
  const name = id.replace(/ \d+$/, '');
  return (TABS[name] ?? [name as Tab]).filter((tab) => tabs.includes(tab));
}

async function figureOfRun(given: Given, id: string | undefined): Promise<Outcome> {
  if (given.all('method').length > 1) throw new UsageError('Only a comparison takes more than one --method.');
  const loaded = load(given.files[0], given, overridesOf(given));
  const figures = loaded.plan && new Figures(loaded, loaded.plan);
  const found = [...loaded.diagnostics, ...(figures?.diagnostics ?? [])];
  const outcome = { diagnostics: locate(found, loaded.text), warnings: figures?.warnings, hasFailed: hasErrors(found) };
  if (!figures) return outcome;
  for (const tab of tabsFor(id, figures.outline)) {
    const card = (await figures.cardsOf(tab)).find(({ styling }) => id === undefined || styling?.id === id);
    if (card) return { ...outcome, card };
  }
  return outcome;
}

async function figureOfComparison(given: Given, id: string): Promise<Outcome> {
  const methods = given.all('method');
  const {
    text,
    overrides,
    system,
    diagnostics: found,
  } = load(given.files[0], given, overridesForComparing(overridesOf(given), methods));
  const { comparison, diagnostics } = await compareHere({ text, overrides, methods }, found);
  const card =
    comparison && comparisonCards(comparison, 'step').find(({ name }) => name === id || `error-${name}` === id);
  const styling = { id, style: system?.settings.figures?.[id] ?? {}, set() {} };
  return { card: card && { ...card, styling }, diagnostics, hasFailed: !comparison };
}

function idOf(view: string | undefined): string | undefined {
  const id =
    view === 'compare'
      ? 'error-evaluations'
      : view
          ?.trim()
          .replace(/[ -](\d+)$/, ' $1')
          .replace(/ 1$/, '');
  if (id === undefined || FIGURE_NAMES.includes(id.replace(/ \d+$/, ''))) return id;
  throw new UsageError(`--view needs ${listedInFull([...FIGURE_NAMES, 'compare'], 'or')}, not "${view}".`);
}

export const plot: Command<keyof typeof flags> = {
  operands: 'FILE',
  help: 'Draw a figure of the preview as SVG',
  flags,
  async execute(given) {
    const [[file], output, id] = [given.files, given.text('output'), idOf(given.text('view'))];
    if (output !== undefined && !/\.svg$/i.test(output))
      throw new UsageError('--output needs a name that ends in .svg.');
    const {
      card,
      diagnostics,
      warnings = [],
      hasFailed,
    } = await (id?.startsWith('error-') ? figureOfComparison(given, id) : figureOfRun(given, id));
    for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
    for (const warning of warnings) printError(printable(`${file}: warning: ${warning}`));
    if (!card?.drawing) {
      if (!hasFailed) printError(printable(`${file}: error: ${card?.note ?? `This problem has no figure "${id}".`}`));
      return 1;
    }
    const style = card.styling?.style ?? {};
    const svg = await svgOf(styled(card.drawing, style), style);
    if (output === undefined) print(svg.trimEnd());
    else
      try {
        writeFileSync(output, svg);
      } catch (error) {
        printError(printable(`oscilla: ${output} cannot be written. ${(error as Error).message}`));
        return 1;
      }
    return hasFailed ? 1 : 0;
  },
};
