// Checks the program and the query as they are typed, on an engine of its own. It runs nothing.
import type { EngineClient } from '../engine/client';
import type { EngineEvent, Message } from '../engine/protocol';
import { loadRequest } from '../engine/requests';
import { isRunnable, isTermFile, type Work } from '../work/format';

const MILLISECONDS_AFTER_TYPING = 250;
const MEMORY = 64 << 20;

export class Checker {
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the changes, so that what was found in an older text is dropped. */
  #edition = 0;

  constructor(
    private readonly engine: EngineClient,
    private readonly show: (messages: Message[]) => void,
  ) {}

  /** `shown` is checked too, since the main file need not take it in. */
  schedule(work: Work, shown: string): void {
    const edition = ++this.#edition;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#check(work, shown, edition), MILLISECONDS_AFTER_TYPING);
  }

  async #check(work: Work, shown: string, edition: number): Promise<void> {
    const found = new Map<string, Message>();
    const gather = (events: EngineEvent[]) => {
      for (const event of events) if (event.type === 'message') found.set(`${event.place} ${event.text}`, event);
    };
    for (const main of new Set([work.main, isRunnable(shown) ? shown : work.main])) {
      const load = loadRequest({ ...work, main }, { allWarnings: true, maxMemory: MEMORY });
      const goal = main === work.main ? work.query.trimEnd() : '';
      const isLoaded = (await this.engine.perform(load, gather)) === 'done';
      if (isLoaded && edition === this.#edition && (goal !== '' || isTermFile(main)))
        await this.engine.perform({ command: 'check', goal }, gather);
      if (edition !== this.#edition) return;
    }
    this.show([...found.values()]);
  }
}
