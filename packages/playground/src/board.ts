import {
  comparisonSection,
  gainPanel,
  otherWarnings,
  outcomeSections,
  sideBySide,
  studyOf,
  warningNotes,
} from '@samedice/report';
import type { Result } from '@samedice/sim';
import { byId, element } from './dom.ts';
import type { Job } from './messages.ts';
import { type Finished, timings } from './timings.ts';
import { textOf } from './work.ts';

type Sampling = Job['sampling'];

const SAMPLINGS: readonly Sampling[] = ['crn', 'independent'];

function resultsOf(runs: readonly Finished[]): Result[] {
  return SAMPLINGS.flatMap((sampling) => runs.find(({ job }) => job.sampling === sampling)?.result ?? []);
}

function fill(id: string, parts: readonly (Element | undefined)[]): void {
  byId(id).replaceChildren(...parts.filter((part) => part !== undefined));
}

/** The results on the page. A finished one stays until another has finished. */
export class Board {
  /** Of one model and its settings: the latest of each sampling on each device. */
  #finished: Finished[] = [];
  /** Of the latest job's model and settings, while running or after being stopped. */
  readonly #partial: Map<Sampling, Result> = new Map();
  #subject: string | undefined;
  #sampling: Sampling = 'crn';
  #isDrawing: boolean = false;
  /** Whether the WebGPU adapter runs on the CPU. */
  isSoftware: boolean = false;

  /** The model and settings of the latest job, as text. */
  get subject(): string | undefined {
    return this.#subject;
  }

  /** The finished results, that of the latest sampling first. */
  get results(): Result[] {
    const results = resultsOf(this.#finished);
    return this.#sampling === 'crn' ? results : results.reverse();
  }

  clear(): void {
    [this.#finished, this.#subject] = [[], undefined];
    this.#partial.clear();
    this.#draw();
  }

  begin(job: Job): void {
    if (textOf(job) !== this.#subject) this.#partial.clear();
    [this.#subject, this.#sampling] = [textOf(job), job.sampling];
    this.#draw();
  }

  update(result: Result): void {
    this.#partial.set(this.#sampling, { ...result, partial: true });
    if (this.#isDrawing) return;
    // At most once a frame, however fast results come.
    this.#isDrawing = true;
    requestAnimationFrame(() => {
      if (this.#isDrawing) this.#drawCharts();
    });
  }

  finish(run: Finished): void {
    const placeOf = ({ job }: Finished): string => `${job.sampling} ${job.device}`;
    const others = this.#current().filter((other) => placeOf(other) !== placeOf(run));
    this.#finished = [...others, run].sort((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1));
    this.#partial.delete(run.job.sampling);
    this.#draw();
  }

  #current(): Finished[] {
    return this.#finished.filter(({ job }) => textOf(job) === this.#subject);
  }

  #drawCharts(): void {
    this.#isDrawing = false;
    const current = this.#current();
    const results = SAMPLINGS.flatMap(
      (sampling) =>
        current.find(({ job }) => job.sampling === sampling)?.result ?? this.#partial.get(sampling) ?? [],
    );
    fill('charts', sideBySide(document, results.map(studyOf)));
  }

  #draw(): void {
    this.#drawCharts();
    const current = this.#current();
    const studies = resultsOf(current).map(studyOf);
    const [study] = studies;
    fill('runs', timings(current, this.#sampling, this.isSoftware));
    fill('gain', study ? gainPanel(document, studies) : []);
    fill(
      'details',
      study
        ? [
            comparisonSection(document, study),
            ...outcomeSections(document, study),
            ...warningNotes(document, otherWarnings(study)),
          ]
        : [],
    );
    const earlier = current.length > 0 ? [] : resultsOf(this.#finished);
    fill(
      'earlier',
      earlier.length > 0
        ? [
            element('h2', 'An earlier result, of another model or other settings'),
            element('div', sideBySide(document, earlier.map(studyOf)), { class: 'columns' }),
          ]
        : [],
    );
    for (const id of ['save-result', 'save-report']) byId(id).disabled = this.#finished.length === 0;
  }
}
