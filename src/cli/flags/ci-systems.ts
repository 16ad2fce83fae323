export interface VersionProperties {
  version?: string;
  branch?: string;
  buildUrl?: string;
}

/** An empty variable counts as unset. */
type Variables = Record<string, string | undefined>;

interface Build extends VersionProperties {
  /** Set in the build of a pull request, where `branch` may name its target. */
  pullRequest?: { from?: string; into?: string };
  /** Several systems give a tag's name as the branch. */
  tag?: string;
}

const SYSTEMS: Record<string, (env: Variables) => Build> = {
  github: (env) => ({
    version: env.GITHUB_SHA,
    branch: branchOfRef(env.GITHUB_REF),
    pullRequest: { from: env.GITHUB_HEAD_REF, into: env.GITHUB_BASE_REF },
    buildUrl: joined(env.GITHUB_SERVER_URL, '/', env.GITHUB_REPOSITORY, '/actions/runs/', env.GITHUB_RUN_ID),
  }),
  gitlab: (env) => ({
    version: env.CI_COMMIT_SHA,
    branch: env.CI_COMMIT_BRANCH ?? env.CI_COMMIT_REF_NAME,
    tag: env.CI_COMMIT_TAG,
    pullRequest: { from: env.CI_MERGE_REQUEST_SOURCE_BRANCH_NAME, into: env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME },
    buildUrl: env.CI_PIPELINE_URL,
  }),
  circleCi: (env) => ({ version: env.CIRCLE_SHA1, branch: env.CIRCLE_BRANCH, buildUrl: env.CIRCLE_BUILD_URL }),
  buildkite: (env) => ({
    // A build that was started by hand may name no commit.
    version: env.BUILDKITE_COMMIT === 'HEAD' ? undefined : env.BUILDKITE_COMMIT,
    branch: env.BUILDKITE_BRANCH,
    tag: env.BUILDKITE_TAG,
    buildUrl: env.BUILDKITE_BUILD_URL,
  }),
  azure: (env) => ({
    version: env.BUILD_SOURCEVERSION,
    branch: branchOfRef(env.BUILD_SOURCEBRANCH),
    pullRequest: {
      from: branchOfRef(env.SYSTEM_PULLREQUEST_SOURCEBRANCH),
      into: branchOfRef(env.SYSTEM_PULLREQUEST_TARGETBRANCH),
    },
    buildUrl: joined(
      env.SYSTEM_COLLECTIONURI,
      env.SYSTEM_TEAMPROJECT && encodeURIComponent(env.SYSTEM_TEAMPROJECT),
      '/_build/results?buildId=',
      env.BUILD_BUILDID,
    ),
  }),
  bitbucket: (env) => ({
    version: env.BITBUCKET_COMMIT,
    branch: env.BITBUCKET_BRANCH,
    buildUrl: joined(env.BITBUCKET_GIT_HTTP_ORIGIN, '/pipelines/results/', env.BITBUCKET_BUILD_NUMBER),
  }),
  travis: (env) => ({
    version: env.TRAVIS_COMMIT,
    branch: env.TRAVIS_BRANCH,
    tag: env.TRAVIS_TAG,
    pullRequest: { from: env.TRAVIS_PULL_REQUEST_BRANCH, into: env.TRAVIS_BRANCH },
    buildUrl: env.TRAVIS_BUILD_WEB_URL,
  }),
  // Last, because other builds set variables with such plain names too.
  jenkins: (env) => ({
    version: env.GIT_COMMIT,
    branch:
      env.BRANCH_NAME ??
      env.GIT_LOCAL_BRANCH ??
      branchOfRef(env.GIT_BRANCH?.replace(/^(refs\/remotes\/)?origin\//, '')),
    tag: env.TAG_NAME,
    pullRequest: { from: env.CHANGE_BRANCH, into: env.CHANGE_TARGET },
    buildUrl: env.BUILD_URL,
  }),
};

/** What the variables of a CI system say about this build. */
export function describeBuild(variables: Variables): VersionProperties {
  const env = Object.fromEntries(Object.entries(variables).filter(([, value]) => value?.trim()));
  const builds = Object.values(SYSTEMS).map((read) => read(env));
  const build = builds.find((one) => (one.version ?? one.branch ?? one.pullRequest?.from) !== undefined) ?? {};
  return { version: build.version, branch: branchOf(build), buildUrl: build.buildUrl };
}

function branchOf({ branch, tag, pullRequest: { from, into } = {} }: Build): string | undefined {
  // A pull request from a fork's "main" must not become the head of the real one.
  if (from !== undefined) return from === into ? undefined : from;
  return branch === tag ? undefined : branch;
}

function branchOfRef(ref: string | undefined): string | undefined {
  const name = ref?.replace(/^refs\/heads\//, '');
  return name?.startsWith('refs/') ? undefined : name;
}

function joined(...parts: (string | undefined)[]): string | undefined {
  return parts.includes(undefined) ? undefined : parts.join('');
}
