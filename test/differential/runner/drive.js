const { createRequire } = require('node:module');
const path = require('node:path');
const { LOADERS } = require('./loaders');
const { show } = require('./show');

/** Names that loaders and compilers add for one another. */
const MARKS = ['__esModule', 'module.exports'];

const nextTurn = () => new Promise((resolve) => setImmediate(resolve));
const numberOf = ({ id }) => Number(id.slice(1));
/** A name that a statement exports ends in that statement's id. */
const ownerOf = (name) => /_(s\d+)/.exec(name)?.[1] ?? name;

/** `shape` is `module` for an ES module source, `names` for CommonJS, and `whole` where that replaces `module.exports`. */
function viewOf(exported, { shape, only }) {
  const isFunction = typeof exported === 'function';
  const source = shape === 'whole' && isFunction ? { default: exported } : exported;
  const ignored = [...MARKS, ...(shape === 'names' ? ['default'] : [])];
  const names = Object.keys(source).filter((name) => !ignored.includes(name) && (only?.includes(name) ?? true));
  return { source, names: names.sort() };
}

/** An export may be a namespace, and formats differ in which of its values they hold behind getters. */
function settled(value, depth = 3) {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const names = depth === 0 ? [] : Object.keys(value).filter((name) => !MARKS.includes(name));
  return Object.fromEntries(names.sort().map((name) => [name, settled(value[name], depth - 1)]));
}

/**
 * Acts as the consumer: loads each entry, reads its exports, calls what was left for `later` and the exported `run`
 * functions, and reads the exports again. Gives the events, each `{ id, aspect, text }`, and each entry's names.
 */
async function drive(root, { entries, environment }) {
  const events = [];
  const pending = [];
  const record = (id, aspect, text) => events.push({ id, aspect, text });
  const attempt = async (id, action) => {
    try {
      return await action();
    } catch (error) {
      record(id, 'error', show(error));
      // For the reader of a report. It is not compared.
      events.at(-1).note = String(error?.message).split('\n')[0].replaceAll(root, '.');
    }
  };
  process.env.NODE_ENV = environment;
  globalThis.trace = (id, ...values) => (
    record(id, 'effect', values.map((value) => show(value)).join(', ')),
    values[0]
  );
  globalThis.later = (id, run) => void pending.push({ id, run });

  const views = [];
  const loaded = new Map();
  for (const entry of entries) {
    for (const name of entry.before ?? []) createRequire(path.join(root, entry.file))(name);
    const load = () =>
      LOADERS[entry.loader](path.join(root, entry.file), loaded, (text) => record('load', 'names', text));
    const view = await attempt('load', async () => viewOf(await load(), entry));
    // Whether a module that has thrown runs again is up to the loader, so nothing is compared from here on.
    if (!view) return { events, names: [] };
    record('load', 'names', view.names.join());
    views.push(view);
  }

  const eachExport = async (action) => {
    for (const { source, names } of views)
      for (const name of names) await attempt(ownerOf(name), () => action(name, source[name]));
  };
  const read = (name, value) => record(ownerOf(name), 'value', `${name} = ${show(settled(value))}`);
  await eachExport(read);
  while (pending.length > 0) {
    const { id, run } = pending.sort((a, b) => numberOf(a) - numberOf(b)).shift();
    await attempt(id, run);
  }
  await eachExport(async (name, value) => {
    if (name.startsWith('run')) record(ownerOf(name), 'value', `${name}() = ${show(await value())}`);
  });
  await eachExport(read);
  await nextTurn();
  return { events, names: views.map(({ names }) => names) };
}

module.exports = { drive };
