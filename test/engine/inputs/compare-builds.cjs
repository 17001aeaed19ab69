// Runs in a Node of its own. Takes a workspace through some steps, and after each one compares a cached build and a
// watcher with a cold build of a new copy.
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { isDeepStrictEqual } = require('node:util');
const { build, watch } = require('../../../dist');

/** Only a watcher that has missed a change is idle for this many turns. */
const MOST_IDLE_TURNS = 300;

/** A string is a file's text, `{ link }` makes a link, and null deletes. */
function apply(workspace, step) {
  for (const [name, content] of Object.entries(step)) {
    const file = path.join(workspace, 'lib', name);
    if (typeof content !== 'string') fs.rmSync(file, { force: true, recursive: true });
    if (content === null) continue;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (typeof content === 'string') fs.writeFileSync(file, content);
    else fs.symlinkSync(content.link, file);
  }
}

function outputsOf(cwd) {
  const names = fs.readdirSync(path.join(cwd, 'dist'), { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(path.join(cwd, 'dist', name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(cwd, 'dist', name), 'utf8')]));
}

module.exports = async function compareBuilds(folder, options, [first, ...steps]) {
  const settingsFor = (name) => ({ ...options, cwd: path.join(folder, name, 'lib') });
  const once = (name, cache) =>
    build({ ...settingsFor(name), cache }).then(
      (result) => ({ made: outputsOf(result.root), hit: result.cached }),
      (error) => ({ made: error.message }),
    );
  for (const name of ['cached', 'watched']) apply(path.join(folder, name), first.files);
  let last;
  const watcher = await watch(settingsFor('watched'), (event) => (last = event));
  const watched = () => (last?.type === 'success' ? outputsOf(last.result.root) : last?.error?.message);

  const outcomes = [];
  let previous;
  for (const [at, { name, files }] of [{ ...first, files: {} }, ...steps].entries()) {
    for (const copy of ['cached', 'watched']) apply(path.join(folder, copy), files);
    // In a new folder, nothing that Node or a tool remembers can apply.
    for (const step of [first, ...steps.slice(0, at)]) apply(path.join(folder, `cold-${at}`), step.files);
    const cold = (await once(`cold-${at}`, false)).made;
    const cached = await once('cached', true);
    for (let idle = 0; idle < MOST_IDLE_TURNS && !isDeepStrictEqual(watched(), cold); await sleep(10)) {
      idle = ['success', 'failure'].includes(last?.type) ? idle + 1 : 0;
    }
    const wrong = Object.entries({ cached: cached.made, watched: watched() }).filter(
      ([, made]) => !isDeepStrictEqual(made, cold),
    );
    const error = typeof cold === 'string' ? cold : undefined;
    outcomes.push({
      name,
      error,
      hit: cached.hit,
      changed: !isDeepStrictEqual(cold, previous),
      stale: wrong.map(([which]) => which),
    });
    previous = cold;
  }
  await watcher.close();
  return outcomes;
};
