import type { PackageManager } from '../packages/package-manager';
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
