// Puts the parts of the page together.
import { licences } from 'built:parts';

import { ask, byId, notify, onClick, reasonOf } from './dom';
import { Checker } from './editing/checker';
import { setUpFileCommands } from './editing/file-commands';
import { showProblems } from './editing/problems';
import { ProgramEditor } from './editing/program-editor';
import { setUpProgramMenu } from './editing/program-menu';
import { QueryEditor } from './editing/query-editor';
import { SettingsForm } from './editing/settings-form';
import { followLink, setUpSharing } from './editing/sharing';
import { askForWorkloads, offerWorkloads } from './editing/study-dialog';
import { EngineClient } from './engine/client';
import { parsePlace, QUERY_FILE } from './engine/protocol';
import { WARM_UP } from './engine/requests';
import { unpack } from './packing';
import { ResultsPane } from './results/results-pane';
import { type Action, Runner } from './results/runner';
import { Desk } from './work/desk';
import { FIRST_EXAMPLE } from './work/examples';
import { lastWork, unreadableEntries } from './work/storage';

const compiled = unpack(byId('engine', HTMLScriptElement).text).then((bytes) => WebAssembly.compile(bytes));

const earlier = lastWork();
const firstExample = FIRST_EXAMPLE.work();
const hasLink = location.hash !== '';
const desk = new Desk(earlier ?? { work: firstExample });
const program = new ProgramEditor(desk);
const query = new QueryEditor(desk, (action) => void act(action));
const settings = new SettingsForm(desk);
const pane = new ResultsPane(linkTo);
const ready = startEngines();

/** Gives nothing for a place that the editors lack, such as one in the library. */
function linkTo(text: string): (() => void) | undefined {
  const place = parsePlace(text);
  if (place?.file === QUERY_FILE) return () => query.goTo(place);
  return place && desk.work.files.some(({ name }) => name === place.file) ? () => program.goTo(place) : undefined;
}

/** Gives nothing if the browser cannot run the engine. */
async function startEngines(): Promise<Runner | undefined> {
  try {
    const module = await compiled;
    const engine = new EngineClient(module);
    await engine.perform({ command: 'about' }, (events) => {
      for (const event of events) {
        if (event.type === 'message') notify(event.text);
        if (event.type !== 'about') continue;
        settings.offerStrategies(event.strategies);
        offerWorkloads(event.workloads);
        byId('version', HTMLElement).textContent = event.version;
      }
    });
    const runner = new Runner(engine, pane);
    desk.watch((change) => change === 'replaced' && runner.clear());
    void startChecking(new EngineClient(module));
    document.body.dataset.ready = '';
    performance.mark('ready');
    return runner;
  } catch (error) {
    notify(`This browser cannot run lamprey, which needs WebAssembly with exceptions: ${reasonOf(error)}`);
    return undefined;
  }
}

/** Both engines run one compiled module, so the other gains by the warm-up too. */
async function startChecking(engine: EngineClient): Promise<void> {
  for (const request of WARM_UP) await engine.perform(request, () => undefined);
  const checker = new Checker(engine, (messages) => {
    program.mark(messages);
    query.mark(messages);
    showProblems(messages, (place) => linkTo(place)?.());
  });
  const check = () => checker.schedule(desk.work, program.shown.name);
  program.onShow = check;
  desk.watch(check);
}

async function act(action: Action): Promise<void> {
  if (!settings.confirmFields()) return;
  const finished = (await ready)?.start(action, desk.work);
  pane.reveal();
  await finished;
}

setUpProgramMenu(desk);
setUpFileCommands(desk, program);
setUpSharing(desk);
for (const action of ['run', 'compare'] as const) onClick(action, () => act(action));
onClick('study', async () => {
  const runner = await ready;
  const workloads = runner && (await askForWorkloads());
  if (workloads === undefined) return;
  void runner?.startStudy(workloads);
  pane.reveal();
});
onClick('growth', async () => (await settings.askForSizes()) && act('vary'));
onClick('next', async () => (await ready)?.findMore(1));
onClick('rest', async () => (await ready)?.findMore());
onClick('stop', async () => (await ready)?.stop());
onClick('dismiss', () => notify(''));
onClick('help', () => {
  byId('licences', HTMLElement).textContent = licences;
  return ask('help-dialog');
});
addEventListener('keydown', (event) => {
  if (event.defaultPrevented || document.querySelector('dialog[open]') !== null) return;
  if (event.key === 'Escape') void ready.then((runner) => runner?.stop());
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void act(event.shiftKey ? 'compare' : 'run');
});

if (unreadableEntries() > 0)
  notify('Some saved work is damaged, or was made by a newer version of this page. It is left as it is.');
void followLink(desk);
// The first example is the page's own, so it may run unasked.
void ready.then((runner) => {
  if (!hasLink && desk.work === firstExample && desk.id === undefined) void runner?.start('compare', firstExample);
});
