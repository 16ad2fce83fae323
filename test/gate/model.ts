import type { GateQuestion, VersionConditions } from '../../src/core/gate/question';

interface Version {
  application: string;
  number: string;
  tags: Set<string>;
  /** The content of its pact with each provider. */
  pacts: Map<string, string>;
  /** The providers that its recordings had, and those that it has dropped. */
  recorded: Set<string>;
  dropped: Set<string>;
  /** Whether its OpenAPI document, if it has one, fits the pacts. */
  documentFits?: boolean;
  passedOwnTests?: boolean;
}

/** The gate's rules over plain lists. It shares no code with the gate, and cares nothing for speed. */
export class Model {
  readonly applications = new Set<string>();
  readonly versions: Version[] = [];
  readonly live = new Map<string, { environment: string; version: Version }>();
  private readonly branches = new Map<string, Version[]>();
  private readonly mainBranches = new Map<string, string>();
  private readonly results = new Map<string, boolean>();

  find(application: string, number: string): Version | undefined {
    return this.versions.find((version) => version.application === application && version.number === number);
  }

  save(application: string, number: string, given?: string, tag?: string): Version {
    const version = this.find(application, number) ?? {
      application,
      number,
      tags: new Set(),
      pacts: new Map(),
      recorded: new Set(),
      dropped: new Set(),
    };
    this.applications.add(application);
    if (!this.versions.includes(version)) this.versions.push(version);
    const isBare = version.tags.size === 0 && ![...this.branches.values()].flat().includes(version);
    const branch = given ?? (isBare ? tag : undefined);
    if (tag !== undefined) version.tags.add(tag);
    if (branch !== undefined) {
      const members = this.branches.get(`${application}/${branch}`) ?? [];
      if (!members.includes(version)) this.branches.set(`${application}/${branch}`, [...members, version]);
    }
    for (const label of [branch, tag]) {
      if ((label === 'main' || label === 'master') && !this.mainBranches.has(application)) {
        this.mainBranches.set(application, label);
      }
    }
    return version;
  }

  report(consumer: Version, provider: Version, success: boolean): void {
    this.results.set(resultKey(consumer, provider), success);
  }

  /** The providers that it has no pact with, although its recording or its predecessor had. */
  lacks(version: Version): string[] {
    const previous = this.predecessorOf(version);
    const due = [...version.recorded, ...(previous?.pacts.keys() ?? []), ...(previous?.recorded ?? [])];
    return due.filter((provider) => !version.pacts.has(provider));
  }

  private predecessorOf(version: Version): Version | undefined {
    const earlier = this.versions
      .slice(0, this.versions.indexOf(version))
      .filter(({ application, pacts }) => application === version.application && pacts.size > 0);
    const on = (branches: string[]) =>
      earlier.findLast((other) => this.branchesOf(other).some((name) => branches.includes(name)));
    return on(this.branchesOf(version)) ?? on([this.mainOf(version)]) ?? earlier.at(-1);
  }

  private isDropped(version: Version, provider: string): boolean {
    const line = [...this.branchesOf(version), this.mainOf(version)];
    return this.versions
      .slice(this.versions.indexOf(this.predecessorOf(version) ?? version), this.versions.indexOf(version) + 1)
      .filter(({ application, dropped }) => application === version.application && dropped.has(provider))
      .map((other) => this.branchesOf(other))
      .some((branches) => branches.length === 0 || branches.some((name) => line.includes(name)));
  }

  private branchesOf(version: Version): string[] {
    return [...this.branches].flatMap(([name, members]) => (members.includes(version) ? name : []));
  }

  private mainOf({ application }: Version): string {
    return `${application}/${this.mainBranches.get(application)}`;
  }

  verdict({ selectors, ignore, target }: GateQuestion): boolean | null | 'refused' {
    const names = new Set(selectors.map(({ application }) => application));
    if ([...names].some((name) => !this.applications.has(name))) return 'refused';
    if (ignore.some(({ application }) => names.has(application))) return 'refused';
    if (selectors.some((selector) => this.select(selector.application, selector).length === 0)) return false;

    const inScope = names.size === 1 || Object.keys(target).length > 0 ? [...this.applications] : [...names];
    const selectionsOf = (application: string): Version[][] => {
      if (names.has(application)) {
        return selectors
          .filter((each) => each.application === application)
          .map((each) => this.select(application, each));
      }
      if (target.environment === undefined) return [this.select(application, { ...target, latest: names.size === 1 })];
      const there = [...this.live.values()].filter(({ environment }) => environment === target.environment);
      return [there.map(({ version }) => version).filter((version) => version.application === application)];
    };
    const isIgnored = (name: string, number?: string): boolean =>
      ignore.some(({ application, version }) => application === name && [undefined, number].includes(version));

    const isLive = (version: Version, selection: Version[]): boolean =>
      target.environment !== undefined || version === selection.at(-1);

    const outcomes: (boolean | undefined)[] = [];
    for (const consumer of inScope.flatMap(selectionsOf).flat()) {
      for (const provider of inScope.filter((name) => consumer.pacts.has(name))) {
        if (!names.has(consumer.application) && !names.has(provider)) continue;
        if (isIgnored(consumer.application, consumer.number) || isIgnored(provider)) continue;
        for (const selection of selectionsOf(provider)) {
          if (selection.length === 0) outcomes.push(undefined);
          for (const version of selection) {
            const replay = this.results.get(resultKey(consumer, version));
            const mustPass = isLive(version, selection);
            const isDocumentAgainst = version.documentFits === false || version.passedOwnTests === false;
            const result = mustPass ? !isDocumentAgainst && (replay ?? version.documentFits) : replay;
            if (result === undefined) {
              if (mustPass) outcomes.push(undefined);
            } else if ((mustPass || selectors.length > 1) && !isIgnored(provider, version.number)) {
              outcomes.push(result);
            }
          }
        }
      }
    }
    const hasCounterparts = names.size === 1 || Object.keys(target).length > 0;
    for (const selection of inScope.flatMap(selectionsOf)) {
      for (const consumer of selection.filter(
        (each) => isLive(each, selection) && !isIgnored(each.application, each.number),
      )) {
        const blocks = (provider: string) =>
          (names.has(provider) || (hasCounterparts && names.has(consumer.application))) &&
          (consumer.pacts.size === 0 || consumer.recorded.has(provider)) &&
          !isIgnored(provider) &&
          !this.isDropped(consumer, provider);
        if (this.lacks(consumer).some(blocks)) outcomes.push(undefined);
      }
    }
    for (const selection of [...names].flatMap(selectionsOf)) {
      if (selection.some((each) => isLive(each, selection) && each.passedOwnTests === false)) outcomes.push(false);
    }
    return outcomes.includes(undefined) ? null : !outcomes.includes(false);
  }

  /** Oldest first. */
  private select(application: string, { version, tag, branch, mainBranch, latest }: VersionConditions): Version[] {
    let found = this.versions.filter((each) => each.application === application);
    if (version !== undefined) found = found.filter(({ number }) => number === version);
    if (tag !== undefined) found = found.filter(({ tags }) => tags.has(tag));
    if (branch === undefined && !mainBranch) return latest ? found.slice(-1) : found;
    const members = this.branches.get(`${application}/${branch ?? this.mainBranches.get(application)}`) ?? [];
    return found.filter((each) => (latest ? each === members.at(-1) : members.includes(each)));
  }
}

function resultKey(consumer: Version, provider: Version): string {
  return [consumer.application, consumer.pacts.get(provider.application), provider.application, provider.number].join();
}
