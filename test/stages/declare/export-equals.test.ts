import { project } from '../../support/project';
import { DEPENDENCY, IS, consumerOf, dual, typeErrors } from './consumer';

const SOURCES = {
  plain: `export default function plain(n: number) { return n; }`,
  anonymous: `
    export interface Options { deep: boolean }
    export type { Box, Tool as Renamed } from './types';
    export type { Wrapped } from 'dep';
    export default function (options: Options): 1;
    export default function (): 2;
    export default function (options?: Options) { return options ? 1 : 2; }`,
  constant: `
    export * from './only-types';
    export type { Box, Tool } from './types';
    export type Local = 'local';
    class Inner<const T> { constructor(public value: T) {} }
    export type { Inner };
    const constant = (n: number) => n;
    export default constant;`,
  passed: `
    export { default } from './queue';
    export type { Box } from './types';`,
  shared: `
    import type { Helper } from './helper';
    export interface Settings { helper?: Helper }
    export default class Shared { private state = 1; constructor(public settings: Settings = {}) {} }`,
  named: `
    import Shared from './shared';
    export const take = (shared: Shared) => shared.settings;
    export const five = 5;`,
};

const FILES = {
  ...DEPENDENCY,
  ...Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [`src/${name}.ts`, text])),
  'package.json': {
    exports: Object.fromEntries(Object.keys(SOURCES).map((name) => [`./${name}`, dual(name)])),
    dependencies: { dep: '1' },
    'tsx-pack': { splitEnv: false, exportEquals: true },
  },
  'src/types.ts': `
    import type { Size } from './only-types';
    type Content = string | number;
    export interface Box<in out T extends Content = string, S extends Size = 'small'> { content: T; size: S }
    export class Tool { name = 'tool' }`,
  'src/only-types.ts': `export type Size = 'small' | 'large';`,
  'src/queue.ts': `export default class Queue<T = string> { items: T[] = []; static limit = 5 }`,
  'src/helper.ts': `import type Shared from './shared'; export interface Helper { owner: Shared }`,
};

const COMMONJS = `
  import plain = require('lib/plain');
  import anonymous = require('lib/anonymous');
  import constant = require('lib/constant');
  import Queue = require('lib/passed');
  import Shared = require('lib/shared');
  import named = require('lib/named');
  import type { Box, Inner, Local, Size, Tool } from 'lib/constant';
  import type { Options, Renamed, Wrapped } from 'lib/anonymous';
  ${IS}
  const results: [number, 1, 2, number] = [plain(1), anonymous({ deep: true }), anonymous(), constant(1)];
  is<[Options['deep'], Renamed['name'], Wrapped<1>['value'], anonymous.Box<2>['content']], [boolean, string, 1, 2]>(true);
  is<[Box['content'], Box<1, 'large'>['size'], Inner<3>['value'], Local, Size, Tool['name']], [string, 'large', 3, 'local', 'small' | 'large', string]>(true);
  const queue: Queue<number> = new Queue<number>();
  is<[Queue['items'], typeof Queue.limit, Queue.Box['size']], [string[], number, 'small']>(true);
  const shared: Shared = new Shared();
  const settings: Shared.Settings = named.take(shared);
  const owner: Shared | undefined = settings.helper?.owner;
  const five: 5 = named.five;
  // @ts-expect-error the constraint holds
  type Wrong = Box<boolean>;
  // @ts-expect-error the function is the module
  plain.default;
`;

const ESM = `
  import constant, { type Box } from 'lib/constant';
  import Queue from 'lib/passed';
  const box: Box<number> = { content: constant(new Queue().items.length), size: 'small' };
`;

test.each([[[]], [['--rollupTypes']]])(
  '`export =` describes what require() gives, and keeps the types %j',
  async (flags) => {
    const lib = project(FILES);
    await lib.build(...flags);
    const consumer = consumerOf([lib], { ...DEPENDENCY, 'use.cts': COMMONJS, 'use.mts': ESM });
    for (const compiler of ['native', 'classic'])
      expect(await typeErrors(consumer, ['use.cts', 'use.mts'], { compiler })).toBe('');
    const kinds = await consumer.node(
      `return ${JSON.stringify(Object.keys(SOURCES))}.map((name) => typeof require('lib/' + name));`,
    );
    expect(kinds).toEqual(['function', 'function', 'function', 'function', 'function', 'object']);
  },
);
