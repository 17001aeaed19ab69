import fs from 'node:fs';
import { parse } from 'acorn';
import { project } from '../support/project';
import { addTsxPack, sh } from './support';

// Each project is built by the real old tool, and migrated as its author would. Then the two builds are compared.
jest.setTimeout(900_000);

const TSCONFIG = {
  include: ['src'],
  compilerOptions: {
    module: 'esnext',
    lib: ['dom', 'esnext'],
    types: [],
    declaration: true,
    rootDir: './src',
    strict: true,
    moduleResolution: 'node',
    esModuleInterop: true,
    skipLibCheck: true,
  },
};

/** Stand-ins for published packages: one that consumers install, and one that only the author does. */
const PACKAGES = {
  'packages/greeting/package.json': { name: 'greeting', version: '1.0.0' },
  // It has a default but no `__esModule`, which tells the kinds of interop apart.
  'packages/greeting/index.js': `exports.default = function (name) { return 'Hello, ' + name; }; exports.mark = '!';`,
  'packages/greeting/index.d.ts': 'export default function (name: string): string; export const mark: string;',
  'packages/shout/package.json': { name: 'shout', version: '1.0.0', module: 'index.js' },
  'packages/shout/index.js': 'export function shout(text) { return text.toUpperCase(); }',
  'packages/shout/index.d.ts': 'export function shout(text: string): string;',
};

const LIBRARY = {
  ...PACKAGES,
  'tsconfig.json': TSCONFIG,
  'src/globals.d.ts': 'declare const __DEV__: boolean;\n',
  'src/stack.ts': `export class Stack<T> {
  private items: T[] = [];
  push(...items: T[]): this {
    this.items = [...this.items, ...items];
    return this;
  }
  get top(): T | undefined {
    return this.items[this.items.length - 1] ?? undefined;
  }
}
`,
  'src/index.ts': `import { mark } from 'greeting';
export { Stack } from './stack';
export const mode = () => (__DEV__ ? 'development' : 'production');
export default async function later(text: string) {
  return (await text) + mark;
}
`,
};
const USE_LIBRARY = `[new lib.Stack().push(1, 2).top, lib.mode(), await lib.default('a')]`;

const CASES = {
  tsdx: {
    files: {
      ...LIBRARY,
      'src/greet.ts': `import hello from 'greeting';\nexport const greet = (name: string) => hello(name);\n`,
      'src/index.ts': `${LIBRARY['src/index.ts']}export { greet } from './greet';\n`,
      'test/index.test.ts': `import { Stack } from '../src';

it('runs in a page', () => {
  expect(new Stack<string>().push(document.body.tagName).top).toBe('BODY');
});
`,
      'package.json': {
        name: '@acme/my-lib',
        main: 'dist/index.js',
        module: 'dist/acmelib.esm.js',
        typings: 'dist/index.d.ts',
        scripts: { build: 'tsdx build --format cjs,esm,umd --name AcmeLib', test: 'tsdx test', lint: 'tsdx lint' },
        prettier: { singleQuote: true },
        dependencies: { greeting: 'file:packages/greeting' },
        devDependencies: { tsdx: '0.14.1', tslib: '2.0.1', typescript: '3.9.10' },
      },
    },
    use: `[...${USE_LIBRARY}, await (async () => lib.greet('b'))().catch((error) => error.name)]`,
    expected: [2, 'production', 'a!', 'Hello, b'],
    scripts: ['test', 'lint'],
  },
  'dts-cli': {
    files: {
      ...LIBRARY,
      'src/extra.ts': 'export const extra = (value?: { size: number }) => value?.size ?? 0;\n',
      'dts.config.ts': `import { defineConfig } from 'dts-cli';
export default defineConfig({
  rollup: (config) => ({ ...config, output: { ...config.output, intro: 'globalThis.hooked = true;' } }),
});
`,
      'package.json': {
        name: 'my-lib',
        main: 'dist/index.js',
        module: 'dist/index.esm.js',
        typings: 'dist/index.d.ts',
        scripts: { build: 'dts build --entry ./src/index.ts --entry ./src/extra.ts' },
        dependencies: { greeting: 'file:packages/greeting' },
        devDependencies: { 'dts-cli': '2.0.5' },
      },
    },
    use: `lib.extra ? [lib.extra({ size: 3 }), globalThis.hooked] : ${USE_LIBRARY}`,
    expected: [2, 'production', 'a!'],
  },
  microbundle: {
    files: {
      ...PACKAGES,
      'tsconfig.json': { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, jsx: 'preserve' } },
      'src/types.ts': 'export interface Props { name: string }\n',
      'src/index.tsx': `import { mark } from 'greeting';
import { shout } from 'shout';
import type { Props } from './types';
export type { Props };
declare const VERSION: string;
declare global { namespace JSX { interface IntrinsicElements { b: object } } }
const h = (tag: string, props: object, ...children: unknown[]) => [tag, props, children];
export default async function render({ name }: Props): Promise<unknown> {
  return <b title={VERSION}>{shout(await name) + mark}</b>;
}
`,
      'package.json': {
        name: 'my-widget2go',
        source: 'src/index.tsx',
        main: 'dist/widget.js',
        module: 'dist/widget.module.js',
        types: 'dist/index.d.ts',
        scripts: { build: 'microbundle --define VERSION=1.5' },
        dependencies: { greeting: 'file:packages/greeting' },
        devDependencies: { microbundle: '0.15.1', shout: 'file:packages/shout' },
      },
    },
    use: `await (lib.default ?? lib)({ name: 'a' })`,
    expected: ['b', { title: '1.5' }, ['A!']],
  },
};

