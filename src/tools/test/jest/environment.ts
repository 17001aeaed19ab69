import { declares, readManifest } from '../../../stages/project/package-json';
import { ownEnvironment } from '../settings/environments';
import { packageRootOf } from '../settings/setup';

type Environment = new (...args: unknown[]) => object;

const NEED_DOM = ['react-dom', 'enzyme', ...['dom', 'react', 'preact'].map((name) => `@testing-library/${name}`)];

/** The default test environment: jsdom for a project that renders to the DOM, else Node. */
export = function DefaultEnvironment(config: { projectConfig: { rootDir: string } }, context: unknown): object {
  const pkg = readManifest(packageRootOf(config.projectConfig.rootDir));
  const name = NEED_DOM.some((one) => declares(pkg, one)) ? 'jsdom' : 'node';
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a constructor cannot wait for `import()`
  const { TestEnvironment } = require(ownEnvironment(name)) as { TestEnvironment: Environment };
  return new TestEnvironment(config, context);
};
