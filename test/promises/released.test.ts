// What a release offered keeps working, and what it stored keeps opening. Each folder beside this file is the record of
// one release, taken from that release's own code. A record is never edited; a new release gets a new folder.
import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { optionSpecs } from '../../dist/stages/project/options';
import { parseFlags } from '../../dist/stages/project/options/flags';
import { validateOptions } from '../../dist/stages/project/options/validate';
import { REPO, exec, project } from '../support/project';
import { everything, storing } from './projects';

const RELEASES = fs.readdirSync(__dirname).filter((name) => /^[\da-f]{7}$/.test(name));

describe.each(RELEASES)('release %s', (release) => {
  const record = require(`./${release}/record.json`);
  const stored = (file) => fs.readFileSync(path.join(__dirname, release, 'stored', file), 'utf8');

  test.each(Object.keys(record.commands))('each flag of %s means what it did, in each spelling', (name) => {
    const { command } = require(`../../dist/cli/commands/${name}`);
    const isShared = ([, flags]) => !record.buildOnly.some((flag) => flag in flags);
    const lines =
      name === 'watch' ? Object.entries(record.commands.build).filter(isShared) : Object.entries(record.commands[name]);
    expect(lines.length).toBeGreaterThan(0);
    expect(lines.map(([line]) => [line, parseFlags(line.split(' '), command).flags])).toEqual(lines);
  });

  test('each option takes what it did, under each name and in the JSON Schema, and keeps its default', () => {
    const fitsSchema = new Ajv().compile(require('../../dist/schema.json'));
    for (const [name, { values, aliases = [], default: byDefault }] of Object.entries(record.options)) {
      if (byDefault !== undefined) expect([name, optionSpecs[name].default]).toEqual([name, byDefault]);
      for (const config of [name, ...aliases].flatMap((key) => values.map((value) => ({ [key]: value })))) {
        expect(validateOptions(config, 'config')).toEqual({ [name]: Object.values(config)[0] });
        expect([config, fitsSchema(config)]).toEqual([config, true]);
      }
    }
  });

  test('the API, its types and the entry points are there', async () => {
    const lib = project({
      'use.mts': `export type { ${[...new Set([...record.api, ...record.types])]} } from 'tsx-pack';`,
    }).link('tsx-pack');
    const loadable = record.entryPoints.filter((subpath) => subpath !== './client');
    const [api, entries] = await lib.node(`return [
      Object.keys(await import('tsx-pack')),
      ${JSON.stringify(loadable)}.map((subpath) => typeof require('tsx-pack' + subpath.slice(1))),
    ]`);
    expect(api).toEqual(expect.arrayContaining(record.api));
    expect(entries).toEqual(loadable.map(() => 'object'));
    expect(Object.keys(require('../../package.json').exports)).toEqual(expect.arrayContaining(record.entryPoints));
    expect(record.paths.filter((file) => !fs.existsSync(path.join(REPO, file)))).toEqual([]);
    const tsc = [
      require.resolve('typescript/bin/tsc'),
      ...'use.mts --noEmit --skipLibCheck --module nodenext'.split(' '),
    ];
    expect(await exec(process.execPath, tsc, { cwd: lib.root })).toMatchObject({ code: 0, output: '' });
  });

  test("the hook's arguments, the plugins and the default files keep their names", async () => {
    const lib = project(everything.files);
    expect(await lib.run(everything.args.split(' '))).toMatchObject({ code: 0 });
    const calls = lib.read('calls.txt').trim().split('\n').map(JSON.parse);
    for (const [part, names] of Object.entries(record.hook)) {
      const now = calls.flatMap((call) => call[part]);
      expect({ [part]: names.filter((name) => !now.includes(name)) }).toEqual({ [part]: [] });
    }
    expect(lib.list()).toEqual(record.files);
  });

  test('the stored files open whole', async () => {
    const files = ['errors/codes.json', 'mangle.json', 'size-snapshot.json'];
    const lib = project({ ...storing, ...Object.fromEntries(files.map((file) => [file, stored(file)])) });
    // New names and messages come first in the source, where they would take the old codes if those were lost.
    const added = `export const early = (c) => { invariant(c, 'New'); return { _added: 0 }; };\n`;
    lib.write({ 'src/index.js': added + storing['src/index.js'] });
    const { stdout, code } = await lib.run(['size', '--json']);
    expect(code).toBe(0);

    const [codes, mangle, snapshot] = files.map((file) => JSON.parse(stored(file)));
    expect(JSON.parse(lib.read('errors/codes.json'))).toEqual({ ...codes, 2: 'New' });
    expect((await lib.run(['decode', '1', 'left'])).stdout).toBe('No b beside left\n');
    expect(JSON.parse(lib.read('mangle.json'))).toMatchObject(mangle);
    const { $_first, $_second } = mangle.props.props;
    expect(await lib.node(`return require('./dist').make()`)).toEqual({ [$_first]: 1, [$_second]: 2 });

    const { files: sizes, entries } = JSON.parse(stdout);
    const before = ({ raw, gzip, brotli, change }) => ({
      raw: raw - change.raw,
      gzip: gzip - change.gzip,
      brotli: brotli - change.brotli,
    });
    expect(Object.fromEntries(sizes.map((file) => [file.path, before(file)]))).toEqual(snapshot.files);
    const known = entries[0].exports.filter(({ name }) => name !== 'early');
    expect(Object.fromEntries(known.map((one) => [one.name, before(one)]))).toEqual(snapshot.entries['.'].exports);
    expect(before(entries[0].all)).toEqual(snapshot.entries['.'].all);
    expect(lib.read('size-snapshot.json')).toBe(stored('size-snapshot.json'));
  });
});
