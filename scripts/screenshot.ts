import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from './editor/server';
import { Workbench } from './editor/workbench';
import { type Picture, pictures } from './pictures';
import { runScript } from './system';
import { buildVsix } from './vsix';

const SETTINGS = {
  'workbench.colorTheme': 'Default Light Modern',
  'workbench.activityBar.location': 'hidden',
  'workbench.editor.doubleClickTabToToggleEditorGroupSizes': 'maximize',
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.fontSize': 13,
};
const WINDOW = { width: 1200, height: 880 };
/** At this quality a picture of the manual has less than half the size of a lossless one. */
const WEBP_QUALITY = 85;

/** The error estimate and the measures follow the first plots, and plots follow a new width in the next frames. */
async function untilSettled({ preview, page }: Workbench): Promise<void> {
  await preview.locator('.page[data-status=done]').waitFor();
  await page.waitForTimeout(2000);
}

async function take(workbench: Workbench, folder: string, picture: Picture): Promise<void> {
  const { page } = workbench;
  await page.setViewportSize({ ...WINDOW, height: picture.height ?? WINDOW.height });
  writeFileSync(path.join(folder, picture.name), picture.text);
  await workbench.openFile(picture.name);
  await workbench.runCommand('Oscilla: Open Preview to the Side');
  await untilSettled(workbench);
  if (picture.act) {
    await picture.act(workbench);
    await page.mouse.move(0, 0);
    await untilSettled(workbench);
  }
  const part = picture.part?.(workbench) ?? page.locator('.part.editor');
  const box = (await part.boundingBox())!;
  const margin = picture.margin ?? 0;
  await page.screenshot({
    path: picture.file,
    clip: { ...box, x: box.x - margin, width: box.width + 2 * margin },
    quality: picture.file.endsWith('.webp') ? WEBP_QUALITY : undefined,
  });
  await workbench.runCommand('View: Close All Editors');
  await page.locator('iframe.webview').waitFor({ state: 'detached' });
}

runScript(async () => {
  const all = pictures();
  const nameOf = ({ file }: Picture): string => path.parse(file).name;
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !all.map(nameOf).includes(name));
  if (unknown) throw new Error(`There is no picture "${unknown}". The pictures are ${all.map(nameOf).join(', ')}.`);

  await buildVsix();
  const folder = temporaryFolder();
  for (const { name, text } of all) writeFileSync(path.join(folder, name), text);
  const workbench = await Workbench.open(folder, SETTINGS, { viewport: WINDOW, deviceScaleFactor: 1.25 });
  try {
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    for (const picture of all.filter((each) => asked.length === 0 || asked.includes(nameOf(each)))) {
      await take(workbench, folder, picture);
      console.log(picture.file);
    }
  } finally {
    await workbench.close();
  }
});
