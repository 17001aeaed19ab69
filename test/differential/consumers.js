const { AXES } = require('./axes');
const { BUNDLERS, bundleApp } = require('./bundlers');
const { firstDifference, isSame } = require('./compare');
const { emittedName } = require('./generate/module');
const { PACKAGES } = require('./generate/packages');
const { outputsOf, reachedFiles } = require('./project');
const { createRandom } = require('./random');
const { observe } = require('./runner');

const isCommonJs = (source) => /\.c[jt]s$/.test(source);

/** The ways to load a trial's build. Of the bundlers it gets one, and none where they could not run the sources either. */
function consumersOf(trial) {
  const { setting, seed, index, statements } = trial;
  const files = reachedFiles(trial);
  const needsFile = statements.some(({ file, tags }) => files.includes(file) && tags.includes('needs its file'));
  const bundler = createRandom(seed, index, 'bundler').weighted({ esbuild: 3, webpack: 2 });
  const canBundle = setting.sideEffects !== 'false' && !needsFile;
  return AXES.format[setting.format].consumers.filter((name) => !(name in BUNDLERS) || (canBundle && name === bundler));
}

function shapeOf({ statements }, source) {
  const replaces = ({ file, tags }) => file === source && ['export =', 'module.exports = function'].includes(tags[0]);
  return statements.some(replaces) ? 'whole' : isCommonJs(source) ? 'names' : 'module';
}

/** The output of `tsc` for a source. Where that may be loaded either way, it is loaded as the build is. */
function referenceEntry(trial, source, isImported) {
  const loader = trial.setting.sources === 'commonjs' || (isCommonJs(source) && !isImported) ? 'require' : 'import';
  return { file: emittedName(source).replace(/^src/, 'dist'), loader, shape: shapeOf(trial, source) };
}

function builtEntry(trial, source, loader) {
  const outputs = outputsOf(trial.setting, source);
  const file = (['require', 'import-commonjs'].includes(loader) && outputs.require) || Object.values(outputs)[0];
  return { file, loader, shape: shapeOf(trial, source) };
}

/** A script loads no package. The page does that before it, and here in the order in which the sources would. */
function packagesOfPage({ setting }, events) {
  const atLoad = events.slice(
    0,
    events.findIndex(({ id }) => id === 'load'),
  );
  const isPackage = (id) => PACKAGES.some((one) => one.specifier() === id);
  return setting.packages === 'inlined' ? [] : atLoad.map(({ id }) => id).filter(isPackage);
}

/** Both sides of a trial, as files that Node can run, and what each consumer finds different between them. */
class Comparison {
  #expected = {};

  constructor(trial, reference, built) {
    Object.assign(this, { trial, reference, built });
  }

  run(files, entries) {
    return observe(files, { entries, environment: this.trial.setting.environment });
  }

  async direct(loader) {
    const { trial } = this;
    const entries = trial.entries.map((source) => referenceEntry(trial, source, ['import', 'system'].includes(loader)));
    const key = JSON.stringify(entries);
    this.#expected[key] ??= await this.run(this.reference, entries);
    const { events } = this.#expected[key];
    const before = loader === 'script' ? packagesOfPage(trial, events) : [];
    const actual = await this.run(
      this.built,
      trial.entries.map((source) => ({ ...builtEntry(trial, source, loader), before })),
    );
    return firstDifference(events, actual.events);
  }

  async bundled(bundler, files, entry, keepNames) {
    try {
      const app = await bundleApp(bundler, files, entry, { environment: this.trial.setting.environment, keepNames });
      return (await this.run(app, [{ file: 'app.mjs', loader: 'app', shape: 'module' }])).events;
    } catch (error) {
      return [{ id: 'load', aspect: 'error', text: `${bundler} fails`, note: error.message }];
    }
  }

  /** An app that uses some of the first entry's names. Whatever the bundler drops, the effects have to stay. */
  async treeShaken(bundler) {
    const { trial, reference, built } = this;
    const [source] = trial.entries;
    const entry = referenceEntry(trial, source, true);
    const [names = []] = (await this.run(reference, [entry])).names;
    const only = names.filter((name) => createRandom(trial.seed, trial.index, name).chance(0.4));
    const expected = (await this.run(reference, [{ ...entry, only }])).events;
    const app = { ...builtEntry(trial, source, 'import'), only };
    const actual = await this.bundled(bundler, built, app);
    let difference = firstDifference(expected, actual);
    // esbuild renames functions unless it is told not to. Telling it always would keep it from dropping them.
    const withoutSuffixes = (text) => text.replace(/[\d_]/g, '');
    if (
      bundler === 'esbuild' &&
      difference &&
      withoutSuffixes(difference.expected) === withoutSuffixes(difference.actual)
    ) {
      difference = firstDifference(expected, await this.bundled(bundler, built, app, true));
    }
    if (!difference) return undefined;
    // The bundler has faults of its own. Those show in what it makes of the output of `tsc` too.
    const control = await this.bundled(bundler, reference, { ...entry, only });
    return {
      ...difference,
      isShared: !firstDifference(control, actual) || isSame(difference, firstDifference(expected, control)),
    };
  }

  differenceFor(consumer) {
    return consumer in BUNDLERS ? this.treeShaken(consumer) : this.direct(consumer);
  }
}

module.exports = { Comparison, consumersOf };
