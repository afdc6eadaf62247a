// Adding, renaming, removing, opening and saving files.
import { ask, byId, download, notify, onClick, reasonOf } from '../dom';
import { readFile } from '../work/decoding';
import type { Desk } from '../work/desk';
import { faultOfName, isRunnable, MOST_FILES, newWork, type SourceFile, type Work } from '../work/format';
import { suggestionsIn } from '../work/suggestions';
import type { ProgramEditor } from './program-editor';

/** `file` is the one to rename or remove; without it, a new one is named. */
async function askForName(work: Work, file?: SourceFile): Promise<{ answer: string; name: string }> {
  const field = byId('file-name', HTMLInputElement);
  field.value = file?.name ?? '';
  field.oninput = () => {
    const name = field.value.trim();
    const isTaken = work.files.some((other) => other !== file && other.name === name);
    field.setCustomValidity(isTaken ? 'another file has that name' : faultOfName(name));
  };
  field.setCustomValidity('');
  byId('file-title', HTMLElement).textContent = file === undefined ? 'Add a file' : 'Rename this file';
  byId('file-remove', HTMLElement).hidden = file === undefined || work.files.length === 1;
  return { answer: await ask('file-dialog'), name: field.value.trim() };
}

function firstLineOf(name: string): string {
  const [, stem, extension] = /^(\w+)\.(mod|sig)$/.exec(name) ?? [];
  return stem === undefined ? '' : `${extension === 'mod' ? 'module' : 'sig'} ${stem}.\n\n`;
}

/** A program that no other of the files names. */
function likelyMain(files: SourceFile[]): SourceFile | undefined {
  const programs = files.filter(({ name }) => isRunnable(name));
  const takenIn = ({ text }: SourceFile) => text.match(/^\s*(?:accumulate|import)\b[^.]*/gm)?.join(' ').split(/\W+/) ?? [];
  const named = new Set(programs.flatMap(takenIn));
  return programs.find(({ name }) => !named.has(name.replace(/\.\w+$/, ''))) ?? programs[0];
}

async function readAll(chosen: File[]): Promise<SourceFile[]> {
  const files = new Map<string, SourceFile>();
  const remarks = [];
  for (const file of chosen) {
    try {
      if (faultOfName(file.name) !== '') throw new Error(faultOfName(file.name));
      const { text, caveat } = await readFile(file);
      files.set(file.name, { name: file.name, text });
      if (caveat !== '') remarks.push(`${file.name} ${caveat}.`);
    } catch (error) {
      remarks.push(`${file.name} was not opened: ${reasonOf(error)}.`);
    }
  }
  notify(remarks.join(' '));
  return [...files.values()];
}

export function setUpFileCommands(desk: Desk, editor: ProgramEditor): void {
  const hasRoomFor = (count: number) => {
    if (count > MOST_FILES) notify(`A program can have at most ${MOST_FILES} files here.`);
    return count <= MOST_FILES;
  };

  // Files join work that is the visitor's own, and take the place of an example that is not.
  async function open(chosen: File[]): Promise<void> {
    const opened = await readAll(chosen);
    const main = likelyMain(opened);
    const first = main ?? opened[0];
    if (first === undefined) return;
    const isFresh = main !== undefined && desk.id === undefined;
    const others = isFresh ? [] : desk.work.files.filter((file) => !opened.some(({ name }) => name === file.name));
    if (!hasRoomFor(others.length + opened.length)) return;
    // Work in which a file would be overwritten stays as it is, in the menu, and a copy goes on.
    if (others.length < desk.work.files.length) {
      const query = suggestionsIn(first.text)[0]?.query ?? 'main';
      if (!desk.replace({ work: isFresh ? newWork(opened, first.name, query) : structuredClone(desk.work) })) return;
    }
    desk.change('edited', (work) => {
      work.files = [...others, ...opened];
      work.main = main?.name ?? work.main;
    });
    editor.show(first.name);
  }

  onClick('add-file', async () => {
    if (!hasRoomFor(desk.work.files.length + 1)) return;
    const { answer, name } = await askForName(desk.work);
    if (answer !== 'ok') return;
    const text = firstLineOf(name);
    desk.change('edited', (work) => work.files.push({ name, text }));
    editor.goTo({ file: name, line: 3, column: 1 });
  });

  onClick('rename-file', async () => {
    const file = editor.shown;
    const { answer, name } = await askForName(desk.work, file);
    const isRemoved = answer === 'remove' && confirm(`Remove ${file.name}, with its text?`);
    if (!isRemoved && (answer !== 'ok' || name === file.name)) return;
    desk.change('edited', (work) => {
      work.files.splice(work.files.indexOf(file), 1, ...(isRemoved ? [] : [{ name, text: file.text }]));
      if (work.main === file.name) work.main = isRemoved ? ((likelyMain(work.files) ?? work.files[0])?.name ?? '') : name;
    });
    editor.show(name);
  });

  const picker = byId('picker', HTMLInputElement);
  onClick('open', () => picker.click());
  picker.addEventListener('change', () => {
    void open([...(picker.files ?? [])]);
    picker.value = '';
  });
  // Before the editor, which would paste a dropped file, and the browser, which would leave the page.
  addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  addEventListener(
    'drop',
    (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length === 0) return;
      event.preventDefault();
      event.stopPropagation();
      void open(files);
    },
    { capture: true },
  );
  onClick('save', () => download(editor.shown.name, editor.shown.text));
}
