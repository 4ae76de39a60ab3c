import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point one way: a folder may use those after it. */
const LAYERS = ['hosts', 'library', 'engine', 'files', 'simulator', 'receivers', 'recording', 'dsp', 'protocol'];

const electron = { regex: '^electron(/|$)', message: 'Only hosts/desktop imports Electron.' };
const node = { regex: '^node:', message: 'This code also runs in the window.' };
const folders = (names) => ({
  regex: `^\\..*/(${names.join('|')})(/|$)`,
  message: 'This import points the wrong way.',
});
const forbid = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

/** Unlike `no-restricted-imports`, this also sees `import()`, in code and in types. */
const importsOf = (pattern, message) =>
  ['ImportDeclaration', 'ImportExpression', 'ExportNamedDeclaration', 'ExportAllDeclaration', 'TSImportType'].map(
    (node) => ({ selector: `${node}[source.value=${pattern}]`, message }),
  );

const READABLE = {
  eqeqeq: 'error',
  '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
  curly: ['error', 'multi-line'],
  'no-nested-ternary': 'error',
  'no-sequences': ['error', { allowInParentheses: false }],
};

export default defineConfig(
  { ignores: ['out', 'dist'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: READABLE },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src-*/**/*.ts'],
    ignores: ['**/*.as.ts', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  {
    files: ['test/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "CallExpression[arguments.length=0] > MemberExpression.callee[property.name=/^toThrow(Error)?$/]:not([object.property.name='not'])",
          message: 'Name the error that is expected: a bare toThrow() accepts any.',
        },
      ],
    },
  },
  {
    files: ['src-*/**'],
    ignores: ['src-*/features/**', 'src-main/index.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...importsOf('/features\\u002F/', 'The core knows features only through their list.'),
      ],
    },
  },
  {
    files: ['src-main/features/*/feature.ts', 'src-renderer/features/*/feature*.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "ImportDeclaration[importKind='value'][source.value=/^\\.\\u002F([A-Z]|commands|cli|decoder|dsp)/]",
          message: 'A feature loads when it is first used: use import().',
        },
      ],
    },
  },
  // AssemblyScript's operators are its own, and `==` is the strict one.
  { files: ['**/*.as.ts'], rules: { eqeqeq: 'off' } },
  LAYERS.map((layer, index) =>
    forbid([`src-main/${layer}/**`], [electron, folders(['src-renderer', ...LAYERS.slice(0, index)])]),
  ),
  // The table of receivers lists the simulator, which in turn is built on one of them.
  forbid(['src-main/receivers/open.ts'], [electron, folders(['src-renderer', 'hosts', 'engine', 'files'])]),
  forbid(['src-main/features/**'], [electron, folders(['src-renderer'])]),
  forbid(['src-main/index.ts'], [electron, folders(['src-renderer'])]),
  forbid(['src-main/hosts/desktop/**'], [folders(['src-renderer'])]),
  forbid(['src-shared/**'], [electron, node, folders(['src-main', 'src-renderer'])]),
  forbid(['src-renderer/**'], [electron, node, folders(['src-main'])]),
);
