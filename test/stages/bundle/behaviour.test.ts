import { COMPILERS, everywhere, project } from '../../support/project';

const SOURCES = {
  'src/enums.d.ts': `declare const enum Ambient { A = 7 }`,
  'src/types.ts': `export interface Shape { sides: number }\nexport const enum Color { Red = 1, Blue = 4 }`,
  'src/polyfill.ts': `(globalThis as any).polyfilled = true;\nexport {};`,
  'src/other.ts': `class Point { other = true }\nexport const other = new Point();`,
  'src/index.ts': `
    import withMark from 'marked-dep';
    import plain from 'plain-dep';
    import './polyfill';
    import { Color } from './types';
    import { other } from './other';
    export { Shape } from './types';

    const log: string[] = [];
    const note = (text: string) => log.push(text);
    const id = setTimeout(() => note('timer'), 0);
    const kept = (note('sequence'), 1);

    function isBlocked(frame: any) {
      try { frame.document; return false; } catch { return true; }
    }
    async function flow(...rest: number[]) {
      const seen: unknown[] = [];
      for (const n of rest) {
        try {
          switch (await n) { case 1: seen.push('one'); case 2: seen.push('falls'); break; default: continue; }
        } finally { seen.push(rest.length); }
      }
      return seen;
    }
    class Point { #x = 3; static origin = new Point(); get x() { return this.#x; } }
    const Anonymous = class { name() { return this.constructor.name; } };
    class Failure extends Error {}
    const power = (a: any, b: any) => a ** b;

    export async function results() {
      await new Promise((resolve) => setTimeout(resolve, 5));
      return {
        spread: [[...new Set([1, 2])], [...'abc']],
        blocked: isBlocked({ get document() { throw new Error(); } }),
        log, kept,
        flow: await flow(1, 2, 3),
        big: [String(10n ** 18n), String(power(3n, 5n)), power(2, 0.5)],
        enums: [Color.Blue, Ambient.A],
        names: [Point.origin.constructor.name, other.constructor.name, new Anonymous().name(), new Failure().constructor.name],
        fields: [Point.origin.x, new Failure() instanceof Failure],
        interop: [withMark, plain()],
        polyfilled: (globalThis as any).polyfilled,
      };
    }`,
  'node_modules/marked-dep/package.json': { exports: { import: './esm.mjs', default: './index.js' } },
  'node_modules/marked-dep/index.js': `exports.__esModule = true; exports.default = 'marked';`,
  'node_modules/marked-dep/esm.mjs': `export default 'marked';`,
  'node_modules/plain-dep/index.js': `module.exports = () => 'plain';`,
  'package.json': { sideEffects: false, dependencies: { 'marked-dep': '1', 'plain-dep': '1' } },
};

const EXPECTED = {
  spread: [
    [1, 2],
    ['a', 'b', 'c'],
  ],
  blocked: true,
  log: ['sequence', 'timer'],
  kept: 1,
  flow: ['one', 'falls', 3, 'falls', 3, 3],
  big: ['1000000000000000000', '243', Math.SQRT2],
  enums: [4, 7],
  names: ['Point', 'Point', 'Anonymous', 'Failure'],
  fields: [3, true],
  interop: ['marked', 'plain'],
  polyfilled: true,
};

