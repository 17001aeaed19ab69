const { createRequire } = require('node:module');
const { beside, importFile, isChunk, registrationOf, runScript } = require('./scripts');
const { system } = require('./system');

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
