import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { grammar } from './grammar';

const NODE = { platform: 'node', target: 'node20', sourcemap: true } as const;
const PAGE = { platform: 'browser', target: 'es2022', minify: true } as const;

const BUNDLES = {
  extension: { ...NODE, entryPoints: ['src/extension/main.ts'], external: ['vscode'] },
  worker: { ...NODE, entryPoints: ['src/worker/main.ts'] },
  cli: { ...NODE, entryPoints: ['src/cli/main.ts'], banner: { js: '#!/usr/bin/env node' } },
  library: { ...NODE, entryPoints: ['src/cli/library.ts'] },
  webview: {
    ...PAGE,
    entryPoints: ['webview/main.ts'],
    // Of the three formats of each of KaTeX's fonts, a webview reads only the first.
    loader: { '.woff2': 'file', '.woff': 'empty', '.ttf': 'empty' },
    assetNames: 'fonts/[name]',
  },
  methods: { ...PAGE, entryPoints: ['webview/methods/main.ts'] },
} satisfies Record<string, BuildOptions>;

type BundleName = keyof typeof BUNDLES;

export async function bundle(name: BundleName, folder: string): Promise<Metafile> {
  const outfile = path.join(folder, `${name}.js`);
  return (await build({ ...BUNDLES[name], outfile, bundle: true, metafile: true })).metafile;
}

/** The licences of the bundled libraries ask that their text go with the code. */
function licenceNotices(bundles: readonly Metafile[]): string {
  const inputs = bundles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `# ${name}\n\n${file ? readFileSync(path.join(folder, file), 'utf8') : `${license} licence.\n`}`;
  });
  return notices.join('\n');
}

export async function buildAll(): Promise<void> {
  const bundles = await Promise.all((Object.keys(BUNDLES) as BundleName[]).map((name) => bundle(name, 'dist')));
  copyFileSync('src/cli/library-types.d.ts', 'dist/library.d.ts');
  writeFileSync('dist/oscilla.tmLanguage.json', JSON.stringify(grammar(), null, 2));
  writeFileSync('dist/third-party-licences.txt', licenceNotices(bundles));
}
