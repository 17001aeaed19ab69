/** The build replaces it in ErrorProd.js. That file is written only once, while the address may change at any build. */
export const URL_MARK = '__DECODER_URL__';

export const ERROR_DEV = `// Makes the error that a failed invariant throws in development. This file is yours to edit.
export default function ErrorDev(message) {
  var error = new Error(message);
  error.name = 'Invariant Violation';
  return error;
}
`;

export function errorProd(packageName: string | undefined): string {
  const lead = JSON.stringify(`Minified ${packageName ? `${packageName} ` : ''}error #`);
  return String.raw`/* global ${URL_MARK} */
// Makes the error that a failed invariant throws in production. This file is yours to edit.
export default function ErrorProd(code) {
  // The build puts the decoder's address here, up to the code; or '' when there is none.
  var url = ${URL_MARK};
  var args = [].slice.call(arguments, 1).map(String);
  var rest = url
    ? '; visit ' + url + code + args.map(toParameter).join('') + ' for the full message.'
    : '; arguments: ' + JSON.stringify(args);
  var error = new Error(${lead} + code + rest);
  error.name = 'Invariant Violation';
  return error;
}

function toParameter(text) {
  // encodeURIComponent throws at half a surrogate pair, which a string that was cut short may hold.
  var whole = text.replace(/([\ud800-\udbff][\udc00-\udfff])|[\ud800-\udfff]/g, function (_, pair) {
    return pair || '\ufffd';
  });
  return '&args[]=' + encodeURIComponent(whole);
}
`;
}
