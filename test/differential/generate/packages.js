const read = (reference) => reference;
const call = (reference) => `${reference}()`;

function installed(name, manifest, code, declarations) {
  return {
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', main: 'index.js', ...manifest }),
    [`node_modules/${name}/index.js`]: `trace('${name}', globalThis.setting);\n${code}\n`,
    [`node_modules/${name}/index.d.ts`]: `${declarations}\n`,
  };
}

/** Three packages, one of each style. Each tells when it loads, and which `setting` it found. */
const PACKAGE_FILES = {
  ...installed(
    'plain',
    {},
    `exports.plainValue = 1;\nexports.runPlain = function () { return 'plain'; };`,
    `export const plainValue: number;\nexport function runPlain(): string;`,
  ),
  ...installed(
    'compiled',
    {},
    `Object.defineProperty(exports, '__esModule', { value: true });\nexports.compiledValue = 2;\nexports.default = function () { return 'compiled'; };`,
    `export const compiledValue: number;\nexport default function (): string;`,
  ),
  ...installed(
    'modern',
    { type: 'module' },
    `export let modernCount = 0;\nexport function runModern() { return ++modernCount; }\nexport default 'modern';`,
    `export let modernCount: number;\nexport function runModern(): number;\ndeclare const text: string;\nexport default text;`,
  ),
};

const describe = (name, isCommonJs, uses) => ({
  isPackage: true,
  isCommonJs,
  specifier: () => name,
  exports: Object.entries(uses).map(([exported, use]) => ({ name: exported, use, needs: [] })),
});

/** Without the `__esModule` mark, the default is all of `module.exports` to Node and to `tsc` alike. */
const withWholeDefault = (described) => ({
  ...described,
  exports: [...described.exports, { name: 'default', use: (all) => `${all}.plainValue`, needs: [], isSure: true }],
});

/** What a module may import besides other modules. */
const PACKAGES = [
  withWholeDefault(describe('plain', true, { plainValue: read, runPlain: call })),
  describe('compiled', true, { compiledValue: read, default: call }),
  describe('modern', false, { modernCount: read, runModern: call, default: read }),
];
const BUILT_IN = { ...describe('node:os', false, { EOL: read }), isBuiltIn: true };

module.exports = { BUILT_IN, PACKAGES, PACKAGE_FILES };
