// The text editor, and the compiler's marks in it.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { cpp } from "@codemirror/lang-cpp";
import * as language from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";

export class Editor {
	/** @param {HTMLElement} parent @param {{onEdit: () => void, onRun: () => void}} handlers */
	constructor(parent, { onEdit, onRun }) {
		this.view = new EditorView({ parent });
		this.extensions = [
			lintGutter(),
			lineNumbers(),
			history(),
			drawSelection(),
			EditorView.lineWrapping,
			cpp(),
			language.syntaxHighlighting(language.defaultHighlightStyle),
			language.bracketMatching(),
			language.indentOnInput(),
			language.indentUnit.of("\t"),
			keymap.of([
				{ key: "Mod-Enter", run: () => (onRun(), true) },
				indentWithTab,
				...defaultKeymap,
				...historyKeymap,
				...searchKeymap,
			]),
			EditorView.contentAttributes.of({ "aria-label": "The program" }),
			EditorView.updateListener.of((update) => update.docChanged && onEdit()),
		];
	}

	get text() {
		return this.view.state.doc.toString();
	}

	/** Undo does not go back past this. @param {string} text */
	open(text) {
		this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
	}

	/** @param {number} number */
	line(number) {
		const { doc } = this.view.state;
		return doc.line(Math.min(Math.max(number, 1), doc.lines));
	}

	/** @param {import("../compiler/tcc.js").Message[]} messages */
	mark(messages) {
		const marks = messages
			.filter(({ line }) => line > 0)
			.map(({ line, severity, text }) => {
				const { from, to, text: code } = this.line(line);
				return { from: from + Math.max(0, code.search(/\S/)), to, severity, message: text };
			});
		this.view.dispatch(setDiagnostics(this.view.state, marks));
	}

	/** @param {number} line */
	goTo(line) {
		const anchor = this.line(line).to;
		const effects = EditorView.scrollIntoView(anchor, { y: "center" });
		this.view.dispatch({ selection: { anchor }, effects });
		this.view.focus();
	}
}
