import prompts, { type PromptObject } from 'prompts';
import { TEMPLATES, TEMPLATE_NAMES, type TemplateName } from './templates';

/** Undefined if the user cancels. */
async function ask<Answer>(question: Omit<PromptObject, 'name'>): Promise<Answer | undefined> {
  const { answer } = await prompts({ ...question, name: 'answer' });
  return answer as Answer | undefined;
}

export function askName(problemOf: (name: string) => string | undefined): Promise<string | undefined> {
  return ask({
    type: 'text',
    message: 'Package name',
    validate: (name: string) => problemOf(name.trim()) ?? true,
    format: (name: string) => name.trim(),
  });
}

export function askTemplate(): Promise<TemplateName | undefined> {
  return ask({
    type: 'select',
    message: 'Template',
    choices: TEMPLATE_NAMES.map((name) => ({ title: name, value: name, description: TEMPLATES[name].summary })),
  });
}

export function askAuthor(): Promise<string | undefined> {
  return ask({ type: 'text', message: 'Author, for the licence (optional)' });
}

export function askHusky(): Promise<boolean | undefined> {
  return ask({ type: 'confirm', message: 'Lint before each commit, with Husky?', initial: true });
}
