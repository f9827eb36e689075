import { randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildAll } from './bundle';
import { isRemoteCommand } from './editor/desktop';
import { startServer } from './editor/server';
import { execute, findOnPath, runScript } from './system';
import { buildVsix, VSIX } from './vsix';

const EXAMPLE = 'fpu.osc';

/** A copy of the examples to play in, whose own settings open the preview. Edits there are kept. */
function preparePlayground(): string {
  const folder = path.resolve('.vscode-test', 'examples');
  cpSync('examples', folder, { recursive: true, force: false });
  mkdirSync(path.join(folder, '.vscode'), { recursive: true });
  const settings = { 'oscilla.preview.openAutomatically': true, 'editor.minimap.enabled': false };
  writeFileSync(path.join(folder, '.vscode/settings.json'), JSON.stringify(settings, null, 2));
  return folder;
}

runScript(async () => {
  const folder = preparePlayground();
  const file = path.join(folder, EXAMPLE);
  const code = findOnPath('code');
  if (code && isRemoteCommand(code)) {
    await buildVsix();
    execute(code, ['--install-extension', VSIX, '--force']);
    execute(code, ['--new-window', folder, file]);
    return console.log(
      `This is a remote terminal, so Oscilla was installed on this host. Opened ${EXAMPLE} in VS Code.`,
    );
  }
  if (code) {
    await buildAll();
    execute(code, ['--new-window', `--extensionDevelopmentPath=${process.cwd()}`, folder, file]);
    return console.log(`Opened ${EXAMPLE} in VS Code.`);
  }
  await buildVsix();
  const password = randomBytes(12).toString('hex');
  const server = await startServer({ vsix: VSIX, password });
  console.log(`
Oscilla is running. Open this in a browser, and stop it here with Ctrl+C.

  Address:  ${server.address(folder, { openFile: server.remote(file) })}
  Password: ${password}
`);
});
