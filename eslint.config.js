const path = require('node:path');
const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');
const layers = require('./scripts/eslint-layers');

module.exports = [
  { ignores: ['dist', 'coverage', 'example'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    plugins: { house: { rules: { layers } } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'house/layers': ['error', path.join(__dirname, 'src')],
    },
  },
  { files: ['**/*.js', 'test/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
];
