import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import type { Diagnostic } from '../../src/index.js';
import type { Place } from '../protocol.js';
import { blankFile, type FileKind, type TextFile } from '../workspace.js';
import { button, byId, counted, download, fill, h } from './dom.js';
import { highlighting } from './syntax.js';

const HINTS: Record<FileKind, string> = {
  rules: "Rules in Jena's syntax, such as\n[(?a eg:parent ?b) -> (?b eg:child ?a)]",
  data: 'Turtle, N-Triples, TriG, RDF/XML or JSON-LD.\nType it, paste it, or drop files here.',
};
const MAX_LISTED_PROBLEMS = 50;

const markLine = StateEffect.define<number | undefined>();

/** The first line of the rule that a proof's chosen step uses. */
const markedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.find((candidate) => candidate.is(markLine));
    if (!effect) return docChanged ? Decoration.none : marks;
    if (effect.value === undefined) return Decoration.none;
    return Decoration.set(Decoration.line({ class: 'marked-line' }).range(effect.value));
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The files of one kind: a tab for each, an editor for the one in front, and a list of their problems. */
export class FileEditor {
  /** The names to offer while typing. */
  vocabulary: readonly string[] = [];
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private states = new Map<string, EditorState>();
  private current = '';
  private diagnostics: readonly Diagnostic[] = [];

  constructor(
    private readonly kind: FileKind,
    private readonly onChange: () => void,
  ) {
    this.extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      bracketMatching(),
      highlighting(kind),
      markedLine,
      placeholder(HINTS[kind]),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      // Tab is left alone, so that it moves on to the next control.
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': kind === 'rules' ? 'Rules' : 'Data' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.view = new EditorView({ parent: byId(`${kind}-editor`) });
    byId(`${kind}-save`).onclick = () =>
      download(this.current.replace(/.*\//, ''), new Blob([this.view.state.doc.toString()]));
  }

  get files(): TextFile[] {
    this.states.set(this.current, this.view.state);
    return Array.from(this.states, ([name, { doc }]) => ({ name, text: doc.toString() }));
  }

  set files(files: readonly TextFile[]) {
    const { extensions } = this;
    this.states = new Map(files.map(({ name, text }) => [name, EditorState.create({ doc: text, extensions })]));
    this.diagnostics = [];
    this.bringToFront(files[0].name);
  }

  has(file: string | undefined): file is string {
    return file !== undefined && this.states.has(file);
  }

  /** Shows those of the diagnostics that are about these files. */
  report(diagnostics: readonly Diagnostic[]): void {
    this.diagnostics = diagnostics.filter(({ file }) => this.has(file));
    this.render();
  }

  /** Puts the cursor at a place, if it is in one of these files. */
  goTo(place: Place): void {
    if (!this.has(place.file)) return;
    this.open(place.file);
    const anchor = offsetOf(this.view.state.doc, place);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    this.view.focus();
  }

  /** Tints a line of the file in front, and leaves the focus where it is. */
  mark(place: Place | undefined): void {
    const start = place?.file === this.current ? offsetOf(this.view.state.doc, { line: place.line }) : undefined;
    this.view.dispatch({ effects: markLine.of(start) });
  }

  open(name: string): void {
    if (name === this.current) return;
    this.states.set(this.current, this.view.state);
    this.bringToFront(name);
  }

  private bringToFront(name: string): void {
    this.current = name;
    this.view.setState(this.states.get(name)!);
    this.render();
  }

  private close(name: string): void {
    if (!confirm(`Close ${name}? Its text is not saved anywhere.`)) return;
    const others = this.files.filter((file) => file.name !== name);
    this.files = others.length > 0 ? others : [blankFile(this.kind)];
    this.view.focus();
    this.onChange();
  }

  private render(): void {
    const { state } = this.view;
    const inline = this.diagnostics
      .filter(({ file }) => file === this.current)
      .map((diagnostic) => {
        const from = offsetOf(state.doc, diagnostic);
        const end = state.doc.lineAt(from).to;
        const to = diagnostic.length === undefined ? end : Math.min(from + diagnostic.length, end);
        const message = [diagnostic.message, diagnostic.hint].filter(Boolean).join('\n');
        return { from, to, message, severity: diagnostic.severity, source: diagnostic.code };
      });
    this.view.dispatch(setDiagnostics(state, inline));
    fill(byId(`${this.kind}-files`), ...Array.from(this.states.keys(), (name) => this.fileTab(name)));
    const more = this.diagnostics.length - MAX_LISTED_PROBLEMS;
    fill(
      byId(`${this.kind}-problems`),
      ...this.diagnostics.slice(0, MAX_LISTED_PROBLEMS).map((diagnostic) => h('li', {}, this.problem(diagnostic))),
      more > 0 && h('li', 'problem', `and ${counted(more, 'more problem')}`),
    );
  }

  private fileTab(name: string): HTMLElement {
    const open = button('', () => this.goTo({ file: name }), name);
    open.ariaCurrent = String(name === this.current);
    const close = Object.assign(
      button('close', () => this.close(name), '×'),
      { ariaLabel: `Close ${name}` },
    );
    return h('span', 'file', open, this.states.size > 1 && close);
  }

  private problem(diagnostic: Diagnostic): HTMLElement {
    const { severity, file, line, message, hint } = diagnostic;
    const place = [this.states.size > 1 && file, line && `line ${line}`].filter(Boolean).join(', ');
    return button(
      `problem ${severity}`,
      () => this.goTo(diagnostic),
      h('b', {}, place ? `${severity}, ${place}` : severity),
      h('span', {}, message, hint && h('span', 'muted', ` — ${hint}`)),
    );
  }

  private complete(context: CompletionContext): CompletionResult | null {
    const word = context.matchBefore(/[?:\p{L}][\p{L}\p{N}_:-]*/u);
    if (!word || (word.text.length < 2 && !context.explicit)) return null;
    const line = context.state.doc.lineAt(word.from);
    const before = line.text.slice(0, word.from - line.from).replace(/<[^\s<>]*>|"[^"]*"|'[^']*'/g, '');
    if (/[#"'@]|\/\/|<\S*$/.test(before)) return null;
    const names = this.vocabulary.filter((name) => name !== word.text && (this.kind === 'rules' || name.includes(':')));
    // A name that is complete must not turn Enter into the choice of a longer one.
    if (this.vocabulary.includes(word.text) && !context.explicit) return null;
    return { from: word.from, options: names.map((label) => ({ label })) };
  }
}

/** The text may have changed since the place was found, so it is kept within bounds. */
function offsetOf(doc: Text, { line = 1, column = 1 }: Place): number {
  const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  return Math.min(from + column - 1, to);
}
