import { type Elements, elementsOf } from '@samedice/report';

const elements: Elements = elementsOf(document);
export const element: Elements['element'] = elements.element;
export const table: Elements['table'] = elements.table;

export function byId<Kind extends HTMLElement = HTMLInputElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function download(name: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  (element('a', undefined, { href, download: name }) as HTMLElement).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
