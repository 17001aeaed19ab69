#!/usr/bin/env node
require('../dist/cli/index.js').main(process.argv.slice(2));
