import path from 'node:path';
import { UserError } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { gitUserName, isInRepository } from '../packages/git';
import { managerFromUserAgent } from '../packages/package-manager';
import { checkFolder, checkName, defaultFolder, folderProblem, nameProblem } from './target';
import type { TemplateName } from './templates';
import type { Choices } from './types';

export interface Request {
  names: string[];
  template?: TemplateName;
  dir?: string;
  install?: boolean;
  git?: boolean;
  husky?: boolean;
}

/** Completes a request with answers on a terminal, and with defaults elsewhere. Undefined if the user cancels. */
export async function decide(request: Request, cwd: string, isTerminal: boolean): Promise<Choices | undefined> {
  const [given, extra] = request.names;
  if (extra !== undefined) {
    throw new UserError(extra, 'create takes one name.', 'Choose the template with --template, the folder with --dir.');
  }
  const rootOf = (name: string): string => path.resolve(cwd, request.dir ?? defaultFolder(name));
  if (request.dir !== undefined) checkFolder(rootOf(''), cwd);
  const questions = isTerminal ? await import('./ask') : undefined;
  if (given === undefined && !questions) {
    throw new UserError('create', 'needs the name of the package.', 'Write it as in tsx-pack create my-lib.');
  }

  const name =
    given ??
    (await questions?.askName((typed) => {
      const invalid = nameProblem(typed);
      if (invalid) return `Not a valid package name: ${invalid}.`;
      const taken = folderProblem(rootOf(typed));
      return taken && `${relativeTo(cwd, rootOf(typed))} ${taken}.`;
    }));
  if (name === undefined) return undefined;
  checkName(name);
  const root = rootOf(name);
  checkFolder(root, cwd);

  // A command line that names the template is complete, and may be part of a script.
  const interview = request.template ? undefined : questions;
  const template = request.template ?? (interview ? await interview.askTemplate() : 'basic');
  if (template === undefined) return undefined;
  const author = gitUserName(root) ?? (interview ? await interview.askAuthor() : '');
  if (author === undefined) return undefined;
  const git = request.git !== false && !isInRepository(root);
  const husky = request.husky ?? (git && interview ? await interview.askHusky() : git);
  if (husky === undefined) return undefined;

  return {
    name,
    root,
    template,
    author: author.replace(/\p{Cc}+/gu, ' ').trim() || undefined,
    manager: managerFromUserAgent(process.env.npm_config_user_agent) ?? { name: 'npm' },
    install: request.install !== false,
    git,
    husky,
  };
}
