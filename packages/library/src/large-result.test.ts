import { closeSync, openSync, writeSync } from 'node:fs';
import { simulate } from '@samedice/engine';
import { jsonLines, readJsonLines, readStored } from '@samedice/io/results';
import { defineModel } from '@samedice/sim';
import { THOROUGH } from '@samedice/testkit';
import { fileWith } from '@samedice/testkit/files';
import { expect, it } from 'vitest';
import * as z from 'zod';

const model = defineModel({
  name: 'scaled',
  policy: z.object({ scale: z.number() }),
  streams: ['noise'],
  maximize: 'value',
  run: ({ policy, streams }) => ({ value: policy.scale * streams.noise.uniform() }),
});
const result = await simulate(model, {
  grid: 'scale=1:3',
  replications: 100,
  policyNames: ['a [', '}\n,'],
});
const lines = jsonLines(result);

if (THOROUGH)
  it('opens a result that is longer than the longest string', async () => {
    const path = fileWith('', 'large.json');
    const file = openSync(path, 'w');
    const padding = Buffer.alloc(Math.ceil((540 * 2 ** 20) / lines.length), ' ');
    for (const line of lines) {
      writeSync(file, padding);
      writeSync(file, `${line}\n`);
    }
    closeSync(file);
    expect(await readStored(path)).toEqual(result);
  }, 180_000);

it.each([
  ['ends early', lines.slice(0, -2)],
  ['line 2', ['{', '"format": 1 2', '}']],
  ['a line for each field', [JSON.stringify(result)]],
])('says that a file is not whole: %s', async (reason, text) => {
  await expect(readJsonLines(fileWith(text.join('\n'), 'r.json'))).rejects.toThrow(reason);
});
