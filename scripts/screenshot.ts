import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from './editor/server';
import { Workbench } from './editor/workbench';
import { runScript } from './system';
import { buildVsix } from './vsix';

const SETTINGS = {
  'workbench.colorTheme': 'Default Light Modern',
  'workbench.activityBar.location': 'hidden',
  'workbench.editor.doubleClickTabToToggleEditorGroupSizes': 'maximize',
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.fontSize': 13,
};

async function capture({ page }: Workbench, file: string): Promise<void> {
  const clip = await page.locator('.part.editor').boundingBox();
  await page.screenshot({ path: file, clip: clip ?? undefined });
}

runScript(async () => {
  await buildVsix();
  const display = { viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.25 };
  const example = readFileSync('examples/fpu.osc', 'utf8');
  const file = path.join(temporaryFolder(), 'fpu.osc');
  // The picture is taken after a change to the file, as one sees it at work, and not while VS Code is still starting.
  writeFileSync(file, example.replace(/^title:.*/, 'title: Draft'));
  const workbench = await Workbench.open(path.dirname(file), SETTINGS, display);
  try {
    await workbench.openFile('fpu.osc');
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    await workbench.runCommand('Oscilla: Open Preview to the Side');
    const title = workbench.preview.locator('.page[data-status=done] h1');
    await title.filter({ hasText: 'Draft' }).waitFor();
    writeFileSync(file, example);
    await title.filter({ hasNotText: 'Draft' }).waitFor();
    await capture(workbench, 'docs/preview.png');

    // The file is the first example of the page that shows the picture.
    writeFileSync(
      file,
      `title: Two wells\n${/```osc\n([^`]*)/.exec(readFileSync('docs/phase-plane.md', 'utf8'))?.[1]}`,
    );
    await title.filter({ hasText: 'Two wells' }).waitFor();
    await workbench.preview.getByRole('tab', { name: 'Phase' }).click();
    await workbench.preview.locator('.phase .player').waitFor();
    await workbench.page.waitForTimeout(1000);
    await workbench.preview.locator('.phase').screenshot({ path: 'docs/phase-plane.png' });
    writeFileSync(file, example);

    await workbench.runCommand('View: Close All Editors');
    await workbench.openFile('fpu.osc');
    await workbench.runCommand('Oscilla: Compare Methods');
    await workbench.page.locator('.quick-input-list .monaco-list-row').first().waitFor();
    await workbench.page.keyboard.press('Enter');
    await workbench.preview.getByText(/wins/).first().waitFor();
    await workbench.page.locator('.tab', { hasText: /compar/i }).dblclick();
    // The plots follow the new width in the next frames.
    await workbench.page.waitForTimeout(1000);
    await capture(workbench, 'docs/compare.png');
  } finally {
    await workbench.close();
  }
});
