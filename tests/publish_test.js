import { deepEqual, doesNotMatch, equal, match } from "./support/assert.js";
import { GIT } from "./support/needs.js";
import { bareSite, post, runCommand } from "./support/site.js";
import { test } from "./support/test.js";

/** A project in a repository whose remote is a bare one beside it. It ignores the user's config. */
async function repository(files = {}) {
  const project = bareSite({
    "static/index.html": '<tino-meta name="url" content="https://soup.test/">Home',
    "static/blog.page.html": "<== body",
    "content/blog/a.md": post("title: A", "One"),
    "content/blog/secret.md": post("draft: true", "SECRET"),
    ".gitignore": "public/\n*.html\n",
    ".gitattributes": "* text eol=crlf\n",
    "../config": "[user]\nname = Test\nemail = test@soup.test\n[init]\ndefaultBranch = main\n",
    ...files,
  });
  const env = {
    GIT_CONFIG_GLOBAL: `${project.outside}/config`,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CEILING_DIRECTORIES: project.outside,
  };
  const gitIn = (cwd) => async (...args) => {
    const { code, stdout, stderr } = await runCommand("git", args, { cwd, env });
    equal(code, 0, stderr);
    return stdout.trimEnd();
  };
  const [git, remote] = [gitIn(project.root), gitIn(`${project.outside}/remote.git`)];
  await git("init", "--bare", "../remote.git");
  await git("init");
  await git("add", ".");
  await git("commit", "-m", "Start");
  await git("remote", "add", "origin", "../remote.git");
  return Object.assign(project, {
    git,
    remote,
    publish: (...args) => project.run(["--publish", ...args], env),
    published: async (branch = "gh-pages") =>
      (await remote("ls-tree", "-rz", "--name-only", branch)).split("\0").filter(Boolean),
    commits: async () => Number(await remote("rev-list", "--count", "gh-pages")),
  });
}

test(
  "only this build's outputs are pushed, and the author's repository stays as it was",
  async () => {
    using project = await repository({ "static/a b é.txt": "x\ny\n" });
    await project.build(["-D"]);
    project.write({ "public/stray.txt": "", "content/blog/b.md": "Staged" });
    await project.git("add", "content/blog/b.md");
    const state = async () => [
      await project.git("status", "--porcelain", "--branch"),
      await project.git("for-each-ref", "refs/heads"),
    ];
    const before = await state();

    const { code, stdout, stderr } = await project.publish();
    equal(code, 0, stderr);
    match(stdout, /on gh-pages of origin: 7 files added[^]*https:\/\/soup.test\//);
    deepEqual(await project.published(), [
      ".nojekyll",
      "a b é.txt",
      "blog/a.html",
      "blog/b.html",
      "blog/index.xml",
      "index.html",
      "sitemap.xml",
    ]);
    equal(await project.remote("show", "gh-pages:a b é.txt"), "x\ny");
    deepEqual(await state(), before);

    match((await project.publish()).stdout, /Nothing has changed/);
    equal(await project.commits(), 1);
    project.write({ "content/blog/b.md": null });
    match((await project.publish()).stdout, /0 files added, 2 changed, 1 removed/);
    equal(await project.commits(), 2);
  },
  GIT,
);

test("another's branch is replaced only when told, and keeps its history and CNAME", async () => {
  using project = await repository({ "CNAME": "soup.test" });
  await project.git("push", "origin", "main:gh-pages");
  const refused = await project.publish();
  equal(refused.code, 1);
  match(refused.stderr, /tino did not make gh-pages of origin[^]*--yes/);
  equal(await project.commits(), 1);

  equal((await project.publish("--yes")).code, 0);
  equal(await project.commits(), 2);
  equal(await project.remote("show", "gh-pages:CNAME"), "soup.test");
  doesNotMatch((await project.published()).join(), /content/);
  project.write({ "content/blog/a.md": "Two" });
  equal((await project.publish()).code, 0);
  equal(await project.commits(), 3);
}, GIT);

test("the remote and the branch can be set, but not to where the sources are", async () => {
  using project = await repository();
  await project.git("remote", "rename", "origin", "host");
  await project.git("remote", "add", "backup", "../nowhere.git");
  match((await project.publish()).stderr, /no remote named "origin"[^]*backup, host/);
  const toHost = ["--set", "publish-remote=host", "--set"];
  match(
    (await project.publish(...toHost, "publish-branch=main")).stderr,
    /that the sources are on/,
  );
  equal((await project.publish(...toHost, "publish-branch=pages")).code, 0);
  match((await project.published("pages")).join(), /blog\/a.html/);
  const unreachable = await project.publish("--set", "publish-remote=backup");
  match(unreachable.stderr, /cannot reach the remote "backup"/);
}, GIT);

test("drafts, dead links and the example's address are not published", async () => {
  using project = await repository({ "content/blog/b.md": "[Gone](/gone.html)" });
  for (const flag of ["-D", "-F", "-B", "-E"]) equal((await project.publish(flag)).code, 2);
  const dead = await project.publish();
  equal(dead.code, 1);
  match(dead.stderr, /b.md:1:\d+: error: dead link[^]*--allow-dead-links/);
  equal(await project.remote("for-each-ref"), "");
  equal((await project.publish("--allow-dead-links")).code, 0);

  project.write({ "static/index.html": '<tino-meta name="url" content="https://example.com/">' });
  match((await project.publish("--allow-dead-links")).stderr, /index.html.*still the example's/);
  equal(await project.commits(), 1);
}, GIT);

test("a rejected push, no remote, no repository and no git each get a plain message", async () => {
  using project = await repository();
  await project.remote("config", "receive.hideRefs", "refs/heads/gh-pages");
  const rejected = await project.publish();
  equal(rejected.code, 1);
  match(rejected.stderr, /origin did not take the push, so nothing was published: .*hidden ref/);
  await project.git("remote", "remove", "origin");
  match((await project.publish()).stderr, /has no remote[^]*git remote add origin/);
  Deno.renameSync(project.path(".git"), project.path(".old-git"));
  match((await project.publish()).stderr, /in no git repository[^]*git init/);
  match((await project.run(["--publish"], { PATH: project.outside })).stderr, /needs git/);
}, GIT);
