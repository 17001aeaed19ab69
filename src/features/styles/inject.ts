export const INJECT = '\0inject-style.js';

/** ES5, and idle where there is no document: on a server, or in a worker. */
export const INJECT_CODE = `export default function injectStyle(css) {
  if (typeof document === 'undefined' || !document.head) return;
  var style = document.createElement('style');
  style.textContent = css;
  document.head.appendChild(style);
}
`;
