// Runs every `build:*` script at once. None needs another's output, since `npm run typecheck` checks the types.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));

for (const name of Object.keys(scripts).filter((each) => each.startsWith('build:'))) {
  spawn(`npm run --silent ${name}`, { shell: true, stdio: 'inherit' }).on('exit', (status) => {
    if (status === 0) return;
    console.error(`npm run ${name} failed`);
    process.exitCode = 1;
  });
}
