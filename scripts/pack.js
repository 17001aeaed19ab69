// Joins modules of dist/ into the packs that src/base/packs.ts loads. What is packed decides speed, and nothing else.
const { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');

/**
 * In the order in which a build comes to need them. Each pack holds the modules named here and all that they load at
 * once, unless an earlier pack has it. A build that needs no part of a pack does not read it.
 */
const PACKS = {
  cli: ['cli'],
  restore: [
    ...['base/compile-cache', 'cli/commands/build', 'stages/project/options/flags', 'stages/project'],
    ...['engine/build', 'stages/write', 'cli/print/progress', 'cli/print/size-change', 'cli/print/summary'],
  ],
  compile: ['engine/build/session'],
  features: ['engine/build/unit'],
  bundle: [
    'stages/bundle',
    'stages/bundle/job-result',
    'stages/bundle/purity/loading',
    'features/minify/run',
    'features/minify/oxc',
    'features/minify/terser',
    'features/minify/terser-runner',
  ],
  rollup: ['stages/bundle/plain-job'],
  rolldown: ['stages/bundle/rolldown-job'],
  finish: ['stages/declare', 'engine/cache/tools', 'stages/verify/promises'],
  watch: ['cli/commands/watch', 'engine/watch'],
};

/** How the compiler writes an `import` statement of one of our own modules. */
const OWN_IMPORT = /^(?:(?:const|var) \w+ = )?(?:__\w+\()?require\("(\.[^"]*)"\)/gm;

/** Node caches only the functions that V8 has compiled by the time that a file has loaded. This asks V8 for all. */
const COMPILE_ALL = '//# allFunctionsCalledOnLoad\n';

function writePacks(dist) {
  const index = {};
  const folder = path.join(dist, 'packs');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [pack, roots] of Object.entries(PACKS)) {
    let text = COMPILE_ALL;
    const names = [...roots];
    for (const name of names) {
      const file = [`${name}.js`, `${name}/index.js`].find((one) => existsSync(path.join(dist, one)));
      if (!file) throw new Error(`scripts/pack.js: there is no module ${name} for the pack "${pack}".`);
      if (index[name]) continue;
      index[name] = [file, pack];
      const code = readFileSync(path.join(dist, file), 'utf8');
      text += `exports['${file}'] = (function (exports, require, module, __filename, __dirname) {\n${code}});\n`;
      for (const [, request] of code.matchAll(OWN_IMPORT)) names.push(path.posix.join(file, '..', request));
    }
    writeFileSync(path.join(folder, `${pack}.js`), text);
  }
  writeFileSync(path.join(folder, 'index.json'), JSON.stringify(index));
}

module.exports = { writePacks };