test.each([
  ['native', 'no tsconfig', [], undefined],
  ['classic', 'no tsconfig', [], undefined],
  ['native', 'esnext and oxc', ['--minifier', 'oxc'], { target: 'esnext' }],
  ['native', '--legacy', ['--legacy'], { target: 'es2022' }],
  ['classic', 'target es5', [], { target: 'es5' }],
  ['native', 'target es2015', ['--transpileOnly'], { target: 'es2015' }],
])('the built code behaves like its source: %s, %s', async (compiler, _, flags, compilerOptions) => {
  const lib = project({ ...SOURCES, ...(compilerOptions && { 'tsconfig.json': { compilerOptions } }) });
  const { stdout, stderr } = await lib.build('--compiler', compiler, ...flags);
  expect(stdout).toContain(`${compiler} compiler`);
  expect(stderr).toBe('');
  expect(await lib.inEachBuild('lib.results()')).toEqual(everywhere(EXPECTED));

  for (const file of lib.list().filter((name) => name.endsWith('.js'))) {
    expect(lib.read(`dist/${file}`)).not.toMatch(
      /['"](tslib|regenerator-runtime|@babel\/runtime)|\beval\(|\bFunction\(/,
    );
  }
  const esm = lib.read('dist/lib.esm.js');
  expect(esm).not.toMatch(/__PURE__\*\/\s*(setTimeout|note)\(/);
  expect(esm).not.toMatch(/Math\.pow\(10n/);
  expect((esm.match(/function (__classPrivateFieldGet|_classCallCheck)\b/g) ?? []).length).toBeLessThanOrEqual(1);
});

describe.each(COMPILERS)('%s compiler', (compiler) => {
  const FIELDS = `
    class Base { set value(v: number) { calls.push('setter'); } }
    const calls: string[] = [];
    // @ts-ignore
    class Child extends Base { value = 1; }
    new Child();
    export { calls };`;

  test.each([
    [{ target: 'es2022' }, ['--legacy'], []],
    [{ target: 'es2022', useDefineForClassFields: false }, [], ['setter']],
    [{ target: 'es2019' }, ['--legacy'], ['setter']],
    [{ target: 'es2019', useDefineForClassFields: true }, [], []],
  ])('class fields mean what %j says, with flags %j', async (compilerOptions, flags, calls) => {
    const lib = project({ 'tsconfig.json': { compilerOptions }, 'src/index.ts': FIELDS });
    await lib.build('--compiler', compiler, '--format', 'esm', '--no-types', '--transpileOnly', ...flags);
    expect(await lib.node(`return (await import('./dist/lib.esm.js')).calls`)).toEqual(calls);
  });

  test('decorator metadata names imported classes', async () => {
    const lib = project({
      'tsconfig.json': {
        compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, lib: ['es2020'] },
      },
      'src/service.ts': `export class Service {}\nexport interface Settings {}\nexport type Id = string;`,
      'src/setup.ts': `export const seen: string[] = [];
        (Reflect as any).metadata = (key: string, types: any[]) => () => { seen.push(...types.map((type) => type.name)); };`,
      'src/index.ts': `
        import { seen } from './setup';
        import { Service, Settings, Id } from './service';
        const injectable = (target: any) => target;
        @injectable export class App { constructor(a: Service, b: Settings, c: Id) {} }
        export { seen };`,
    });
    await lib.build('--compiler', compiler);
    expect(await lib.inEachBuild('[lib.seen, lib.App.name]')).toEqual(
      everywhere([['Service', 'Object', 'String'], 'App']),
    );
  });

  test('standard decorators and `using` run, though the target is esnext', async () => {
    const lib = project({
      'tsconfig.json': { compilerOptions: { target: 'esnext', lib: ['esnext'] } },
      'src/index.ts': `
        export const log: string[] = [];
        const double = (_: undefined, context: ClassFieldDecoratorContext) => {
          context.addInitializer(() => void log.push('initialised'));
          return (value: number) => value * 2;
        };
        class Box { @double size = 2; @double depth = 4; }
        export function run() {
          using _ = { [Symbol.dispose]: () => void log.push('disposed') };
          return new Box().size;
        }`,
    });
    await lib.build('--compiler', compiler);
    expect(await lib.inEachBuild('[lib.run(), lib.log]')).toEqual(
      everywhere([4, ['initialised', 'initialised', 'disposed']]),
    );
  });
});

test('keepClassNames: false lets the minifier rename classes', async () => {
  const lib = project({ 'src/index.js': `class LongName {}\nexport const make = () => new LongName();` });
  await lib.build('--no-keepClassNames');
  const { development, production } = await lib.inEachBuild('lib.make().constructor.name');
  expect(development).toBe('LongName');
  expect(production).not.toBe('LongName');
});
