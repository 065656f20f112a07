import { byId, element } from './dom.ts';
import { FIELD_NAMES, type Field, type Settings, toBase64, type Work } from './work.ts';

/** The fields of the experiment, and the files that were dropped in. */
export class Form {
  readonly #onChange: () => void;
  #files: Work['files'] = {};

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    for (const name of FIELD_NAMES) {
      byId(name).oninput = (): void => {
        this.#unmark(name);
        onChange();
      };
    }
  }

  get settings(): Settings {
    return Object.fromEntries(FIELD_NAMES.map((name) => [name, byId(name).value.trim()])) as Settings;
  }

  get files(): Work['files'] {
    return this.#files;
  }

  show({ settings, files }: Work): void {
    for (const name of FIELD_NAMES) byId(name).value = settings[name];
    this.#showFiles(files);
  }

  /** Names the file under Data, unless a field does already. */
  addFile(name: string, bytes: Uint8Array): void {
    const { data, policies } = this.settings;
    if (!`${data}\n${policies}`.includes(name)) byId('data').value = `${data}\n${name}`.trim();
    this.#showFiles({ ...this.#files, [name]: toBase64(bytes) });
    this.#unmark('data');
    this.#onChange();
  }

  /** Says under a field what is wrong with it. */
  mark(field: Field, message: string): void {
    const input = byId(field);
    input.setAttribute('aria-invalid', 'true');
    input.setAttribute('aria-describedby', `${field}-problem`);
    input.parentElement?.after(element('p', message, { id: `${field}-problem`, class: 'field-problem' }));
    input.focus();
    byId(`${field}-problem`).scrollIntoView({ block: 'nearest' });
  }

  clearMarks(): void {
    for (const name of FIELD_NAMES) this.#unmark(name);
  }

  #unmark(field: Field): void {
    for (const attribute of ['aria-invalid', 'aria-describedby']) byId(field).removeAttribute(attribute);
    document.getElementById(`${field}-problem`)?.remove();
  }

  #showFiles(files: Work['files']): void {
    this.#files = files;
    const buttons = Object.keys(files).map((name) => {
      const button = element('button', `${name} ×`, {
        type: 'button',
        class: 'quiet',
        'aria-label': `Remove ${name}`,
      });
      button.addEventListener('click', () => this.#removeFile(name));
      return button;
    });
    byId('files').replaceChildren(...buttons);
  }

  #removeFile(name: string): void {
    const names = (line: string): boolean =>
      [line, line.slice(line.indexOf('=') + 1)].some((part) => `${part.trim()}:`.startsWith(`${name}:`));
    byId('data').value = this.settings.data
      .split('\n')
      .filter((line) => !names(line))
      .join('\n');
    this.#showFiles(Object.fromEntries(Object.entries(this.#files).filter(([other]) => other !== name)));
    this.#onChange();
  }
}
