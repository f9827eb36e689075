import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../scripts/editor/server';
import { Workbench } from '../scripts/editor/workbench';
import { buildVsix } from '../scripts/vsix';

const WINDOWS = 3;

/** What VS Code itself reports for the extension's activation, in fresh windows. */
export async function activation(): Promise<void> {
  await buildVsix();
  const folder = temporaryFolder();
  copyFileSync(path.join('examples', 'fpu.osc'), path.join(folder, 'fpu.osc'));
  for (let round = 0; round < WINDOWS; round++) {
    const workbench = await Workbench.open(folder);
    try {
      await workbench.openFile('fpu.osc');
      await workbench.page.locator('.codelens-decoration').first().waitFor();
      await workbench.runCommand('Developer: Show Running Extensions');
      const row = workbench.page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: 'Oscilla' });
      console.log(await row.locator('.activation-time').textContent());
    } finally {
      await workbench.close();
    }
  }
}
