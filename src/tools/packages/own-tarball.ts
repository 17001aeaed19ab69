// Packs the running copy without a package manager: npm may be missing, and would run `prepare`.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { globSync } from 'tinyglobby';
import { ownPath } from '../../base/installation';

const BLOCK = 512;
const NAME_LENGTH = 100;
/** The date that npm gives each packed file, so that the same files make the same tarball. */
const PACKED_AT = Date.UTC(1985, 9, 26, 8, 15) / 1000;

/** A file as the ustar format holds it: a header, and the content, padded to whole blocks. */
function tarEntry(file: string, content: Buffer): Buffer[] {
  const header = Buffer.alloc(BLOCK);
  const writeNumber = (value: number, offset: number, length: number): number =>
    header.write(value.toString(8).padStart(length - 1, '0'), offset);
  const name = `package/${file}`;
  // What does not fit the name's field goes into the field for a leading folder.
  const cut = name.length > NAME_LENGTH ? name.indexOf('/', name.length - NAME_LENGTH - 1) : -1;
  header.write(name.slice(cut + 1), 0);
  writeNumber(file.startsWith('bin/') ? 0o755 : 0o644, 100, 8);
  writeNumber(0, 108, 8);
  writeNumber(0, 116, 8);
  writeNumber(content.length, 124, 12);
  writeNumber(PACKED_AT, 136, 12);
  header.write('0', 156);
  header.write('ustar\u000000', 257);
  header.write(name.slice(0, Math.max(cut, 0)), 345);
  // The checksum counts its own field as spaces.
  header.fill(' ', 148, 156);
  const checksum = header.reduce((sum, byte) => sum + byte);
  header.write(`${checksum.toString(8).padStart(6, '0')}\0`, 148);
  return [header, content, Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)];
}

/** A tarball of the running copy, with the files that `npm pack` puts into it. */
export function ownTarball(): Buffer {
  const manifest = JSON.parse(readFileSync(ownPath('package.json'), 'utf8')) as { files: string[] };
  const files = globSync([...manifest.files, 'README.md', 'LICENSE'], { cwd: ownPath(), dot: true }).sort();
  // The tarball has no sources, so its scripts could not run.
  const shipped = { ...manifest, scripts: undefined, devDependencies: undefined };
  return gzipSync(
    Buffer.concat([
      ...tarEntry('package.json', Buffer.from(`${JSON.stringify(shipped, null, 2)}\n`)),
      ...files.flatMap((file) => tarEntry(file, readFileSync(ownPath(file)))),
      Buffer.alloc(2 * BLOCK),
    ]),
  );
}
