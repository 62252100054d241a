// Builds the package for `npm ci`, `npm pack` and installs from git.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

// A global install from git runs this without the development dependencies.
if (!existsSync('node_modules/assemblyscript')) run('npm ci --global=false --include=dev --ignore-scripts');
run('npm run --silent build');
