// Generates libraries of any size.
const fs = require('node:fs');
const path = require('node:path');
const { BIN, WORK } = require('./tools');

const moduleText = (n) => `${n > 0 ? `import { Store${n >> 1} } from './m${n >> 1}';` : ''}
export interface Item${n} { id: number; tags: readonly string[] }
export class Store${n} {
  private items = new Map<number, Item${n}>();
  ${n > 0 ? `parent = () => new Store${n >> 1}();` : ''}
  add(item: Item${n}): this {
    if (process.env.NODE_ENV !== 'production' && this.items.has(item.id)) console.warn('Store${n}: duplicate');
    this.items.set(item.id, item);
    return this;
  }
  find(tag: string): Item${n}[] {
    return [...this.items.values()].filter((item) => item.tags.includes(tag + ${n}));
  }
}
`;

/** `modules` modules in a tree, shared out among `entries` entries. */
function generate(modules, entries) {
  const cwd = path.join(WORK, 'tsx-pack', `generated-${modules}-${entries}`);
  fs.rmSync(cwd, { recursive: true, force: true });
  fs.mkdirSync(path.join(cwd, 'src/parts'), { recursive: true });
  const write = (file, text) => fs.writeFileSync(path.join(cwd, file), text);
  const all = Array.from({ length: modules }, (_, n) => n);
  for (const n of all) write(`src/parts/m${n}.ts`, moduleText(n));
  const exports = {};
  for (let entry = 0; entry < entries; entry++) {
    const own = all.filter((n) => n % entries === entry);
    write(`src/e${entry}.ts`, own.map((n) => `export * from './parts/m${n}';\n`).join(''));
    exports[`./e${entry}`] = {
      types: `./dist/e${entry}.d.ts`,
      import: `./dist/e${entry}.mjs`,
      require: `./dist/e${entry}.js`,
    };
  }
  write('src/globals.d.ts', 'declare const process: { env: { NODE_ENV?: string } };');
  write('tsconfig.json', JSON.stringify({ compilerOptions: { strict: true, target: 'es2020', types: [] } }));
  write('package.json', JSON.stringify({ name: 'generated', version: '1.0.0', exports }));
  return { cwd, build: [BIN, 'build'] };
}

module.exports = { generate };
