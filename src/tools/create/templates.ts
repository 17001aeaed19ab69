/** Each template is a stack of folders in templates/. A file in a later one replaces that in an earlier one. */
export const TEMPLATES = {
  basic: { layers: ['base', 'basic'], summary: 'A TypeScript library' },
  react: { layers: ['base', 'react'], summary: 'React components, with Testing Library and a Vite playground' },
  'react-with-storybook': {
    layers: ['base', 'react', 'react-with-storybook'],
    summary: 'The React template, and Storybook',
  },
} as const;

export type TemplateName = keyof typeof TEMPLATES;

export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as TemplateName[];
