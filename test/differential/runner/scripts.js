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

module.exports = { beside, importFile, isChunk, registrationOf, runScript };
