const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

function writeFiles(root, files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  }
}

/** Writes `{ path: text }` to a new folder, which lasts until `action` is done with it. */
async function inFolder(files, action) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-differential-')));
  try {
    writeFiles(root, files);
    return await action(root);
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
}

module.exports = { inFolder, writeFiles };
