const fs = require('node:fs');
const { createRequire } = require('node:module');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');

const importFile = (file) => import(pathToFileURL(file).href);
const runScript = (file) =>
  vm.runInThisContext(fs.readFileSync(file, 'utf8'), {
    filename: file,
    importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  });

/** Runs a script that calls `globalThis[name]`, and gives the arguments of that call. */
function registrationOf(file, name, wrap) {
  let registration;
  globalThis[name] = wrap((...all) => (registration = all));
  runScript(file);
  delete globalThis[name];
  return registration;
}

/** A loader of scripts gets its packages from Node. */
const isChunk = (id) => id.startsWith('.');
const beside = (file, id) => createRequire(file).resolve(id);

function amd(file, loaded) {
  if (loaded.has(file)) return loaded.get(file).exports;
  const module = { exports: {} };
  loaded.set(file, module);
  const registration = registrationOf(file, 'define', (define) => Object.assign(define, { amd: {} }));
  const [ids, factory] = registration.length === 1 ? [[], ...registration] : registration;
  const lazily = (wanted, resolve, reject) =>
    Promise.resolve()
      .then(() => wanted.map(get))
      .then((all) => resolve(...all), reject);
  const special = { exports: module.exports, module, require: lazily };
  const get = (id) => special[id] ?? (isChunk(id) ? amd(beside(file, id), loaded) : createRequire(file)(id));
  module.exports = factory(...ids.map(get)) ?? module.exports;
  return module.exports;
}

/** Node tells nobody when a package's binding changes, so its importers are told after each call into it. */
async function linkPackage(file, setter, loaded) {
  const all = await importFile(file);
  if (!loaded.has(file)) loaded.set(file, []);
  const setters = loaded.get(file);
  const telling = (call) => () => {
    const result = call();
    for (const one of setters) one?.(view());
    return result;
  };
  const view = () => Object.fromEntries(Object.entries(all).map(([name, value]) => [name, typeof value === 'function' ? telling(value) : value]));
  setters.push(setter);
  setter?.(view());
}

/** As in the language, a whole graph is linked before any of it runs. */
function linkSystem(file, loaded) {
  if (loaded.has(file)) return loaded.get(file);
  const record = { exports: {}, importers: [] };
  loaded.set(file, record);
  const [ids, declare] = registrationOf(file, 'System', (register) => ({ register }));
  const update = (name, value) => {
    Object.assign(record.exports, typeof name === 'string' ? { [name]: value } : name);
    for (const setter of record.importers) setter?.(record.exports);
    return value;
  };
  const lazily = async (id) => (
    await null,
    isChunk(id) ? system(beside(file, id), loaded) : importFile(beside(file, id))
  );
  const { setters = [], execute } = declare(update, { import: lazily });
  const steps = ids.map((id, at) => {
    if (!isChunk(id)) return () => linkPackage(beside(file, id), setters[at], loaded);
    const other = linkSystem(beside(file, id), loaded);
    other.importers.push(setters[at]);
    setters[at]?.(other.exports);
    return () => other.run();
  });
  record.run = async () => {
    if ('error' in record) throw record.error;
    try {
      for (const step of steps.splice(0)) await step();
    } catch (error) {
      throw (record.error = error);
    }
  };
  steps.push(execute);
  return record;
}

async function system(file, loaded) {
  const record = linkSystem(file, loaded);
  await record.run();
  return record.exports;
}

/** Each gives an entry's exports. `loaded` is a map that lasts for one run, and `notice` records an event. */
const LOADERS = {
  import: importFile,
  require: (file) => require(file),
  app: async (file) => (await importFile(file)).used,
  /** Node finds the names by reading the file's text. Their values are copies, so later reads go to the exports object. */
  async 'import-commonjs'(file, _, notice) {
    const { default: exported, ...found } = await importFile(file);
    const names = Object.keys(exported).filter((name) => name !== 'default' && name !== '__esModule');
    const hidden = names.filter((name) => !(name in found) || !Object.is(found[name], exported[name]));
    if (hidden.length > 0) notice(`hidden from import: ${hidden.sort()}`);
    return exported;
  },
  script(file) {
    for (const name of ['plain', 'compiled', 'modern']) {
      Object.defineProperty(globalThis, name, { configurable: true, get: () => createRequire(file)(name) });
    }
    // A `var` of a script cannot be deleted, so the last run's value may still be there.
    globalThis.lib = undefined;
    runScript(file);
    return globalThis.lib ?? {};
  },
  amd,
  system,
};

module.exports = { LOADERS };
