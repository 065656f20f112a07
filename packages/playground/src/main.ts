import { methodOf } from '@samedice/decisions';
import { commandFor, reportPage, STYLE } from '@samedice/report';
import { byId, download, element } from './dom.ts';
import { Drafts, Shelf } from './drafts.ts';
import { Editor } from './editor.ts';
import { Form } from './form.ts';
import { NEW_MODEL, presets } from './presets.ts';
import { Runs } from './runs.ts';
import { isShared, linkTo, sharedWork } from './share.ts';
import { type Work, workOf } from './work.ts';

const LARGEST_FILE_MIB = 2;
const FROM_A_LINK = 'shared';

const picker = byId<HTMLSelectElement>('model');
const drafts = new Drafts(presets, new Shelf(() => localStorage), new Shelf(() => sessionStorage));
const editor = new Editor(byId('editor'), { onChange: noteEdit, onRun: () => runs.start(typed(), 'cpu') });
const form = new Form(noteEdit);
const runs: Runs = new Runs(editor, form);

function typed(): Work {
  return workOf(editor.text, form.settings, form.files);
}

function tell(...parts: readonly (string | Element)[]): void {
  byId('notice').replaceChildren(...parts);
}

function showDrafts(): void {
  const { stored, name } = drafts;
  const group = (label: string, names: readonly string[], mark: string): Element[] => {
    const options = names.map((value) =>
      element('option', value + (stored.includes(value) ? mark : ''), { value }),
    );
    return names.length > 0 ? [element('optgroup', options, { label })] : [];
  };
  const own = [...new Set([...stored, name])].filter((each) => !Object.hasOwn(presets, each));
  picker.replaceChildren(
    ...group('Examples', Object.keys(presets), ' (edited)'),
    ...group('Your models', own, ''),
  );
  picker.value = name;
  byId('reset').textContent = Object.hasOwn(presets, name) ? 'Discard edits' : 'Delete model';
  byId('reset').disabled = !drafts.canDiscard;
  byId('restore').hidden = !drafts.canRestore;
  byId('unsaved').hidden = !drafts.isUnsaved;
}

/** Does something to the drafts that may find another tab's version in the way. */
function withDrafts(act: () => void): void {
  const before = drafts.name;
  act();
  if (drafts.name !== before) {
    editor.rename(drafts.name);
    tell(`Another tab changed “${before}”, so this tab's version is now kept as “${drafts.name}”.`);
  }
  showDrafts();
}

function noteEdit(): void {
  // It holds the work as it was.
  if (document.getElementById('link')) tell();
  withDrafts(() => drafts.save(typed()));
  runs.compareWith(typed());
}

function show(work: Work): void {
  form.show(work);
  editor.open(drafts.name, work.source);
  runs.clear();
  showDrafts();
  const isForeign = drafts.name.startsWith(FROM_A_LINK);
  tell(
    isForeign
      ? 'This model came in a link. It is a program, and runs only when you press Run, so read it first.'
      : '',
  );
}

function openLink(): void {
  if (!isShared(location.hash)) return;
  const work = sharedWork(location.hash);
  // Otherwise a reload would open the link again, in place of what was made of it.
  history.replaceState(null, '', location.href.split('#')[0]);
  if (work) show(drafts.open(drafts.add(FROM_A_LINK, work)));
  else
    tell('This link is cut short, or is from a later release. Ask for it again, or for the model as a file.');
}

function share(): void {
  const whole = linkTo(location.href, typed());
  const link = whole ?? linkTo(location.href, { ...typed(), files: {} });
  if (link === undefined) {
    tell('This model is too long for a link. Download it, and send the file.');
    return;
  }
  const box = element('input', undefined, {
    id: 'link',
    readonly: '',
    value: link,
    'aria-label': 'Link',
  }) as HTMLInputElement;
  tell(
    `This link holds the model and its settings${whole ? '' : ', but its files are too large, so send those too'}:`,
    box,
  );
  box.select();
  navigator.clipboard?.writeText(link).then(
    () => box.after('It has been copied.'),
    () => {},
  );
}

async function take(files: readonly File[]): Promise<void> {
  for (const file of files) {
    const [, stem] = /^(.+)\.m?[jt]s$/i.exec(file.name) ?? [];
    if (file.size > LARGEST_FILE_MIB * 2 ** 20)
      tell(
        `“${file.name}” is larger than ${LARGEST_FILE_MIB} MiB, which is the limit here. Use the samedice command.`,
      );
    else if (/\.(json|html)$/i.test(file.name))
      tell(`“${file.name}” is no model, CSV file or workbook. To see a stored result, use samedice report.`);
    else if (stem) show(drafts.open(drafts.add(stem, workOf(await file.text()))));
    else form.addFile(file.name, new Uint8Array(await file.arrayBuffer()));
  }
}

function fileName(ending: string): string {
  return drafts.name.replace(/[^\p{L}\p{N}_-]+/gu, '-') + ending;
}

function saveReport(): void {
  const subjects = runs.results.map((result) => ({
    result,
    command: commandFor(methodOf(result), fileName('.ts'), result.experiment),
    remark: `This needs the model as it was run, saved as ${fileName('.ts')}.`,
  }));
  download(fileName('.html'), reportPage(document, subjects), 'text/html');
}

function discard({ detail }: MouseEvent): void {
  // The second click of two would discard whatever the first had opened.
  if (detail > 1) return;
  const { name } = drafts;
  show(drafts.discard());
  tell(
    `${Object.hasOwn(presets, name) ? `Your edits of “${name}” are` : `“${name}” is`} discarded. You can undo that until this tab is closed.`,
  );
}

function saveModel(): void {
  download(fileName('.ts'), editor.text, 'text/plain');
  const [result] = runs.results;
  const command = result && commandFor(methodOf(result), fileName('.ts'), result.experiment);
  tell(
    'The file has the model alone. ',
    ...(command
      ? ['The last run was: ', element('code', command)]
      : ['For a command with these settings, run it and download it again.']),
  );
}

const CLICKS: Readonly<Record<string, (event: MouseEvent) => void>> = {
  new: () => show(drafts.open(drafts.add('my model', NEW_MODEL))),
  reset: discard,
  restore: () => show(drafts.restore()),
  share,
  'save-model': saveModel,
  'save-result': () =>
    download(fileName('.json'), `${JSON.stringify(runs.results[0])}\n`, 'application/json'),
  'save-report': saveReport,
  choose: () => byId('chosen').click(),
  'run-cpu': () => runs.start(typed(), 'cpu'),
  'run-gpu': () => runs.start(typed(), 'gpu'),
  cancel: () => runs.cancel(),
};

document.head.prepend(element('style', STYLE));
for (const [id, act] of Object.entries(CLICKS)) byId(id).onclick = act;
picker.onchange = (): void => show(drafts.open(picker.value));
byId('sampling').onchange = (): void => runs.lastDevice && runs.start(typed(), runs.lastDevice);
byId('chosen').onchange = (): void => {
  void take([...(byId('chosen').files ?? [])]);
  byId('chosen').value = '';
};
for (const type of ['dragover', 'drop'] as const) {
  // Before the editor sees it, which would paste a file's text into the model.
  addEventListener(
    type,
    (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === 'drop') void take([...event.dataTransfer.files]);
    },
    { capture: true },
  );
}
addEventListener('storage', () => withDrafts(() => drafts.keepOwn()));
addEventListener('hashchange', openLink);
addEventListener('beforeunload', (event) => drafts.isUnsaved && event.preventDefault());
show(drafts.open());
openLink();
