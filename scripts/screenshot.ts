import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from './editor/server';
import { Workbench } from './editor/workbench';
import { runScript } from './system';
import { buildVsix } from './vsix';

const SETTINGS = {
  'workbench.colorTheme': 'Default Light Modern',
  'workbench.activityBar.location': 'hidden',
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.fontSize': 13,
};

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
    const clip = await workbench.page.locator('.part.editor').boundingBox();
    await workbench.page.screenshot({ path: 'docs/preview.png', clip: clip ?? undefined });
  } finally {
    await workbench.close();
  }
});
