import { formatCount } from '@samedice/base';
import type { GpuProbe } from '@samedice/gpu';
import type { Result } from '@samedice/sim';
import { Board } from './board.ts';
import { byId, element } from './dom.ts';
import type { Editor } from './editor.ts';
import type { Form } from './form.ts';
import type { Device, Job, Message, Problem } from './messages.ts';
import { Runner } from './runner.ts';
import { FIELDS, textOf, type Work } from './work.ts';

/** Starts and stops runs, and shows how they stand. */
export class Runs {
  readonly #board: Board = new Board();
  readonly #runner: Runner = new Runner((message) => this.#receive(message));
  readonly #editor: Editor;
  readonly #form: Form;
  #running: Job | undefined;
  #hasGpu: boolean = false;
  /** Where this draft last ran, if it has. */
  lastDevice: Device | undefined;

  constructor(editor: Editor, form: Form) {
    [this.#editor, this.#form] = [editor, form];
  }

  get results(): Result[] {
    return this.#board.results;
  }

  start(work: Work, device: Device): void {
    if (this.#running) this.#runner.cancel();
    const job: Job = { ...work, sampling: byId('crn').checked ? 'crn' : 'independent', device };
    this.lastDevice = device;
    this.#board.begin(job);
    this.#clearProblems();
    this.compareWith(work);
    this.#setStatus(job, 'Starting…');
    byId('progress').removeAttribute('value');
    this.#runner.run(job);
  }

  cancel(): void {
    this.#runner.cancel();
    this.#setStatus(undefined, 'Cancelled.');
  }

  /** For another draft, of which nothing here is true. */
  clear(): void {
    if (this.#running) this.#runner.cancel();
    this.lastDevice = undefined;
    this.#board.clear();
    this.#clearProblems();
    this.#setStatus(undefined, '');
    this.#markOld(false);
  }

  /** Marks the results as old unless they are of this work. */
  compareWith(work: Work): void {
    const { subject } = this.#board;
    this.#markOld(subject !== undefined && subject !== textOf(work));
  }

  #markOld(isOld: boolean): void {
    byId('old').hidden = !isOld;
    byId('results').classList.toggle('old', isOld);
  }

  #clearProblems(): void {
    this.#editor.clearMarks();
    this.#form.clearMarks();
    byId('problems').replaceChildren();
  }

  #setStatus(job: Job | undefined, text: string): void {
    this.#running = job;
    byId('status').textContent = text;
    byId('run-cpu').disabled = job !== undefined;
    byId('run-gpu').disabled = job !== undefined || !this.#hasGpu;
    byId('cancel').disabled = job === undefined;
    byId<HTMLProgressElement>('progress').value = 0;
  }

  #showAdapter({ adapter }: GpuProbe): void {
    this.#hasGpu = adapter !== undefined;
    this.#board.isSoftware = adapter?.software ?? false;
    byId('run-gpu').disabled = this.#running !== undefined || !this.#hasGpu;
    const software =
      ', a software adapter. It runs on the CPU, slowly: expect equal digests, but no speed-up';
    byId('adapter').textContent = adapter
      ? `WebGPU: ${adapter.name}${adapter.software ? software : ''}.`
      : 'This browser offers no WebGPU adapter, so only the CPU can be used. For the GPU, open the page in a ' +
        'browser with WebGPU turned on, at localhost or over HTTPS.';
  }

  #showProblem(problem: Problem, severity: 'warning' | 'error', kind: string = severity): void {
    const { line, field, message } = problem;
    const place = field ? `${FIELDS[field]}: ` : line === undefined ? '' : `Line ${line}: `;
    byId('problems').append(element('pre', place + message, { class: kind }));
    if (field) this.#form.mark(field, message);
    // After an edit, the line may be another.
    else if (this.#editor.text === this.#running?.source) this.#editor.show(problem, severity);
  }

  #receive(message: Message): void {
    const stall = document.querySelector('#problems .stalled');
    if (message.kind !== 'ready' && message.kind !== 'notice' && stall) {
      stall.remove();
      this.#editor.clearMarks();
    }
    if (message.kind === 'ready') this.#showAdapter(message.gpu);
    else if (message.kind === 'notice') this.#showProblem(message.problem, 'warning');
    else if (message.kind === 'stalled') this.#showProblem(message.problem, 'warning', 'stalled');
    else if (message.kind === 'failed') {
      this.#showProblem(message.problem, 'error');
      this.#setStatus(undefined, 'Failed.');
    } else if (message.kind === 'progress') {
      const [done, total] = [message.result.replications, message.result.experiment.replications];
      byId<HTMLProgressElement>('progress').value = done / total;
      byId('status').textContent = `${formatCount(done)} of ${formatCount(total)} replications`;
      this.#board.update(message.result);
    } else if (message.kind === 'done') {
      this.#board.finish({ ...message, job: this.#running as Job });
      const { replications } = message.result;
      this.#setStatus(
        undefined,
        `Done: ${formatCount(replications)} replication${replications === 1 ? '' : 's'}.`,
      );
    }
  }
}
