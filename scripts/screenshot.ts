import path from 'node:path';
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
  const workbench = await Workbench.open(path.resolve('examples'), SETTINGS, display);
  try {
    await workbench.openFile('fpu.osc');
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    await workbench.runCommand('Oscilla: Open Preview to the Side');
    await workbench.preview.locator('.page[data-status=done]').waitFor();
    const clip = await workbench.page.locator('.part.editor').boundingBox();
    await workbench.page.screenshot({ path: 'docs/preview.png', clip: clip ?? undefined });
  } finally {
    await workbench.close();
  }
});
