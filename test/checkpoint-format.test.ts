// Format 2 names the fields of each method's state. Format 1 is held by released.test.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { folderWith, root } from './testing/command.ts';
import { QUESTIONS } from './testing/format-2/questions.mjs';

/** A run that was begun with no spread goes on without one. */
const answerIn = ({ backend, computedReplications, spread, ...answer }) => answer;

it.each(Object.entries(QUESTIONS))(
  'a stored checkpoint of %s resumes to the same answer',
  async (name, ask) => {
    const saved = readFileSync(join(root, 'test/testing/format-2', `${name}.checkpoint`));
    const [format, header] = saved.toString().split('\n');
    const { completed } = JSON.parse(header);
    const onProgress = vi.fn();
    const checkpoint = join(folderWith({ saved }), 'saved');
    const resumed = await ask({ checkpoint, onProgress, onNotice() {} });
    expect([format, completed > 0]).toEqual(['samedice checkpoint 2', true]);
    expect(onProgress.mock.calls[0][0]).toBeGreaterThanOrEqual(completed);
    expect(answerIn(resumed)).toEqual(answerIn(await ask({ onNotice() {} })));
  },
);
