import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Locator } from 'playwright-core';
import type { Workbench } from './editor/workbench';

export interface Picture {
  /** The image, from the root of the repository. */
  readonly file: string;
  /** The name and the text of the file that it shows. */
  readonly name: string;
  readonly text: string;
  /** The window's height, if the usual one does not suit. */
  readonly height?: number;
  /** What the reader is told to do once the preview is there. */
  readonly act?: (workbench: Workbench) => Promise<void>;
  /** The part to show, if not the editor with its preview. */
  readonly part?: (workbench: Workbench) => Locator;
  /** Pixels to add on its left and right. */
  readonly margin?: number;
}

/** A picture of the manual shows the last `osc` block above it, so the two cannot drift apart. */
function inManual(page: string, image: string, name: string): Picture {
  const markdown = readFileSync(path.join('docs', page), 'utf8');
  const place = markdown.indexOf(`](pictures/${image}.webp)`);
  const text = [...markdown.slice(0, Math.max(place, 0)).matchAll(/```osc\n([^`]*)```/g)].at(-1)?.[1];
  if (!text) throw new Error(`docs/${page} has no osc block above a picture named ${image}.`);
  return { file: `docs/pictures/${image}.webp`, name, text };
}

const inTutorial = (image: string): Picture => inManual('tutorial.md', image, 'spring.osc');

async function pinAndStiffen({ preview, page }: Workbench): Promise<void> {
  await preview.getByRole('button', { name: 'Pin', exact: true }).click();
  await preview.getByRole('textbox', { name: 'Value of k' }).fill('8');
  await page.keyboard.press('Enter');
  await preview.locator('.solution .legend', { hasText: 'pinned' }).waitFor();
}

async function openPhasePlane({ preview }: Workbench): Promise<void> {
  await preview.getByRole('tab', { name: 'Phase' }).click();
  await preview.locator('.phase .player').waitFor();
}

async function compareMethods(workbench: Workbench): Promise<void> {
  const { page, preview } = workbench;
  await workbench.runCommand('View: Close Editors in Other Groups');
  await page.locator('iframe.webview').waitFor({ state: 'detached' });
  await workbench.runCommand('Oscilla: Compare Methods');
  await page.locator('.quick-input-list .monaco-list-row').first().waitFor();
  await page.keyboard.press('Enter');
  await preview.locator('.page[data-status=done] .verdict').waitFor();
  await page.locator('.tab', { hasText: /compar/i }).dblclick();
}

const wholePreview = ({ page }: Workbench): Locator => page.locator('iframe.webview');
const figure = (name: string): Pick<Picture, 'part' | 'margin'> => ({
  part: ({ preview }) => preview.locator(`.${name}`).first(),
  margin: 12,
});

export function pictures(): Picture[] {
  const chain = { name: 'fpu.osc', text: readFileSync('examples/fpu.osc', 'utf8') };
  const comparison = { height: 830, act: compareMethods };
  return [
    { file: 'docs/preview.png', ...chain },
    { file: 'docs/compare.png', ...chain, ...comparison, height: 890 },
    inTutorial('spring'),
    { ...inTutorial('slider'), act: pinAndStiffen, part: wholePreview },
    { ...inTutorial('damped'), part: wholePreview },
    { ...inTutorial('driven'), ...figure('solution') },
    { ...inTutorial('hardening'), ...figure('solution') },
    { ...inTutorial('resonance'), ...figure('branches') },
    { ...inTutorial('comparison'), ...comparison },
    inManual('preview.md', 'pendulum', 'pendulum.osc'),
    { ...inManual('events.md', 'ball', 'ball.osc'), ...figure('solution') },
    { ...inManual('follow.md', 'folds', 'duffing.osc'), part: wholePreview },
    { ...inManual('compare.md', 'work-precision', 'oscillator.osc'), ...comparison, height: 860 },
    { ...inManual('phase-plane.md', 'two-wells', 'wells.osc'), act: openPhasePlane, ...figure('phase') },
  ];
}
