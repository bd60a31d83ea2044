// Runs the benchmarks that are named, or all of them, each in a process of its own with React's production build.
// With `--targets`, runs only the measures that have a target.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { onlyTargets } from './measure.mjs';

const WITH_TARGETS = ['render', 'fit', 'start', 'bundle-size', 'replies'];

const all = readdirSync(new URL('.', import.meta.url))
  .map((file) => file.replace(/\.mjs$/, ''))
  .filter((name) => !/^(all|measure|workload)$/.test(name));
const named = process.argv.slice(2).filter((word) => word !== '--targets');
if (!named.every((name) => all.includes(name))) {
  console.error(`The benchmarks are: ${all.join(', ')}.`);
  process.exit(1);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of named.length ? named : onlyTargets ? WITH_TARGETS : all) {
  console.log(`\n## ${name}`);
  const env = { ...process.env, NODE_ENV: 'production' };
  const script = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
  execFileSync(process.execPath, onlyTargets ? [script, '--targets'] : [script], { stdio: 'inherit', env });
}
