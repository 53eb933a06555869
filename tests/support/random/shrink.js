// Cuts a failing case down to the builds, files and lines that it needs, and prints it.
import { changedPaths, Comparison } from "./compare.js";
import { unmarked } from "./templates.js";

/** The case as far as its first difference, if it has one. */
async function replay({ isLive, states }) {
  using comparison = new Comparison(isLive);
  for (const [index, state] of states.entries()) {
    const { difference } = await comparison.next(state);
    if (difference) return { isLive, states: states.slice(0, index + 1), difference };
  }
}

const inEachState = (change) => (it) => ({ ...it, states: it.states.map(change) });

/** Changes one file in every state. Where `change` gives nothing, the file goes. */
function inFile(path, change) {
  return inEachState((state, index, states) => {
    const { [path]: old, ...others } = state.files;
    const content = change(old, index, states);
    return { ...state, files: content === undefined ? others : { ...others, [path]: content } };
  });
}

const inText = (path, change) => inFile(path, (it) => typeof it === "string" ? change(it) : it);
const pathsIn = ({ states }) => [...new Set(states.flatMap(({ files }) => Object.keys(files)))];

function linesIn({ states }, path) {
  const texts = states.map(({ files }) => files[path]).filter((it) => typeof it === "string");
  return [...new Set(texts.flatMap((text) => text.split("\n")))];
}

/** Each gives ways to make a case simpler. Those that save the most time come first. */
const SIMPLIFICATIONS = [
  () => [1, 2].map((count) => (it) => ({ ...it, states: it.states.slice(-count) })),
  ({ states }) =>
    states.slice(0, -1).map((_, index) => (it) => ({
      ...it,
      states: it.states.toSpliced(index, 1),
    }))
      .reverse(),
  () => [
    (it) => ({ ...it, isLive: false }),
    inEachState((state) => ({ ...state, spoil: false })),
    inEachState((state) => ({ ...state, flags: [] })),
    inEachState((state, _, [first]) => ({ ...state, now: first.now })),
  ],
  (it) => pathsIn(it).map((path) => inFile(path, () => undefined)),
  (it) => pathsIn(it).map((path) => inFile(path, (_, __, [first]) => first.files[path])),
  (it) => pathsIn(it).map((path) => inText(path, () => "")),
  (it) =>
    pathsIn(it).flatMap((path) =>
      linesIn(it, path).map((line) =>
        inText(path, (text) => text.split("\n").filter((other) => other !== line).join("\n"))
      )
    ),
  (it) => pathsIn(it).map((path) => inText(path, unmarked)),
];

/** The smallest case that it finds with the same kind of difference. */
export async function shrink(failure) {
  const textOf = ({ isLive, states }) => JSON.stringify([isLive, states]);
  let before;
  while (before !== textOf(failure)) {
    before = textOf(failure);
    for (const waysOf of SIMPLIFICATIONS) {
      for (const simplify of waysOf(failure)) {
        const simpler = simplify(failure);
        const found = textOf(simpler) !== textOf(failure) && await replay(simpler);
        if (found && found.difference.kind === failure.difference.kind) failure = found;
      }
    }
  }
  return failure;
}

const indented = (text) => text.trimEnd().replace(/^/gm, "    ");

function describeFile(path, content) {
  if (content === undefined) return `  remove ${path}`;
  if (typeof content !== "string") return `  write ${path}, in base 64: ${content.toBase64()}`;
  return content.trim() ? `  write ${path}\n${indented(content)}` : `  write ${path}, empty`;
}

/** The lines in which two texts differ, with one line on each side. */
function differingLines(text = "(nothing)", other = "") {
  const [lines, others] = [text.split("\n"), other.split("\n")];
  const first = lines.findIndex((line, index) => line !== others[index]);
  const start = Math.max(0, (first < 0 ? lines.length : first) - 1);
  return indented(lines.slice(start, start + 6).map((line) => line.slice(0, 400)).join("\n"));
}

/** A case as steps that a person can follow. */
export function describe({ isLive, states, difference: { kind, where, actual, expected } }) {
  const steps = states.flatMap(({ files, flags, now, spoil }, index) => [
    ...changedPaths(states[index - 1]?.files ?? {}, files).sort()
      .map((path) => describeFile(path, files[path])),
    ...spoil ? [`  ${spoil.text ? "edit" : "remove"} output number ${spoil.index}`] : [],
    `${["Build", ...flags].join(" ")} on ${now}${isLive ? ", in live mode" : ""}.`,
  ]);
  const outcome = kind === "crash" ? [`A crash in ${where}:`, indented(actual)] : [
    `The ${kind} of ${where}:`,
    differingLines(actual, expected),
    "In a clean build:",
    differingLines(expected, actual),
  ];
  return [...steps, ...outcome].join("\n");
}
