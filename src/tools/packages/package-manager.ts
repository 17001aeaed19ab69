const NAMES = ['npm', 'pnpm', 'yarn', 'bun'] as const;

export interface PackageManager {
  name: (typeof NAMES)[number];
  version?: string;
}

/** The package manager that started this process, from `npm_config_user_agent`. */
export function managerFromUserAgent(userAgent = ''): PackageManager | undefined {
  const [, first, version] = /^([a-z]+)(?:\/(\d[\w.+-]*))?/.exec(userAgent) ?? [];
  const name = NAMES.find((known) => known === first);
  return name && { name, version };
}

/** Yarn 2 and later, which is another program than Yarn 1. */
export function isModernYarn({ name, version = '1' }: PackageManager): boolean {
  return name === 'yarn' && parseInt(version, 10) > 1;
}

/** What goes before a script's name. Always with `run`: `bun test` and `bun build` are Bun's own tools. */
export function runPrefix({ name }: PackageManager): string {
  return `${name} run`;
}
