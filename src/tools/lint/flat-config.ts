/* eslint-disable @typescript-eslint/no-require-imports -- the plugins must load while TypeScript is pinned */
import path from 'node:path';
import type { ESLint, Linter } from 'eslint';
import globals from 'globals';
import { ancestors, isFile } from '../../base/paths';
import { withClassicTypeScript } from '../../base/pin-typescript';
import { declares, readManifest } from '../../stages/project/package-json';

const EXTENSIONS = '{js,jsx,mjs,cjs,ts,tsx,mts,cts}';
const CODE = `**/*.${EXTENSIONS}`;
const TESTS = [
  `**/{test,tests,__tests__,__mocks__}/${CODE}`,
  `**/*.{test,spec,setup}.${EXTENSIONS}`,
  '**/setupTests.*',
];

/** Goes by the file's own package, since an editor may run ESLint from any folder. */
function reactMatcher(): (file: string) => boolean {
  const byFolder = new Map<string, boolean>();
  return (file) => {
    const folder = path.dirname(file);
    if (!byFolder.has(folder)) {
      const root = ancestors(folder).find((one) => isFile(path.join(one, 'package.json')));
      const pkg = root === undefined ? {} : readManifest(root);
      byFolder.set(
        folder,
        ['react', 'react-dom', 'react-native', 'preact'].some((name) => declares(pkg, name)),
      );
    }
    return byFolder.get(folder) ?? false;
  };
}

function unusedVariables(varsIgnorePattern: string): Linter.RulesRecord {
  const options = { varsIgnorePattern, argsIgnorePattern: '^_', caughtErrors: 'none', ignoreRestSiblings: true };
  return { '@typescript-eslint/no-unused-vars': ['error', options] };
}

export function flatConfig(): Linter.Config[] {
  const js = require('@eslint/js') as typeof import('@eslint/js');
  const typescript = withClassicTypeScript(() => require('typescript-eslint') as typeof import('typescript-eslint'));
  return [
    { name: 'tsx-pack/ignores', ignores: ['dist/', 'coverage/', 'storybook-static/'] },
    {
      name: 'tsx-pack/plugins',
      plugins: {
        'react-hooks': require('eslint-plugin-react-hooks') as ESLint.Plugin,
        prettier: require('eslint-plugin-prettier') as ESLint.Plugin,
      },
    },
    ...[js.configs.recommended, ...(typescript.configs.recommended as Linter.Config[])].map((config) => ({
      files: [CODE],
      ...config,
    })),
    {
      name: 'tsx-pack/code',
      files: [CODE],
      languageOptions: { globals: { ...globals.browser, ...globals.node, __DEV__: 'readonly' } },
      rules: {
        ...unusedVariables('^_'),
        'no-redeclare': 'off',
        '@typescript-eslint/no-explicit-any': 'warn',
        '@typescript-eslint/no-unused-expressions': ['error', { allowShortCircuit: true, allowTernary: true }],
      },
    },
    // The parser counts JSX as a use of `React` alone.
    { name: 'tsx-pack/jsx', files: ['**/*.{js,jsx,tsx}'], rules: unusedVariables('^(_|(h|jsx|Fragment)$)') },
    { name: 'tsx-pack/tests', files: TESTS, languageOptions: { globals: globals.jest } },
    {
      name: 'tsx-pack/commonjs',
      files: ['**/*.{js,cjs,cts}', ...TESTS],
      rules: { '@typescript-eslint/no-require-imports': 'off' },
    },
    {
      name: 'tsx-pack/react',
      // ESLint takes functions here, though its types do not say so.
      files: [[CODE, reactMatcher() as unknown as string]],
      rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'warn' },
    },
    {
      name: 'tsx-pack/prettier',
      files: [CODE],
      rules: { ...(require('eslint-config-prettier') as Linter.Config).rules, 'prettier/prettier': 'error' },
    },
  ];
}
