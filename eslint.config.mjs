import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default [
  { ignores: ['dist', 'coverage', 'demo/route-names.d.ts'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      curly: ['error', 'multi-line'],
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      // What is loaded on first use is loaded with `require`, since the calls that need it are synchronous.
      '@typescript-eslint/no-require-imports': 'off',
    },
  },
  {
    files: ['src/**', 'browser/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[value=/^node:./]',
          message: "Jest 26 can't load a module by a name with `node:`. Leave the prefix out.",
        },
      ],
    },
  },
  {
    // Jest 26 runs an app among jsdom's globals, unless it is told otherwise. The command never runs there,
    // and the client must use a browser's globals.
    files: ['src/**'],
    ignores: ['src/cli/**', 'src/client/**', 'src/**/crawl*.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        { name: 'URL', message: "jsdom's has no `canParse`. Import it from 'url'." },
        ...['TextDecoder', 'TextEncoder'].map((name) => ({
          name,
          message: "Jest 26 lacks it. Import it from 'util'.",
        })),
        ...['structuredClone', 'fetch'].map((name) => ({ name, message: 'Jest 26 lacks it.' })),
      ],
    },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.mocha },
  },
  {
    files: ['test/system/explorer.test.mjs'],
    languageOptions: { globals: globals.browser },
  },
];
