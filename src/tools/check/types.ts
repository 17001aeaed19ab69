import type { JsonEdit } from '../../base/edit-json';
import type { Warning } from '../../base/errors';
import type { Comparison, DifferenceKind } from '../compare/types';
import type { Loader } from '../consumer/probe';

export type FindingKind =
  | 'build'
  | 'manifest'
  | 'publint'
  | 'types'
  | 'missing-file'
  | 'undeclared-dependency'
  | 'not-installed'
  | 'uninstallable'
  | 'optional-peer'
  | 'unreachable'
  | 'load'
  | 'load-effect'
  | 'names'
  | 'bin'
  | 'development-text'
  | 'against'
  | DifferenceKind;

export interface Finding extends Warning {
  kind: FindingKind;
  /** The rule of publint or Are the Types Wrong; else the subpath, file or package that it is about. */
  subject: string;
  severity: 'error' | 'warning';
  remedy: string;
  /** Findings of one kind that agree in this are told as one. */
  cause?: string;
  /** What to call it in such a list, if not by `where`. */
  about?: string;
  /** A change since the earlier release that the new version announces. It fails no check, however strict. */
  allowed?: boolean;
  /** A safe repair of package.json. */
  fix?: { summary: string; edits: JsonEdit[] };
}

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
  /** Set by `--against`, if there is an earlier release. Its differences are among the findings. */
  against?: Omit<Comparison, 'differences'> & { isEnough: boolean; least: string };
  /** What the user should know, though nothing is wrong: that a build ran, or that no release was there to compare. */
  notes: string[];
}
