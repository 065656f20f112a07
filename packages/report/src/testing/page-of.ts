import { createPlan, runPlan } from '@samedice/sim';
import { jsBackend } from '@samedice/sim/backend';
import { parseHTML } from 'linkedom';
import { expect } from 'vitest';
import { reportPage } from '../page.ts';

export const resultOf = (model, options) =>
  runPlan(createPlan(model, { replications: 100, ...options }), jsBackend);

/** The page of a result that has been through JSON, as a stored one has. */
export function pageOf(...results) {
  const subjects = results.map((result) => ({ result: JSON.parse(JSON.stringify(result)) }));
  const html = reportPage(parseHTML('<html></html>').document, subjects);
  expect(html).not.toMatch(/NaN|undefined|null|Infinity|\[object/);
  const { document } = parseHTML(html);
  const texts = (selector) =>
    [...document.querySelectorAll(selector)].map(({ textContent }) => textContent.replaceAll('\u00a0', ' '));
  function rowsUnder(title) {
    const { parentElement } = [...document.querySelectorAll('h2')].find(
      ({ textContent }) => textContent === title,
    );
    return [...parentElement.querySelectorAll('tbody tr')].map(({ children }) =>
      [...children].map(({ childNodes }) =>
        [...childNodes]
          .map((part) => (part.tagName === 'SMALL' ? '; ' : '') + part.textContent)
          .join('')
          .replaceAll('\u00a0', ' '),
      ),
    );
  }
  return {
    rowsUnder,
    html,
    document,
    texts,
    conclusion: texts('.conclusion')[0],
    captions: texts('figcaption'),
  };
}
