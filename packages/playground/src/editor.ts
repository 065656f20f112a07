import { isolateHistory } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { Problem } from './messages.ts';
import { readSource, type SourceError } from './read-source.ts';

const CHECK_AFTER_MS = 600;

/** CodeMirror, with syntax errors marked as one types. */
export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** Of the drafts that are not open, each with its own history of edits. */
  readonly #states: Map<string, EditorState> = new Map();
  #name: string = '';
  #marks: Diagnostic[] = [];
  #check: ReturnType<typeof setTimeout> | undefined;

  constructor(parent: HTMLElement, hooks: { onChange(): void; onRun(): void }) {
    const run = (): boolean => {
      hooks.onRun();
      return true;
    };
    this.#extensions = [
      keymap.of([{ key: 'Mod-Enter', run }]),
      basicSetup,
      javascript({ typescript: true }),
      lintGutter(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Model source' }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        this.#marks = [];
        clearTimeout(this.#check);
        this.#check = setTimeout(() => this.#checkSyntax(), CHECK_AFTER_MS);
        hooks.onChange();
      }),
    ];
    this.#view = new EditorView({ parent });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Shows a draft. If its text has changed since it was last shown, Ctrl-Z undoes that. */
  open(name: string, text: string): void {
    clearTimeout(this.#check);
    this.#states.set(this.#name, this.#view.state);
    this.#name = name;
    const state = this.#states.get(name) ?? EditorState.create({ doc: text, extensions: this.#extensions });
    const changes = { from: 0, to: state.doc.length, insert: text };
    const isSame = state.doc.eq(state.toText(text));
    this.#view.setState(
      isSame ? state : state.update({ changes, annotations: isolateHistory.of('full') }).state,
    );
    this.clearMarks();
  }

  /** The open draft has a new name, and keeps its history. */
  rename(name: string): void {
    this.#states.delete(this.#name);
    this.#name = name;
  }

  /** Marks a run's problem, if it has a line, and scrolls to it. */
  show(problem: Problem, severity: Diagnostic['severity']): void {
    if (problem.line === undefined) return;
    clearTimeout(this.#check);
    const diagnostic = this.#diagnostic(problem, severity);
    this.#marks = severity === 'error' ? [diagnostic] : [...this.#marks, diagnostic];
    this.#view.dispatch(setDiagnostics(this.#view.state, this.#marks), {
      effects: EditorView.scrollIntoView(diagnostic.from),
    });
  }

  clearMarks(): void {
    this.#marks = [];
    this.#view.dispatch(setDiagnostics(this.#view.state, []));
  }

  #diagnostic({ message, line = 1 }: Problem, severity: Diagnostic['severity']): Diagnostic {
    const { doc } = this.#view.state;
    const { text, to } = doc.line(Math.min(line, doc.lines));
    return { from: to - text.trimStart().length, to, severity, message };
  }

  #checkSyntax(): void {
    try {
      readSource(this.text);
      this.clearMarks();
    } catch (error) {
      this.#view.dispatch(
        setDiagnostics(this.#view.state, [this.#diagnostic(error as SourceError, 'error')]),
      );
    }
  }
}
