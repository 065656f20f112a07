import { expect, it } from 'vitest';
import { Drafts, Shelf } from './drafts.ts';
import { workOf } from './work.ts';

const EXAMPLES = { first: workOf('one'), second: workOf('two') };

/** As in a browser, its items are its own keys. */
function storage(items = {}, room = Infinity) {
  const methods = {
    getItem: (key) => items[key] ?? null,
    setItem(key, text) {
      if (text.length > room) throw new Error('full');
      items[key] = text;
    },
    removeItem: (key) => delete items[key],
  };
  return Object.setPrototypeOf(items, methods);
}

function tab(local, session = storage()) {
  const drafts = new Drafts(EXAMPLES, new Shelf(() => local), new Shelf(() => session));
  return { drafts, shown: drafts.open().source, reload: () => tab(local, session) };
}

it('opens the drafts that release 0.1 stored', () => {
  const settings = { params: 'days=3', policies: '', grid: 's=1:2', replications: '10', seed: '' };
  const local = storage({
    'samedice-playground': JSON.stringify({
      edits: { second: { source: 'mine', settings } },
      open: 'second',
    }),
  });
  const { drafts, reload } = tab(local);
  expect(drafts.open()).toMatchObject({ source: 'mine', settings });
  drafts.discard();
  expect(reload().shown).toBe('two');
});

it('gives every tab back its own last edit, in any order of edits, looks and discards', () => {
  let state = 1;
  const pick = (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
  for (let trial = 0; trial < 300; trial++) {
    const local = storage();
    const tabs = [tab(local), tab(local), tab(local)];
    const written = [];
    for (let step = 0; step < 25; step++) {
      const at = pick(3);
      const { drafts, reload } = tabs[at];
      const action = pick(6);
      if (action < 2) {
        written[at] = `edit ${step}`;
        drafts.save(workOf(written[at]));
      } else if (action === 2) {
        const names = ['first', 'second', ...drafts.stored];
        drafts.open(names[pick(names.length)]);
        written[at] = undefined;
      } else if (action === 3 && drafts.canDiscard) {
        drafts.discard();
        if (written[at]) expect(drafts.restore().source).toBe(written[at]);
      } else if (action === 4) drafts.keepOwn();
      else {
        tabs[at] = reload();
        if (written[at]) expect(tabs[at].shown).toBe(written[at]);
      }
    }
  }
});

it('does not write over an edit that it has not seen, of a tab that has closed', () => {
  const local = storage();
  const [stale, closed] = [tab(local), tab(local)];
  closed.drafts.save(workOf('theirs'));
  stale.drafts.save(workOf('ours'));
  const { drafts } = tab(local);
  expect(drafts.stored.map((name) => drafts.open(name).source)).toEqual(['theirs', 'ours']);
});

it('says when storage is full, and keeps the work while the page lasts', () => {
  const { drafts } = tab(storage({}, 50));
  drafts.save(workOf('long'));
  drafts.open('second');
  expect([drafts.open('first').source, drafts.isUnsaved]).toEqual(['long', true]);
});
