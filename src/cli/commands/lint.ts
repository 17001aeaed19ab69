import type { Command } from './command';
import { invocationSpecs } from '../../stages/project/options/specs/run';
import { listOf, number, string, text, toggle } from '../../stages/project/options/specs/spec';

interface Flags {
  fix?: boolean;
  ignorePattern?: string[];
  maxWarnings?: number;
  reportFile?: string;
  writeFile?: boolean;
  cwd?: string;
}

export const command: Command<Flags> = {
  usage: '[paths]',
  flags: {
    fix: toggle('Fix what can be fixed, formatting too'),
    ignorePattern: {
      schema: listOf(string),
      flag: 'repeat',
      help: 'Files to skip, as in .gitignore. Repeat it for several',
    },
    maxWarnings: { schema: number, flag: 'number', help: 'Fail when there are more warnings than this' },
    reportFile: text("Write ESLint's JSON report to this file"),
    writeFile: toggle("Write an eslint.config.mjs that imports tsx-pack's config, for editors"),
    cwd: invocationSpecs.cwd,
  },
  examples: ['lint', 'lint src --fix', 'lint --ignore-pattern test/fixtures --max-warnings 0', 'lint --write-file'],
  async run({ flags: { cwd, maxWarnings = -1, ...flags }, positionals }) {
    const [{ lint }, { projectRoot }, { formatWarning }, { plural }] = await Promise.all([
      import('../../tools/lint'),
      import('../../stages/project'),
      import('../../base/format-error'),
      import('../../base/bytes'),
    ]);
    const { text, files, errors, warnings } = await lint({
      ...flags,
      root: projectRoot(cwd),
      paths: positionals,
      warn: (warning) => console.error(formatWarning(warning)),
      onWrite: (name) => console.log(`Wrote ${name}.`),
    });
    console.log(text || `No problems in ${plural(files, 'file')}.`);
    const tooMany = maxWarnings >= 0 && warnings > maxWarnings;
    if (tooMany) console.error(`Found ${plural(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}.`);
    return errors > 0 || tooMany ? 1 : 0;
  },
};
