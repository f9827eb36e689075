import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { name, version } from '../package.json';
import { buildAll } from './bundle';

export const VSIX = path.resolve(`${name}-${version}.vsix`);

/**
 * An extension's page cannot reach files beside the README. A local package holds its pictures, and loses its links.
 * The Marketplace takes only https pictures, so there both point into the repository.
 */
export function readmeFor(markdown: string, repository?: string): string {
  if (repository && !repository.startsWith('https://')) throw new Error('The repository needs an https address.');
  const base = repository?.replace(/(\.git)?\/?$/, '');
  return markdown.replace(/(!?)\[([^\]]*)\]\((?!https?:|#)([^)]+)\)/g, (_link, isImage, label, file) => {
    if (base) return `${isImage}[${label}](${base}/${isImage ? 'raw' : 'blob'}/HEAD/${file})`;
    return isImage ? `![${label}](data:image/png;base64,${readFileSync(file, 'base64')})` : label;
  });
}

export async function buildVsix(repository?: string): Promise<void> {
  await buildAll();
  writeFileSync('dist/README.md', readmeFor(readFileSync('README.md', 'utf8'), repository));
  await createVSIX({
    packagePath: VSIX,
    readmePath: 'dist/README.md',
    dependencies: false,
    allowMissingRepository: true,
    // This also turns on the check that the Marketplace makes of pictures.
    rewriteRelativeLinks: Boolean(repository),
  });
}
