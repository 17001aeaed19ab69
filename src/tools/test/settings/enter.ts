import { describeProject } from './describe';
import { RUN_SETTINGS, type TestRequest } from './run-settings';
import { rememberSetup, type Setup } from './setup';

/** Reads the project, so that its mistakes show before any test, and makes this process ready for a test runner. */
export async function enterProject({ root, settings }: TestRequest): Promise<Setup> {
  process.env.NODE_ENV ??= 'test';
  process.env[RUN_SETTINGS] = JSON.stringify(settings);
  process.chdir(root);

  const setup = await describeProject(root, settings);
  rememberSetup(setup);
  if (setup.powerAssert) {
    const { parsePatterns } = await import('../../../features/assertions/power-assert/patterns');
    parsePatterns(setup.project.options.assertPatterns);
  }
  return setup;
}
