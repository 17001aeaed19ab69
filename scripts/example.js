// Builds immer, a small real library, in example/.
const { rmSync } = require('node:fs');
const path = require('node:path');
const { stageLibrary } = require('../bench/libraries');

const folder = path.join(__dirname, '../example');
rmSync(folder, { recursive: true, force: true });
stageLibrary('immer', folder);
require('../dist/cli').main(['build', '--cwd', folder]);
