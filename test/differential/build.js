const fs = require('node:fs');
const path = require('node:path');
const { inFolder } = require('./folder');
const { PACKAGE_FILES } = require('./generate/packages');
const { projectFiles } = require('./project');

/**
 * Builds a trial with the tsx-pack in the folder `tool`, under the config file `config` if there is one.
 * Gives `{ files, warnings }`, where the files are all that Node needs to run it, or `{ error }`.
 */
function build(trial, { tool, config }) {
  const project = projectFiles(trial);
  return inFolder(project, async (cwd) => {
    try {
      const { files, warnings, leftToRollup } = await require(tool).build({ cwd, ...(config && { config }) });
      const code = files.filter(({ kind }) => kind !== 'map');
      const built = Object.fromEntries(
        code.map((file) => [file.path, fs.readFileSync(path.join(cwd, file.path), 'utf8')]),
      );
      const whyRollup = leftToRollup?.map(({ reason }) => reason);
      return { files: { 'package.json': project['package.json'], ...PACKAGE_FILES, ...built }, warnings, whyRollup };
    } catch (error) {
      return { error: String(error?.message).replaceAll(cwd, '.'), warnings: [] };
    }
  });
}

module.exports = { build };
