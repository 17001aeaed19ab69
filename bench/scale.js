// Generates libraries of any size, and builds them.
const fs = require('node:fs');
const path = require('node:path');
const { outputFields } = require('./libraries');
const { inTurn, mapValues, runCold } = require('./measure');
const { heading, row, showFailures, target } = require('./report');
const { setUp } = require('./tools');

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

/** `modules` modules in a tree, shared out among `count` entries. */
function generate(name, cwd, modules, count) {
  fs.mkdirSync(path.join(cwd, 'src/parts'), { recursive: true });
  const write = (file, text) => fs.writeFileSync(path.join(cwd, file), text);
  const all = Array.from({ length: modules }, (_, n) => n);
  for (const n of all) write(`src/parts/m${n}.ts`, moduleText(n));
  const entries = {};
  for (let entry = 0; entry < count; entry++) {
    const key = entry === 0 ? 'index' : `e${entry}`;
    const own = all.filter((n) => n % count === entry);
    entries[key] = `src/${key}.ts`;
    write(entries[key], own.map((n) => `export * from './parts/m${n}';\n`).join(''));
  }
  write('src/globals.d.ts', 'declare const process: { env: { NODE_ENV?: string } };');
  write(
    'tsconfig.json',
    JSON.stringify({ include: ['src'], compilerOptions: { strict: true, target: 'es2020', types: [] } }),
  );
  write('package.json', JSON.stringify({ name, version: '1.0.0', ...outputFields(name, entries) }));
  return { entries };
}

async function buildGenerated(modules, entries, tools, rounds) {
  const stage = (name, cwd) => generate(name, cwd, modules, entries);
  const copies = Object.fromEntries(tools.map((tool) => [tool, setUp(tool, `generated-${modules}-${entries}`, stage)]));
  const results = await inTurn(
    mapValues(copies, (copy) => () => runCold(copy)),
    rounds,
  );
  showFailures(results);
  for (const [tool, result] of Object.entries(results)) {
    if (!result.failed) result.megabytes = (await runCold(copies[tool], { memory: true })).megabytes;
    row(modules, entries, tool, result.seconds?.toFixed(2) ?? 'fails', result.megabytes?.toFixed(0) ?? '');
  }
  return results;
}

const among = (tools, wanted) => tools.filter((tool) => wanted.includes(tool));

/** 2,500 modules, against tsdown. */
async function large({ rounds, tools, onlyTargets }) {
  heading('modules', 'entries', 'tool', 'seconds', 'peak MB');
  const wanted = ['rolldown', 'tsdown', ...(onlyTargets ? [] : ['default', 'compiler'])];
  const { rolldown, tsdown } = await buildGenerated(2500, 1, among(tools, wanted), rounds);
  target('largeTime', 'generated', 'seconds', rolldown, tsdown);
  target('largeMemory', 'generated', 'megabytes', rolldown, tsdown);
}

/** A tenth of those modules, and then few and many entries. */
async function growth({ rounds, tools }) {
  heading('modules', 'entries', 'tool', 'seconds', 'peak MB');
  for (const [modules, entries] of [
    [250, 1],
    [50, 10],
    [500, 100],
  ])
    await buildGenerated(modules, entries, among(tools, ['default', 'rolldown']), rounds);
}

module.exports = { growth, large };
