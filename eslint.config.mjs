import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A folder of src/ may import only from those before it. The two front ends come last and do not know each other. */
const LAYERS = [
  'text',
  'numerics',
  'program',
  'codegen',
  'language',
  'compile',
  'methods',
  'solve',
  'analysis',
  'views',
  'service',
  'worker',
];
const FRONT_ENDS = ['extension', 'cli'];
/** The same for the folders of src/solve/. */
const ENGINE = [
  'linear',
  'stages',
  'nonlinear',
  'steppers',
  'step-size',
  'events',
  'integrator',
  'output',
  'frequency',
  'auto',
  'estimate',
];

const restrictImports = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });
const noEditor = { regex: '^vscode$', message: 'Only src/extension imports vscode.' };

function againstTheFlow(folder, open = []) {
  const later = LAYERS.includes(folder) ? LAYERS.slice(LAYERS.indexOf(folder) + 1) : [];
  const closed = [...later, ...FRONT_ENDS, 'webview', 'scripts', 'bench', 'test'];
  return {
    regex: `^(\\.\\./)+(src/)?(${closed.filter((other) => other !== folder && !open.includes(other)).join('|')})/`,
    message: `Imports flow one way: ${LAYERS.join(' <- ')} <- ${FRONT_ENDS.join(', ')}.`,
  };
}

const oneWayImports = [
  ...[...LAYERS, ...FRONT_ENDS].map((folder) => ({
    files: [`src/${folder}/**`],
    rules: restrictImports(againstTheFlow(folder), ...(folder === 'extension' ? [] : [noEditor])),
  })),
  // The command draws with the page's own figures.
  { files: ['src/cli/plot/**'], rules: restrictImports(againstTheFlow('cli', ['webview']), noEditor) },
  ...ENGINE.slice(0, -1).map((folder, index) => ({
    files: [`src/solve/${folder}/**`],
    rules: restrictImports(againstTheFlow('solve'), noEditor, {
      regex: `^(\\.\\./)+(${ENGINE.slice(index + 1).join('|')})/`,
      message: `In solve/, imports flow one way: ${ENGINE.join(' <- ')}.`,
    }),
  })),
];

export default defineConfig(
  { ignores: ['dist/', 'out/', '.vscode-test/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
    rules: {
      eqeqeq: 'error',
      'no-duplicate-imports': 'error',
      'no-restricted-imports': [
        'error',
        {
          name: 'ml-matrix',
          importNames: ['EigenvalueDecomposition', 'EVD'],
          message: 'Its iteration has no cap, and loses small eigenvalues. Use src/numerics/eigen.',
        },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{src,webview,scripts,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  oneWayImports,
  {
    files: ['webview/**'],
    rules: restrictImports(
      {
        regex: '^(\\.\\./)+src/(?!language/syntax/letters$|numerics/contour$)',
        allowTypeImports: true,
        message: 'From src the page imports only types, the Greek letters and contour lines.',
      },
      noEditor,
    ),
  },
);
