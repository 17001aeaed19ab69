const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { inFolder } = require('./folder');
const { PACKAGE_FILES } = require('./generate/packages');

/** Each bundles `app.mjs` into `out/app.mjs` with tree-shaking. Neither minifies, as their minifiers are not on trial. */
const BUNDLERS = {
  esbuild: (root, { environment, keepNames = false }) =>
    require('esbuild').build({
      absWorkingDir: root,
      entryPoints: ['app.mjs'],
      outfile: 'out/app.mjs',
      bundle: true,
      treeShaking: true,
      keepNames,
      format: 'esm',
      platform: 'node',
      define: { 'process.env.NODE_ENV': JSON.stringify(environment) },
      logLevel: 'silent',
    }),
  async webpack(root, { environment }) {
    const stats = await promisify(require('webpack'))({
      context: root,
      mode: 'production',
      target: 'node20',
      entry: './app.mjs',
      experiments: { outputModule: true },
      output: { path: path.join(root, 'out'), filename: 'app.mjs', module: true, library: { type: 'module' } },
      optimization: { minimize: false, nodeEnv: environment },
    });
    if (stats.hasErrors()) throw new Error(stats.compilation.errors[0].message);
  },
};

/** Bundles an app that wants only the names `only` of `file`. Gives the files that Node then runs. */
function bundleApp(bundler, files, { file, only }, options) {
  const imports = only.map((name, at) => `${JSON.stringify(name)} as v${at}`);
  // Getters keep the bindings live, whatever the bundler makes of a re-export.
  const getters = only.map((name, at) => `get ${JSON.stringify(name)}() { return v${at}; }`);
  const app = `import { ${imports.join(', ')} } from './${file}';\nexport const used = { ${getters.join(', ')} };\n`;
  return inFolder({ ...files, 'app.mjs': app }, async (root) => {
    await BUNDLERS[bundler](root, options);
    const bundled = fs
      .readdirSync(path.join(root, 'out'))
      .map((name) => [name, fs.readFileSync(path.join(root, 'out', name), 'utf8')]);
    return { ...PACKAGE_FILES, ...Object.fromEntries(bundled) };
  });
}

module.exports = { BUNDLERS, bundleApp };
