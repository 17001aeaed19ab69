// The projects from which the records beside this file were taken, by the release that each folder is named after.
const HOOK = `module.exports = {
  rollup(config, options) {
    const call = { config: Object.keys(config), output: Object.keys(config.output), options: Object.keys(options), plugins: config.plugins.map(({ name }) => name) };
    require('fs').appendFileSync('calls.txt', JSON.stringify(call) + '\\n');
    return config;
  },
};`;

/** Every format under its default name, with every option that adds a plugin. */
const everything = {
  files: {
    'package.json': { name: '@scope/my-lib', version: '1.0.0' },
    'tsx-pack.config.js': HOOK,
    'mangle.json': { mangle: { regex: '^_' } },
    'src/index.ts': `import './a.css';\nexport default 1;`,
    'src/a.css': 'a { color: red }',
  },
  args: 'build --format cjs,esm,modern,esm-browser,umd,iife,amd,system --minifier oxc --alias a=b --exportEquals --extractErrors --stripAsserts --powerAssert',
};

/** Stores error codes, mangled names and a size snapshot. */
const storing = {
  'package.json': {
    name: 'lib',
    version: '1.0.0',
    'tsx-pack': { extractErrors: true, mangle: { regex: '^_' } },
  },
  'src/index.js': `function invariant(ok, message) { if (!ok) throw new Error(message); }
    export const make = () => ({ _first: 1, _second: 2 });
    export function demand(a, b) {
      invariant(a, 'The café needs an a');
      invariant(b, \`No b beside \${a}\`);
    }`,
};

module.exports = { everything, storing };