/** Loads each script in a folder as its consumers do, and tells what they see. */
async function observe(lib, folder, use) {
  const seen = {};
  for (const file of lib.list(folder).filter((name) => /\.m?js$/.test(name))) {
    const code = lib.read(`${folder}/${file}`);
    const isModule = /\.(esm|module|modern)\./.test(file);
    const url = `./${folder}/${file}${isModule ? '.mjs' : ''}`;
    if (isModule) lib.write({ [url]: code });
    const load = file.includes('.umd.')
      ? `page = { greeting: require('greeting'), hello: require('greeting') };
         page.self = page;
         require('vm').runInNewContext(require('fs').readFileSync('${url}', 'utf8'), page);
         const globals = Object.keys(page).filter((key) => !/^(greeting|hello|self|regeneratorRuntime)$/.test(key));
         const lib = page[globals[0]];`
      : `const globals = [], lib = ${isModule ? 'await import' : 'require'}('${url}');`;
    const body = `let page; ${load}
      return { globals, kind: typeof lib, names: Object.keys(lib).sort(), isMarked: lib.__esModule, result: ${use} };`;
    const [development, production] = await Promise.all(
      ['development', 'production'].map((NODE_ENV) => lib.node(body, { env: { NODE_ENV } })),
    );
    if (isModule) lib.remove(url);
    seen[file] = { development, production, isIndented: /^[ \t]/m.test(code) };
    if (!isModule) expect(() => parse(code, { ecmaVersion: 5 })).not.toThrow();
    else expect(() => parse(code, { ecmaVersion: 2017, sourceType: 'module' })).not.toThrow();
  }
  return seen;
}

// Most of the time goes to waiting for the registry, so the three wait together.
test.concurrent.each(Object.keys(CASES))(
  'a %s project has the same files, exports and behaviour afterwards',
  async (tool) => {
    const { files, use, expected, scripts = [] } = CASES[tool];
    // The rollup-plugin-typescript2 of these tools matches no file under picomatch 2.3.2.
    const pkg = { ...files['package.json'], version: '1.0.0', files: ['dist'], overrides: { 'picomatch@2': '2.3.1' } };
    const lib = project({ ...files, 'package.json': pkg, '.npmrc': 'install-links=true\nignore-scripts=true\n' });
    await sh(lib.root, 'npm', 'install');
    await sh(lib.root, 'npm', 'run', 'build');
    fs.cpSync(lib.path('dist'), lib.path('old'), { recursive: true });

    await addTsxPack(lib, 'npm');
    const { output } = await sh(lib.root, 'npx', 'tsx-pack', 'migrate');
    expect(output).toContain('Compared with the old outputs, consumers see no change.');
    expect(lib.exists(`node_modules/${tool}`)).toBe(false);
    lib.remove('dist');
    for (const script of ['build', ...scripts]) await sh(lib.root, 'npm', 'run', script);

    expect(lib.list('dist')).toEqual(lib.list('old'));
    lib.remove('packages/shout');
    fs.rmSync(lib.path('node_modules/shout'), { recursive: true, force: true });
    const before = await observe(lib, 'old', use);
    expect(before[pkg.main.slice('dist/'.length)].production.result).toEqual(expected);
    expect(await observe(lib, 'dist', use)).toEqual(before);

    const manifest = lib.read('package.json');
    expect((await sh(lib.root, 'npx', 'tsx-pack', 'migrate')).output).toContain('Nothing to change');
    expect(lib.read('package.json')).toBe(manifest);
  },
);
