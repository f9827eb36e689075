import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { name, version } from '../package.json';
import { buildAll } from './bundle';

export const VSIX = path.resolve(`${name}-${version}.vsix`);

/**
 * An extension's page in VS Code cannot reach files beside the README, so pictures go inside it and links go.
 * Recent versions show only pictures with an https address, which takes a `repository` in package.json.
 */
function selfContained(markdown: string): string {
  return markdown.replace(/(!?)\[([^\]]*)\]\((?!https?:|#)([^)]+)\)/g, (_link, isImage, label, file) =>
    isImage ? `![${label}](data:image/png;base64,${readFileSync(file, 'base64')})` : label,
  );
}

export async function buildVsix(): Promise<void> {
  await buildAll();
  writeFileSync('dist/README.md', selfContained(readFileSync('README.md', 'utf8')));
  await createVSIX({
    packagePath: VSIX,
    readmePath: 'dist/README.md',
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
}
