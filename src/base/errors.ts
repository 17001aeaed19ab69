/** Something that the user should know about, though the build goes on. */
export interface Warning {
  /** The file, as `src/a.ts` or `src/a.ts:3:14`, relative to the project. */
  where: string;
  problem: string;
  remedy?: string;
}

/** A mistake that the user can mend. It is shown without a stack trace. */
export class UserError extends Error {
  override readonly name: string = 'UserError';

  constructor(
    /** The file (relative to the project) or flag at fault. */
    readonly where: string,
    readonly problem: string,
    readonly remedy: string,
    options?: ErrorOptions,
  ) {
    super(describe({ where, problem, remedy }), options);
  }
}

/** One error from the TypeScript compiler. Lines and columns count from 1. */
export interface Diagnostic {
  /** An absolute path. */
  file?: string;
  line?: number;
  column?: number;
  length?: number;
  code: number;
  message: string;
}

/** Every error that the compiler found. */
export class CompileError extends UserError {
  override readonly name: string = 'CompileError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super('TypeScript', diagnostics.map(({ code, message }) => `TS${code}: ${message}`).join('\n'), '');
  }
}

export function describe({ where, problem, remedy }: Warning): string {
  return `${where}: ${problem}${remedy ? `\n  ${remedy.replaceAll('\n', '\n  ')}` : ''}`;
}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return typeof thrown === 'object' && thrown !== null && 'message' in thrown ? String(thrown.message) : String(thrown);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | undefined {
  return typeof thrown === 'object' && thrown !== null && 'code' in thrown ? String(thrown.code) : undefined;
}
