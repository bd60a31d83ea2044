import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

test('over 200 turns, `step` keeps more than 85% of the tokens in an unchanged prefix', () => {
  const bench = fileURLToPath(new URL('../../../bench/prefix-cache.mjs', import.meta.url));
  const report = execFileSync(process.execPath, [bench], { encoding: 'utf8' });
  const share = (label) => Number(new RegExp(`^${label}: ([\\d.]+)%`, 'm').exec(report)[1]);
  expect(share('step 10')).toBeGreaterThan(85);
  expect(share('no step')).toBeLessThan(60);
});
