import { Secrets } from '../core/pact/secrets';
import { codedError, HandfastError, invalidOption } from '../support/errors';
import { groupBy } from '../support/lists';
import { loadPacts, type LoadedPacts } from './load-pacts';
import { instancesOf, type Settings } from './options';
import { absentConsumers, isFiltered, plan, type Entry } from './plan';
import { producersFor } from './provider/producers';
import { Provider } from './provider/provider';
import { Sender } from './provider/send';
import { checkStates, stateDriverFor } from './provider/states';
import { runUserCode } from './provider/user-code';
import { publishResults, registerVersion, type Published } from './publish-results';
import type { ProviderInstance } from './replay/in-states';
import { replayInteraction } from './replay/replay-interaction';
import type { InteractionResult, VerificationReport } from './report';
import { isSuccessful } from './report';
import { resultOf, toReportedError, type RerunCommand } from './report/interaction-result';
import { uncheckedNotices } from './report/lines';

const MAX_NOTICES = 50;

/** One verification, from loading the pacts to publishing the results. `finish` must always be called. */
export class Session {
  entries: Entry[] = [];
  private sender: Sender | undefined;
  private loaded: LoadedPacts | undefined;
  private readonly instances: ProviderInstance[] = [];
  private readonly secrets = new Secrets();
  /** Errors that stop the whole run. */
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

  /** Loads and checks the pacts, and starts the provider. An error here stops the run, and `finish` reports it. */
  async open(): Promise<void> {
    const { settings } = this;
    try {
      this.loaded = await loadPacts(settings);
      const unpublishable = this.loaded.pacts.find(({ publishResult }) => publishResult === undefined);
      if (settings.publishResults && unpublishable) {
        throw invalidOption(
          `A result for ${unpublishable.source} cannot be published, because that pact did not come from a broker.`,
        );
      }
      this.entries = plan(this.loaded.pacts, settings.filter, settings.skipsMissing);
      for (const name of absentConsumers(this.loaded.pacts, settings.filter))
        this.loaded.notices.push(`No pact is from the consumer "${name}", which was allowed.`);
      if (this.entries.length === 0) return;

      const sender = (this.sender = new Sender(settings.tls));
      const prepared = await Promise.all(
        instancesOf(settings).map(async (options) => ({
          options,
          hasHttp: (options.app ?? options.providerBaseUrl) !== undefined,
          states: stateDriverFor(options, sender, settings),
          producers: await producersFor(options, sender, settings),
        })),
      );
      for (const { hasHttp, states, producers } of prepared) {
        // What cannot be replayed at all has an error of its own, and its states must not stop the rest.
        const replayable = this.entries.filter(({ interaction: { kind, description } }) =>
          kind === 'message' ? producers.missingProducerError(description) === undefined : hasHttp,
        );
        if (states && !settings.ignoreMissingStates) checkStates(replayable, states);
      }
      this.hasBegun = true;
      await this.runHook('beforeAll');
      for (const { options, hasHttp, ...instance } of prepared)
        this.instances.push({
          ...instance,
          provider: hasHttp ? await Provider.start(options, sender, settings) : undefined,
        });
      await Promise.all(
        this.instances.map(async ({ provider, producers }) => {
          await provider?.waitUntilReady();
          await producers.waitUntilReady();
        }),
      );
    } catch (error) {
      this.errors.push(error);
    }
  }

  /** Replays these entries. Each instance takes the next one as soon as it is free. */
  async run(entries: readonly Entry[]): Promise<void> {
    const { settings, secrets } = this;
    const jobs = [...new Set(entries.flatMap(({ job }) => (job && !job.result ? job : [])))];
    const next = jobs.values();
    let done = 0;
    const work = async (instance: ProviderInstance): Promise<void> => {
      for (const job of next) {
        if (this.isStopped) break;
        const { result, fatalErrors } = await replayInteraction(job.interaction, instance, { settings, secrets });
        job.result = result;
        this.errors.push(...fatalErrors);
        settings.onProgress?.({ done: (done += 1), total: jobs.length });
      }
    };
    await Promise.all(
      this.instances.map((instance) => work(instance).catch((error: unknown) => this.errors.push(error))),
    );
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
    this.sender?.close();
    await Promise.all(this.instances.map(async ({ provider }) => provider?.stop()));
    if (this.hasBegun) await this.runHook('afterAll').catch((error: unknown) => this.errors.push(error));

    const entriesOf = groupBy(this.entries, ({ from }) => from);
    const byPact = (loaded?.pacts ?? []).map((pact) => ({
      pact,
      results: (entriesOf.get(pact) ?? []).map((entry) => this.resultOf(entry)),
    }));
    const interactions = byPact.flatMap(({ results }) => results);
    const isPartial = isFiltered(settings.filter) || interactions.some(({ status }) => status === 'skipped');
    let published: Published | undefined;
    if (settings.publishResults && this.entries.length > 0)
      published = await publishResults(byPact, settings, !isPartial && !this.isStopped);
    else if (settings.publishResults && loaded?.pacts.length === 0 && !this.isStopped)
      published = await registerVersion(loaded, settings);
    await loaded?.close();

    const errors = [
      ...this.reportedErrors(),
      ...(published?.errors ?? []).map((error) => ({ ...error, message: this.secrets.hideIn(error.message) })),
    ];
    return {
      success: isSuccessful(interactions, errors),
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
        ...this.replayNotices(),
        ...uncheckedNotices(interactions),
        ...(published?.notices ?? []),
      ].map((notice) => this.secrets.hideIn(notice)),
    };
  }

  private replayNotices(): string[] {
    const all = [...new Set(this.entries.flatMap(({ job }) => job?.result?.notices ?? []))];
    return all.length > MAX_NOTICES
      ? [...all.slice(0, MAX_NOTICES), `${all.length - MAX_NOTICES} more notices are not shown.`]
      : all;
  }

  private async runHook(name: 'beforeAll' | 'afterAll'): Promise<void> {
    const hook = this.settings[name];
    if (hook) await runUserCode(`The ${name} hook`, 'hook-failed', this.settings.stateTimeout, hook);
  }
}
