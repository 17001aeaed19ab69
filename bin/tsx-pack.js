#!/usr/bin/env node
// Node is checked here, in syntax that any Node can read. The versions are those of "engines" in package.json.
var version = process.versions.node;
var major = Number(version.split('.')[0]);
var minor = Number(version.split('.')[1]);
var isSupported = major >= 24 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19);
if (!isSupported)
  console.error('tsx-pack needs Node 20.19+, 22.13+ or 24 and later, and this is Node ' + version + '.');

// From Node 20 on, a plain build still works, though other commands may not.
if (major < 20) process.exitCode = 1;
else require('../dist/base/packs.js').requirePacked('cli').main(process.argv.slice(2));
