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

const restrictImports = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });
const noEditor = { regex: '^vscode$', message: 'Only src/extension imports vscode.' };

const oneWayImports = [...LAYERS, ...FRONT_ENDS].map((folder, index) => {
  const closed = [...LAYERS.slice(index + 1), ...FRONT_ENDS, 'webview', 'scripts', 'bench', 'test'];
  const againstTheFlow = {
    regex: `^(\\.\\./)+(src/)?(${closed.filter((other) => other !== folder).join('|')})/`,
    message: `Imports flow one way: ${LAYERS.join(' <- ')} <- ${FRONT_ENDS.join(', ')}.`,
  };
  return {
    files: [`src/${folder}/**`],
    rules: folder === 'extension' ? restrictImports(againstTheFlow) : restrictImports(againstTheFlow, noEditor),
  };
});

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
      { regex: '^(\\.\\./)+src/', allowTypeImports: true, message: 'The page imports only types from src.' },
      noEditor,
    ),
  },
);
