import type { Command } from './command';
import { TEMPLATE_NAMES, type TemplateName } from '../../tools/create/templates';
import { oneOf, text, toggle } from '../../stages/project/options/specs/spec';

interface Flags {
  template?: TemplateName;
  dir?: string;
  install?: boolean;
  git?: boolean;
  husky?: boolean;
}

export const command: Command<Flags> = {
  usage: '[name]',
  flags: {
    template: text(`The template: ${TEMPLATE_NAMES.join(', ')}`, {
      schema: oneOf(...TEMPLATE_NAMES),
      short: 't',
      default: 'basic',
    }),
    dir: text('The folder to create', { unset: 'the name without its scope' }),
    install: toggle('Install the dependencies', { default: true }),
    git: toggle('Start a git repository, unless the folder is inside one', { default: true }),
    husky: toggle('Lint before each commit, in a new repository', { default: true }),
  },
  examples: [
    'create my-lib',
    'create @acme/button --template react',
    'create my-lib --dir packages/my-lib --no-install',
    'create my-lib --no-git --no-husky',
  ],
  async run({ flags, positionals }) {
    const { decide } = await import('../../tools/create/decide');
    const cwd = process.cwd();
    const isTerminal = Boolean(process.stdin.isTTY && process.stdout.isTTY) && !process.env.CI;
    const choices = await decide({ ...flags, names: positionals }, cwd, isTerminal);
    if (!choices) return 130;

    const [{ createPackage }, report] = await Promise.all([import('../../tools/create'), import('../print/create')]);
    const created = await createPackage(choices, { onStep: report.printStep, onWarning: report.printWarning });
    report.printNextSteps(choices, created, cwd);
    return 0;
  },
};
