import { Secrets } from '../core/pact/secrets';
import { ResponseJudge } from '../engine/responses/response-judge';
import { codedError, HandfastError, invalidOption } from '../support/errors';
import { loadPacts, type LoadedPacts } from './load-pacts';
import { instancesOf, type Settings } from './options';
import { isFiltered, plan, type Entry, type Job, type Verdict } from './plan';
import { producersFor } from './provider/producers';
import { Provider } from './provider/provider';
import { Sender } from './provider/send';
import { checkStates, stateDriverFor } from './provider/states';
import { runUserCode } from './provider/user-code';
import { attempt } from './replay/attempt';
import type { Lane } from './replay/in-states';
import type { InteractionResult, VerificationReport } from './report';
import { resultOf, toReportedError, type RerunCommand } from './results/interaction-result';
import { publishResults } from './results/publish';

/** How many responses may wait for the engine. They are held in memory until it has judged them. */
const MAX_UNJUDGED = 48;

/** One verification, from loading the pacts to publishing the results. `finish` must always be called. */
export class Session {
  entries: Entry[] = [];
  private loaded: LoadedPacts | undefined;
  private engine: ResponseJudge | undefined;
  private readonly lanes: Lane[] = [];
  private readonly secrets = new Secrets();
  /** What stops the run as a whole. */
  private readonly errors: unknown[] = [];
  private hasBegun = false;

  constructor(
    private readonly settings: Settings,
    private readonly rerunCommand: RerunCommand,
  ) {
    const { headers = {}, broker = {}, tls = {} } = settings;
    for (const secret of [...Object.values(headers), broker.token, broker.password, tls.passphrase])
      this.secrets.add(secret ?? '');
  }

  get isStopped(): boolean {
    return this.errors.length > 0 || this.settings.signal?.aborted === true;
  }

  /** Finds all that can be found wrong before any request. A failure here stops the run, and `finish` reports it. */
  async open(): Promise<void> {
    const { settings } = this;
    try {
      this.engine = new ResponseJudge({ timeoutMs: settings.engineTimeout, memoryMb: settings.engineMemory });
      this.loaded = await loadPacts(settings);
      const homeless = this.loaded.pacts.find(({ publishResult }) => publishResult === undefined);
      if (settings.publishResults && homeless) {
        throw invalidOption(
          `A result for ${homeless.source} cannot be published, because that pact did not come from a broker.`,
        );
      }
      this.entries = plan(this.loaded.pacts, settings.filter);
      if (this.entries.length === 0) return;

      const sender = new Sender(settings.tls);
      const instances = await Promise.all(
        instancesOf(settings).map(async (options) => ({
          options,
          hasHttp: (options.app ?? options.providerBaseUrl) !== undefined,
          states: stateDriverFor(options, sender, settings),
          producers: await producersFor(options, sender, settings),
        })),
      );
      for (const { hasHttp, states, producers } of instances) {
        // What cannot be replayed at all has an error of its own, and its states must not stop the rest.
        const replayable = this.entries.filter(({ interaction: { kind, description } }) =>
          kind === 'message' ? producers.refusalOf(description) === undefined : hasHttp,
        );
        if (states) checkStates(replayable, states);
      }
      this.hasBegun = true;
      await this.runHook('beforeAll');
      for (const { options, hasHttp, ...lane } of instances)
        this.lanes.push({ ...lane, provider: hasHttp ? await Provider.start(options, sender, settings) : undefined });
      await Promise.all(
        this.lanes.map(async ({ provider, producers }) => {
          await provider?.waitUntilReady();
          await producers.waitUntilReady();
        }),
      );
    } catch (error) {
      this.errors.push(error);
    }
  }

  /** Replays these on all lanes. The engine judges one response while the provider answers the next. */
  async run(entries: readonly Entry[]): Promise<void> {
    const { settings, engine, secrets } = this;
    if (engine === undefined) return;
    const jobs = [...new Set(entries.flatMap(({ job }) => (job && !job.verdict ? job : [])))];
    const next = jobs.values();
    let done = 0;
    const record = async (job: Job, verdict: Promise<Verdict | undefined>): Promise<void> => {
      job.verdict = await verdict;
      done += 1;
      settings.onProgress?.({ done, total: jobs.length });
    };
    const work = async (lane: Lane): Promise<void> => {
      const unjudged: Promise<unknown>[] = [];
      for (const job of next) {
        if (this.isStopped) break;
        const { verdict, stoppers } = await attempt(job.interaction, lane, { settings, engine, secrets });
        this.errors.push(...stoppers);
        unjudged.push(record(job, verdict).catch((error: unknown) => this.errors.push(error)));
        if (unjudged.length > MAX_UNJUDGED) await unjudged.shift();
      }
      await Promise.all(unjudged);
    };
    await Promise.all(this.lanes.map(work));
  }

  resultOf(entry: Entry): InteractionResult {
    return resultOf(entry, this.secrets, this.rerunCommand);
  }

  /** The run's errors so far, as they may be shown. */
  reportedErrors(): VerificationReport['errors'] {
    const { signal } = this.settings;
    const interruption =
      signal?.reason instanceof HandfastError ? signal.reason : codedError('interrupted', 'The run was interrupted.');
    return [...this.errors, ...(signal?.aborted ? [interruption] : [])]
      .map(toReportedError)
      .map(({ code, message }) => ({ code, message: this.secrets.hideIn(message) }));
  }

  async finish(): Promise<VerificationReport> {
    const { settings, loaded } = this;
    await Promise.all([this.engine?.close(), ...this.lanes.map(async ({ provider }) => provider?.stop())]);
    if (this.hasBegun) await this.runHook('afterAll').catch((error: unknown) => this.errors.push(error));

    const byPact = (loaded?.pacts ?? []).map((pact) => ({
      pact,
      results: this.entries.filter(({ from }) => from === pact).map((entry) => this.resultOf(entry)),
    }));
    const interactions = byPact.flatMap(({ results }) => results);
    const isPartial = isFiltered(settings.filter) || interactions.some(({ status }) => status === 'skipped');
    const published =
      settings.publishResults && this.entries.length > 0
        ? await publishResults(byPact, settings, !isPartial && !this.isStopped)
        : undefined;
    await loaded?.close();

    const errors = [
      ...this.reportedErrors(),
      ...(published?.errors ?? []).map((error) => ({ ...error, message: this.secrets.hideIn(error.message) })),
    ];
    return {
      success: errors.length === 0 && interactions.every(({ status }) => status !== 'failed' && status !== 'error'),
      provider: loaded?.provider ?? settings.provider,
      interactions,
      errors,
      notices: [
        ...(loaded?.notices ?? []),
        ...(settings.ignoreStates && this.entries.some(({ interaction }) => interaction.states.length > 0)
          ? ['Provider states were not set up, as asked.']
          : []),
        ...(isFiltered(settings.filter) && interactions.length > 0
          ? ['A filter is in effect, so this run does not speak for the whole provider.']
          : []),
        ...(published?.notices ?? []),
      ].map((notice) => this.secrets.hideIn(notice)),
    };
  }

  private async runHook(name: 'beforeAll' | 'afterAll'): Promise<void> {
    const hook = this.settings[name];
    if (hook) await runUserCode(`The ${name} hook`, 'hook-failed', this.settings.stateTimeout, hook);
  }
}
