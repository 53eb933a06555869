// A random site in memory, and the random changes that an author makes to it.
import { posix } from "node:path";
import { KINDS } from "./files.js";
import { Random } from "./random.js";
import { CORE, OTHER_SETTINGS, TOPICS } from "./topics.js";

const TOPICS_IN_A_SITE = 3;

/** Times of builds. At the first, no file's stamp has settled. At the others, every one has. */
const TIMES = ["2000-06-01", "2100-01-01", "2100-01-02", "2120-01-01", "2127-01-01", "2140-01-01"];

const ALL_SETTINGS = [OTHER_SETTINGS, ...Object.values(TOPICS).map((it) => it.settings ?? {})]
  .flatMap(Object.entries);

/** What each setting of the syntax replaces. */
const SYNTAX = {
  "flow-tag": /<==/g,
  "path-tag": /==>/g,
  "meta-tag": /tino-meta/g,
  "meta-key-attr": /(?<=-meta )name/g,
  "meta-value-attr": /(?<=" )content(?==)/g,
};

/** What may happen to the files of one kind. Each gives a false value if it cannot be done. */
const FILE_CHANGES = [
  { name: "edit", weight: 5, make: (site, kind) => site.edit(kind) },
  { name: "add", weight: 1, make: (site, kind) => site.add(site.absentPath(kind)) },
  { name: "remove", weight: 1, make: (site, kind) => site.files.delete(site.removablePath(kind)) },
  { name: "move", weight: 3, make: (site, kind) => site.move(kind) },
  { name: "split", weight: 1, make: (site, kind) => site.split(kind) },
];

/** What may happen to the whole site, and in how many steps of a hundred. */
const SITE_CHANGES = [
  { name: "first or last post", percent: 35, make: (site) => site.fillOrEmptyCategory() },
  { name: "no flags", percent: 40, make: (site) => site.flags.length > 0 && (site.flags = []) },
  { name: "flags", percent: 8, make: (site) => site.flags = site.fromTopics("flags") },
  { name: "time", percent: 15, make: (site) => site.now = site.random.pick(TIMES) },
];

export const CHANGE_NAMES = [...FILE_CHANGES, ...SITE_CHANGES].map(({ name }) => name);

export class RandomSite {
  /** The slots of each file that the site has, by path. */
  files = new Map();
  flags = [];

  /** `run` is the site's number. One topic and one setting go by it, so that each gets its turn. */
  constructor(seed, run) {
    this.random = new Random(`${seed} ${run}`);
    const [name, values] = ALL_SETTINGS[run % ALL_SETTINGS.length];
    this.setting = { name, values };
    const all = Object.values(TOPICS);
    const first = all[run % all.length];
    const others = this.random.some(all.filter((it) => it !== first), TOPICS_IN_A_SITE - 1);
    this.topics = [CORE, first, ...others];
    const files = this.topics.flatMap(({ files = {} }) => Object.entries(files));
    /** The kind of each file that the site may have, by path. */
    this.kinds = new Map(files.flatMap(([kind, paths]) => paths.map((path) => [path, kind])));
    this.now = this.random.pick(TIMES);
  }

  /** An entry of a list that topics have. A topic with a short list has as much say as any. */
  fromTopics(field) {
    return this.random.pick(this.random.pick(this.topics.filter((it) => it[field]))[field]);
  }

  pathsOf(kind) {
    return [...this.kinds.keys()].filter((path) => this.kinds.get(path) === kind);
  }

  kindOf(path) {
    return KINDS[this.kinds.get(path)];
  }

  has(path) {
    return this.files.has(path);
  }

  presentPath(kind) {
    return this.random.pick(this.pathsOf(kind).filter((path) => this.has(path)));
  }

  absentPath(kind) {
    return this.random.pick(this.pathsOf(kind).filter((path) => !this.has(path)));
  }

  removablePath(kind) {
    return KINDS[kind].present < 100 ? this.presentPath(kind) : undefined;
  }

  /** Draws every file afresh. */
  start() {
    this.files.clear();
    this.flags = this.random.chance(15) ? this.fromTopics("flags") : [];
    for (const path of this.random.some(this.kinds.keys().toArray(), Infinity)) {
      if (this.random.chance(this.kindOf(path).present)) this.add(path);
    }
  }

  add(path, slots = path && this.kindOf(path).slots(this).map(drawn)) {
    if (!path) return false;
    const { rivals } = this.kindOf(path);
    for (const other of rivals ? this.files.keys() : []) {
      if (other.replace(rivals, "") === path.replace(rivals, "")) this.files.delete(other);
    }
    return this.files.set(path, slots);
  }

  edit(kind) {
    const path = this.presentPath(kind);
    if (!path) return false;
    const [slots, old] = [this.kindOf(path).slots(this), this.files.get(path)];
    const index = this.random.below(slots.length);
    // A slot that is seldom filled would mostly come out as it was.
    for (let tries = 0; tries < 20; tries++) {
      const value = drawn(slots[index]);
      if (value !== old[index]) return this.files.set(path, old.with(index, value));
    }
    return false;
  }

  /** Mostly a file keeps its extension, and so its bytes. Under another, data is converted. */
  move(kind) {
    const from = this.removablePath(kind);
    if (!from) return false;
    const keepsExtension = this.random.chance(75);
    const to = this.random.pick(
      this.pathsOf(kind).filter((path) =>
        path !== from && (!keepsExtension || posix.extname(path) === posix.extname(from))
      ),
    );
    const slots = this.files.get(from);
    return to && this.files.delete(from) && this.add(to, slots);
  }

  /** Makes two files of one: each has some of its slots, and the rest are drawn again. */
  split(kind) {
    const [from, to] = [this.removablePath(kind), this.absentPath(kind)];
    if (!from || !to) return false;
    const [slots, old] = [this.kindOf(from).slots(this), this.files.get(from)];
    const moves = old.map(() => this.random.chance(50));
    this.add(from, old.map((value, index) => moves[index] ? drawn(slots[index]) : value));
    return this.add(to, old.map((value, index) => moves[index] ? value : drawn(slots[index])));
  }

  /** Takes all the posts from a small category, or gives an empty one its first. */
  fillOrEmptyCategory() {
    const byDirectory = Map.groupBy(this.pathsOf("post"), (path) => posix.dirname(path));
    const small = [...byDirectory.keys()].filter((it) => byDirectory.get(it).length <= 2);
    // A category with a file of its own is still there when it has no posts.
    const described = small.filter((it) => this.has(`${it}/_index.md`));
    const paths = byDirectory.get(this.random.pick(described) ?? this.random.pick(small));
    const removed = paths.filter((path) => this.files.delete(path));
    return removed.length > 0 || this.add(this.random.pick(paths));
  }

  /**
   * Makes the changes between two builds, and gives their names. They are to different kinds of
   * file, since a second change to the same thing would hide whether the first was noticed.
   */
  change() {
    const { random } = this;
    const made = SITE_CHANGES.filter(({ percent, make }) => random.chance(percent) && make(this));
    for (const kind of new Set(this.kinds.values())) {
      if (!random.chance(KINDS[kind].changes)) continue;
      for (let tries = 0; tries < 5; tries++) {
        const change = random.weighted(FILE_CHANGES);
        if (!change.make(this, kind)) continue;
        made.push(change);
        break;
      }
    }
    return made.map(({ name }) => name);
  }

  /** Adds a `--set` for the site's one setting. */
  setOneSetting() {
    const { name, values } = this.setting;
    this.flags = [...this.flags, "--set", `${name}=${this.random.pick(values)}`];
  }

  /** What is needed to come back to this moment, with `Object.assign`. */
  save() {
    return { files: new Map(this.files), flags: this.flags, now: this.now };
  }

  /** All that a build is given: the text or bytes of each file, the flags and the day. */
  state() {
    const files = Array.from(this.files, ([path, slots]) => {
      const { write = lines } = this.kindOf(path);
      const content = write(slots, path);
      return [path, typeof content === "string" ? inSyntaxOf(this.flags, content) : content];
    });
    return { files: Object.fromEntries(files), flags: this.flags, now: this.now };
  }
}

/** A text as it must be written where flags have changed the syntax. */
function inSyntaxOf(flags, text) {
  return flags.reduce((text, flag) => {
    const [name, value] = flag.split("=");
    return name in SYNTAX ? text.replace(SYNTAX[name], value) : text;
  }, text);
}

const drawn = (slot) => typeof slot === "function" ? slot() : slot;
const lines = (slots) => slots.filter((it) => it !== "").map((it) => `${it}\n`).join("");
