// Run, Compare, Growth and Study: asks the engine, and says how it ended.
import type { EngineClient } from '../engine/client';
import type { EngineEvent, Request } from '../engine/protocol';
import { goalRequest, loadRequest, studyRequest, varyRequest } from '../engine/requests';
import { isTermFile, type Work } from '../work/format';
import type { ResultsPane } from './results-pane';

export type Action = 'run' | 'compare' | 'vary';

const TITLES = { run: 'Run', compare: 'Strategies side by side', vary: 'How it grows' };

const counted = (count: number, noun: string) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

interface Job {
  subject: 'query' | 'terms' | 'report';
  /** Answers or normal forms, so far. */
  results: number;
}

export class Runner {
  #job: Job | undefined;

  constructor(
    private readonly engine: EngineClient,
    private readonly pane: ResultsPane,
  ) {}

  /** These two take the place of whatever is running. */
  async start(action: Action, work: Work): Promise<void> {
    this.#job = { subject: action !== 'run' ? 'report' : isTermFile(work.main) ? 'terms' : 'query', results: 0 };
    this.pane.begin(TITLES[action], `about-${action}`);
    if (action === 'run') this.pane.offerTranscript();
    await this.#perform(this.#job, [loadRequest(work), action === 'vary' ? varyRequest(work) : goalRequest(action, work)]);
  }

  async startStudy(workloads: string[]): Promise<void> {
    this.#job = { subject: 'report', results: 0 };
    this.pane.begin('The study');
    await this.#perform(this.#job, [studyRequest(workloads)]);
  }

  async findMore(mostAnswers?: number): Promise<void> {
    if (this.#job !== undefined) await this.#perform(this.#job, [{ command: 'more', mostAnswers }]);
  }

  stop(): void {
    if (this.engine.isBusy) this.engine.restart();
  }

  clear(): void {
    this.#job = undefined;
    this.stop();
    this.pane.begin('Results', 'about-nothing');
    this.pane.setState('idle', '');
  }

  async #perform(job: Job, requests: Request[]): Promise<void> {
    const earlier = job.results;
    const seen = new Set<EngineEvent['type']>();
    const listen = (events: EngineEvent[]) => {
      for (const { type } of events) {
        seen.add(type);
        if (type === 'answer' || type === 'normalForm') job.results++;
      }
      this.pane.show(events);
    };
    this.pane.setState('running', 'Running');
    let ending = 'done';
    for (const request of requests) {
      if (ending === 'done' && job === this.#job) ending = await this.engine.perform(request, listen);
    }
    if (job !== this.#job) return;
    // A run that met the limit on memory leaves the engine that large.
    if (seen.has('limit')) this.engine.restart();

    const found = counted(job.results, job.subject === 'terms' ? 'normal form' : 'answer');
    const after = job.results > 0 ? ` after ${found}` : '';
    if (ending === 'stopped') return this.pane.setState('idle', `Stopped${after}`);
    if (ending !== 'done') return this.pane.setState('idle', job.subject === 'terms' && job.results > 0 ? `${found}, and an error` : `Error${after}`);
    if (seen.has('halted')) return this.pane.setState('idle', `Halted${after}`);
    if (seen.has('paused')) return this.pane.setState('paused', `${found} so far`);
    if (job.subject === 'query' && job.results === earlier) this.pane.sayNo(earlier === 0 ? 'no' : 'no more answers');
    this.pane.setState('idle', job.subject === 'report' ? 'Done' : found);
  }
}
