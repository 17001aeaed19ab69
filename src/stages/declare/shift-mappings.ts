import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type { Edit } from './declaration';

function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(/[\n\u2028\u2029]/g)].map(({ index }) => index + 1)];
}

/** The mappings of `before`, for the text `after` that the edits made of it. They are in order, and do not overlap. */
export function shiftMappings(mappings: string, before: string, after: string, edits: readonly Edit[]): string {
  const [oldStarts, newStarts] = [lineStarts(before), lineStarts(after)];
  const lines = newStarts.map((): SourceMapSegment[] => []);
  let [next, shift, line] = [0, 0, 0];
  for (const [oldLine, segments] of decode(mappings).entries()) {
    for (const segment of segments) {
      const offset = (oldStarts[oldLine] ?? before.length) + segment[0];
      let edit = edits[next];
      for (; edit && edit.end <= offset; edit = edits[++next]) shift += edit.text.length - (edit.end - edit.start);
      if (edit && (edit.start < offset || (edit.start === offset && edit.text === ''))) continue;
      while ((newStarts[line + 1] ?? Infinity) <= offset + shift) line++;
      segment[0] = offset + shift - (newStarts[line] ?? 0);
      lines[line]?.push(segment);
    }
  }
  return encode(lines);
}
