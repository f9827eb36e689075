import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, type BuildOptions, type Metafile } from 'esbuild';
import { grammar } from './grammar';
import { licenceNotices } from './licences';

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

export async function buildAll(): Promise<void> {
  const bundles = await Promise.all((Object.keys(BUNDLES) as BundleName[]).map((name) => bundle(name, 'dist')));
  writeFileSync('dist/oscilla.tmLanguage.json', JSON.stringify(grammar(), null, 2));
  writeFileSync('dist/third-party-licences.txt', licenceNotices(bundles));
}
