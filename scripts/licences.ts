import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Metafile } from 'esbuild';

/** The licences of the bundled libraries and fonts ask that their text go with them. */
export function licenceNotices(bundles: readonly Metafile[]): string {
  const inputs = bundles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
    return [name, path.join(folder, file)];
  });
  // KaTeX's own licence does not cover its fonts, which name theirs but do not hold its text.
  if (inputs.some((file) => /KaTeX_.*\.woff2$/.test(file)))
    notices.push(["KaTeX's fonts", 'scripts/licences/katex-fonts.txt']);
  return notices.map(([name, file]) => `# ${name}\n\n${readFileSync(file, 'utf8')}`).join('\n');
}
