import fs from 'node:fs';
import { UserFile } from '../../dist/base/user-file';
import { writeWhole } from '../../dist/base/write-whole';
import { saveUserFile } from '../../dist/stages/write/stored';
import { project } from '../support/project';

afterEach(() => jest.restoreAllMocks());

const open = (lib) => new UserFile(lib.root, lib.path('a.json'));

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
])('a file in %s stays so, and keeps its permissions', async (_, encode) => {
  const lib = project({ 'a.json': encode('café\n') });
  fs.chmodSync(lib.path('a.json'), 0o666);
  const file = open(lib);
  await saveUserFile(file, `${file.text}thé\n`);
  expect(fs.readFileSync(file.path)).toEqual(encode('café\nthé\n'));
  expect(fs.statSync(file.path).mode & 0o777).toBe(0o666);
});

test('bytes that could not be written back are refused', async () => {
  const lib = project({ 'a.json': Buffer.from('café', 'latin1') });
  await expect(saveUserFile(open(lib), 'new')).rejects.toThrow('a.json: is not UTF-8');
  expect(fs.readFileSync(lib.path('a.json'), 'latin1')).toBe('café');
});

test.each([
  ['edited', { 'a.json': 'old' }, (lib) => lib.write({ 'a.json': 'theirs' })],
  ['created', {}, (lib) => lib.write({ 'a.json': 'theirs' })],
  ['deleted', { 'a.json': 'old' }, (lib) => lib.remove('a.json')],
])('a file that was %s since it was read is left alone', async (_, files, change) => {
  const lib = project(files);
  const file = open(lib);
  change(lib);
  const before = lib.contents('.');
  await expect(saveUserFile(file, 'ours')).rejects.toThrow('a.json: was changed while the command ran.');
  expect(lib.contents('.')).toEqual(before);
});

test('a rename is tried again while the file is held open', async () => {
  const lib = project({ 'a.json': 'old' });
  const real = fs.renameSync;
  let calls = 0;
  jest.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (++calls % 3) throw Object.assign(new Error('busy'), { code: 'EBUSY' });
    real(from, to);
  });
  await saveUserFile(open(lib), 'new');
  writeWhole(lib.path('b.json'), 'new');
  expect([lib.read('a.json'), lib.read('b.json'), calls]).toEqual(['new', 'new', 6]);
});
