// Rewrites the table in docs/options.md from the options' declarations.
const fs = require('node:fs');
const path = require('node:path');
const { optionSpecs } = require('../dist/stages/project/options');

const code = (text) => `\`${text}\``;

function row([name, { flag, flagOnly, short, aliases = [], default: byDefault, perOutput, help }]) {
  const where = flagOnly ? 'flag' : flag ? 'flag, config' : 'config';
  const others = [...(short ? [`-${short}`] : []), ...aliases].map(code).join(', ');
  const text = help.replace(/[|*<]/g, '\\$&') + (perOutput ? ' †' : '');
  return `| ${[code(name), others, where, byDefault === undefined ? '' : code(byDefault), text].join(' | ')} |`;
}

function optionsPage(page) {
  const table = [
    '| option | also | where | default | meaning |',
    '| --- | --- | --- | --- | --- |',
    ...Object.entries(optionSpecs).map(row),
  ];
  return page.replace(
    /(<!-- prettier-ignore-start -->\n)[^]*(<!-- prettier-ignore-end -->)/,
    (_, start, end) => `${start}${table.join('\n')}\n${end}`,
  );
}

if (require.main === module) {
  const file = path.join(__dirname, '../docs/options.md');
  fs.writeFileSync(file, optionsPage(fs.readFileSync(file, 'utf8')));
}

module.exports = { optionsPage };
