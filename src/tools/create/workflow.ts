import { isModernYarn, type PackageManager } from '../packages/package-manager';

/** The steps of a GitHub Actions job that set up the package manager and install from the lock file. */
export function installSteps(manager: PackageManager): string[] {
  if (isModernYarn(manager)) return ['- run: npm install --global --force corepack', '- run: yarn install --immutable'];
  switch (manager.name) {
    case 'npm':
      return ['- run: npm ci'];
    case 'pnpm':
      return [
        `- run: npm install --global --allow-scripts=pnpm pnpm@${manager.version?.split('.')[0] ?? 'latest'}`,
        '- run: pnpm install --frozen-lockfile',
      ];
    case 'yarn':
      return ['- run: yarn install --frozen-lockfile'];
    case 'bun':
      return ['- uses: oven-sh/setup-bun@v2', '- run: bun install --frozen-lockfile'];
  }
}
