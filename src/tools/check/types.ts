import type { JsonEdit } from '../../base/edit-json';
import type { Warning } from '../../base/errors';

export type FindingKind =
  | 'build'
  | 'manifest'
  | 'publint'
  | 'types'
  | 'missing-file'
  | 'undeclared-dependency'
  | 'not-installed'
  | 'load'
  | 'load-effect'
  | 'names'
  | 'bin'
  | 'development-text';

export interface Finding extends Warning {
  kind: FindingKind;
  /** The rule of publint or Are the Types Wrong; else the subpath, file or package that it is about. */
  subject: string;
  severity: 'error' | 'warning';
  remedy: string;
  /** A safe repair of package.json. */
  fix?: { summary: string; edits: JsonEdit[] };
}

export type Loader = 'require' | 'import';

/** What became of one public subpath. */
export interface EntryOutcome {
  subpath: string;
  /** The ways in which it loaded, under both development and production. */
  loaded: Loader[];
  /** Why it was not tried. */
  skipped?: string;
}

export interface CheckResult {
  name: string;
  version: string;
  ok: boolean;
  /** The files of the tarball, sorted. */
  files: string[];
  /** Their bytes in all. */
  size: number;
  entries: EntryOutcome[];
  findings: Finding[];
  /** What `--fix` changed. */
  fixed: string[];
}
