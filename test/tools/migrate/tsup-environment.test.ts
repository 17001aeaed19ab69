import { project } from '../../support/project';
import { TARBALL, old } from './support';

/** Migrates a library whose `out` is what the config defines as `OUT`. */
async function moved(config, { build = 'tsup', env = {}, files = {} } = {}) {
  const lib = project({
    [TARBALL]: '',
    'src/index.js': 'export const out = OUT;',
    'tsup.config.mjs': `const define = (out, more) =>
      ({ entry: ['src/index.js'], define: { OUT: JSON.stringify(out) }, ...more });\n${config}`,
    'package.json': old('tsup', build, { main: 'dist/index.js' }),
    ...files,
  });
  const { code, output } = await lib.run(['migrate', '--no-install'], env);
  expect({ code, output }).toMatchObject({ code: 0 });
  const written = ['package.json', 'tsx-pack.config.mjs']
    .map((file) => (lib.exists(file) ? lib.read(file) : ''))
    .join();
  const built = async (variables = {}) => {
    expect(await lib.run(['build'], variables)).toMatchObject({ code: 0 });
    return lib.node(`return require('./').out;`);
  };
  return { lib, output, written, built };
}

test('a variable is read at each build, however the config got at it', async () => {
  const { written, output, built } = await moved(
    `import { env } from 'node:process';
    const { KEY } = process.env;
    const shown = Object.entries(process.env).filter(([name]) => name.startsWith('SHOWN_'));
    new URL(env['SITE']);
    export default define([KEY, env['SITE'] + '/v1', process.env.PLACE ?? 'usual', shown[0]?.[1], 'k9']);`,
    { env: { KEY: 'k9', SITE: 'https://hidden.example', PLACE: 'hidden', SHOWN_A: 'hidden too' } },
  );
  expect(written + output).not.toContain('hidden');
  expect(await built({ KEY: 'new', SITE: 'there', PLACE: 'here', SHOWN_A: 'a' })).toEqual([
    'new',
    'there/v1',
    'here',
    'a',
    'k9',
  ]);
});

test('the default of a variable stays', async () => {
  const { built } = await moved(`export default define(process.env.PLACE || 'usual');`, { env: { PLACE: 'here' } });
  expect(await built()).toBe('usual');
});

test('what is computed from a variable, or loaded from a file, is not written down', async () => {
  const { written, output } = await moved(
    `import { readFileSync } from 'node:fs';
    const token = (process.env.TOKEN = readFileSync('.env', 'utf8'));
    export default define(btoa(process.env.KEY), { env: { TOKEN: token }, minify: process.env.SMALL === '1' });`,
    { env: { KEY: 'hidden', SMALL: '1' }, files: { '.env': 'hidden token' } },
  );
  expect(written + output).not.toMatch(new RegExp(`hidden|${btoa('hidden')}`));
  expect(output).toMatch(/computes define.OUT from process.env.KEY[^]*sets TOKEN[^]*reads .*process.env.SMALL/);
});

test.each([
  'NODE_ENV=production tsup',
  'cross-env A=1 NODE_ENV="production" tsup',
  'export NODE_ENV=production && (export NODE_ENV=test) && tsup',
])('the config runs with the variables of %s', async (build) => {
  const { lib, output } = await moved(
    `export default define([process.env.NODE_ENV === 'production', process.env.npm_package_name]);`,
    { build },
  );
  expect(JSON.parse(lib.read('package.json'))['tsx-pack'].define).toEqual({ OUT: [true, 'lib'] });
  expect(output).not.toContain('reads process.env');
});

test('the version is followed, and a constant that looks like it is not', async () => {
  const { lib, built } = await moved(`import fs from 'node:fs';
    import { createRequire } from 'node:module';
    import pkg from './package.json';
    const read = JSON.parse(fs.readFileSync(new URL('package.json', import.meta.url), 'utf8'));
    const required = createRequire(import.meta.url)('./package.json');
    fs.writeFileSync('version.txt', pkg.version);
    export default define([pkg.version, 'v' + read.version, required.version, process.env.npm_package_version, '1.0.0', '11.0.0']);`);
  expect(lib.read('version.txt')).toBe('1.0.0');
  lib.write({ 'package.json': { ...JSON.parse(lib.read('package.json')), version: '2.0.0' } });
  expect(await built()).toEqual(['2.0.0', 'v2.0.0', '2.0.0', '2.0.0', '1.0.0', '11.0.0']);
});
