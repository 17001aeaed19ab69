// Rewrites the tables in docs/options.md from the options' declarations.
const fs = require('node:fs');
const path = require('node:path');
const { optionSpecs } = require('../dist/stages/project/options');
const { OPTION_GROUPS, inGroups } = require('../dist/stages/project/options/groups');

const code = (text) => `\`${text}\``;
const escaped = (text) => text.replace(/[|*<_]/g, '\\$&');

function row([name, { flag, flagOnly, short, aliases = [], default: value, unset = '', perOutput, help }]) {
  const names = [name, ...(short ? [`-${short}`] : []), ...aliases].map(code).join(', ');
  const where = flagOnly ? ' Flag only.' : flag ? '' : ' Config only.';
  const meaning = `${escaped(help)}.${where}${perOutput ? ' †' : ''}`;
  return `| ${[names, value === undefined ? escaped(unset) : code(value), meaning].join(' | ')} |`;
}

function optionsPage(page) {
  const tables = inGroups(optionSpecs, OPTION_GROUPS).map(([heading, members]) =>
    [`### ${heading}`, '', '| option | default | meaning |', '|---|---|---|', ...members.map(row), ''].join('\n'),
  );
  return page.replace(
    /(<!-- prettier-ignore-start -->\n)[^]*(<!-- prettier-ignore-end -->)/,
    (_, start, end) => `${start}\n${tables.join('\n')}\n${end}`,
  );
}

if (require.main === module) {
  const file = path.join(__dirname, '../docs/options.md');
  fs.writeFileSync(file, optionsPage(fs.readFileSync(file, 'utf8')));
}

module.exports = { optionsPage };
