export const INJECT = '\0inject-style.js';
export const DECODE = '\0decode-bytes.js';

/** Idle where there is no document: on a server, or in a worker. */
const INJECT_CODE = `export default function injectStyle(css) {
  if (typeof document === 'undefined' || !document.head) return;
  var style = document.createElement('style');
  style.textContent = css;
  document.head.appendChild(style);
}
`;

const DECODE_CODE = `export default function decodeBytes(base64) {
  var text = atob(base64);
  var bytes = new Uint8Array(text.length);
  for (var at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
`;

/** The modules that imported files need at run time, by id. They are ES5. */
export const RUNTIME: ReadonlyMap<string, string> = new Map([
  [INJECT, INJECT_CODE],
  [DECODE, DECODE_CODE],
]);
