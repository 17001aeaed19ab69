import type { PackageManager } from './package-manager';
import type { TemplateName } from './templates';

/** All that was decided about the new package, by flag, answer or default. */
export interface Choices {
  name: string;
  /** An absolute path. */
  root: string;
  template: TemplateName;
  author?: string;
  manager: PackageManager;
  install: boolean;
  /** Whether to start a repository. */
  git: boolean;
  husky: boolean;
}

/** Contents by path, relative to the package and with forward slashes. */
export type Files = Record<string, string>;

export type Manifest = Record<string, unknown>;
