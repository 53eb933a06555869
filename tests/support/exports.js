// Exports of hosted blogs, written inline, and the projects that importing them gives.
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js";
import { deepEqual, doesNotMatch, match, ok } from "./assert.js";
import { diagnosticsOf } from "../../src/base/diagnostics.ts";
import { readStarter } from "../../src/cli/init.ts";
import { formatDiagnostics } from "../../src/cli/report.ts";
import { importSite } from "../../src/importer/import_site.ts";
import { besideOldSite } from "./old_site.js";
import { filesBelow } from "./site.js";

/** A picture that holds a word, by which a test can tell it from others. */
export const picture = (word) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><title>${word}</title></svg>`;

/** Elements with their text as CDATA. Those without a value are left out. */
export const fields = (all, prefix = "") =>
  Object.entries(all).filter(([, text]) => text !== undefined)
    .map(([name, text]) => `<${prefix}${name}><![CDATA[${text}]]></${prefix}${name}>\n`).join("");

/** An item of WXR. `more` is XML, and any other key is one of WordPress's own fields. */
export function item(id, name, details = {}) {
  const { title = name, content = `Text of ${name}.`, excerpt, author = "ann", ...rest } = details;
  const { link = `/2024/03/${name}/`, meta = {}, more = "", ...own } = rest;
  const metas = Object.entries(meta).map(([meta_key, meta_value]) =>
    `<wp:postmeta>${fields({ meta_key, meta_value }, "wp:")}</wp:postmeta>`
  );
  const usual = {
    post_id: id,
    post_date: "2024-03-05 23:30:00",
    post_date_gmt: "2024-03-06 04:30:00",
    post_name: name,
    status: "publish",
    post_type: "post",
  };
  return "<item>\n" + fields({
    title,
    link: `{address}${link}`,
    guid: `{address}/?p=${id}`,
    "dc:creator": author,
    "content:encoded": content,
    "excerpt:encoded": excerpt,
  }) + fields({ ...usual, ...own }, "wp:") + metas.join("") + more + "</item>\n";
}

/** A comment of WXR, with the addresses that must not come along. */
export function comment(id, content, details = {}) {
  const all = {
    id,
    content,
    author: `Reader ${id}`,
    author_email: "hidden@mail.example",
    author_IP: "192.0.2.7",
    date: `2024-04-0${id % 9 + 1} 10:00:00`,
    approved: 1,
    parent: 0,
    ...details,
  };
  return `<wp:comment>${fields(all, "wp:comment_")}</wp:comment>\n`;
}

/** A WXR file. In its items, `{address}` stands for the blog's. */
export function wxr(items, { address = "https://soup.example", head = "" } = {}) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:wp="http://wordpress.org/export/1.2/">
<channel>
<title>Soup &amp;amp; Bread</title>
<link>${address}</link>
<wp:wxr_version>1.2</wp:wxr_version>
${head}
${items.join("").replaceAll("{address}", address)}</channel>
</rss>
`;
}

/** The bytes of a zip of some texts. They are stored as they are, so a test can find them there. */
export async function zipOf(files) {
  const options = { useWebWorkers: false, level: 0, dataDescriptor: false, zip64: false };
  const writer = new ZipWriter(new Uint8ArrayWriter(), options);
  for (const [name, text] of Object.entries(files)) {
    await writer.add(name, new Uint8ArrayReader(new TextEncoder().encode(text)));
  }
  return await writer.close();
}

function importInto({ root, outside }, name, options) {
  const from = `${outside}/old/${name}`;
  return importSite({ from, to: root, root, starter: readStarter(), now: Date.now(), ...options });
}

/** Writes some files, imports the one with this name or else their folder, and builds that. */
export async function importedExport(files, name = "", options = {}) {
  const project = besideOldSite(files);
  const result = await importInto(project, name, options);
  await project.build(["--set", "image-widths="]);
  const source = (path) => Deno.readTextFileSync(project.path(path));
  const holding = (folder, pattern) =>
    filesBelow(project.path(folder)).filter((path) => !path.startsWith(".tino/"))
      .filter((path) => pattern.test(path + source(`${folder}/${path}`)));

  return Object.assign(project, {
    result,
    report: result.findings.map(({ text }) => `${text}\n`).join("") +
      formatDiagnostics(result.diagnostics),
    source,
    sources: (folder) => filesBelow(project.path(folder)),
    /** Asserts that each output is the page with that title, and no redirect. */
    serves(titles) {
      for (const [output, title] of Object.entries(titles)) {
        ok(project.outputs().includes(output), `no ${output} among ${project.outputs()}`);
        match(project.read(output), new RegExp(`<h1>${RegExp.escape(title)}</h1>`));
        doesNotMatch(project.read(output), /http-equiv="refresh"/);
      }
    },
    /** Asserts that SECRET is nowhere in the output, and HIDDEN nowhere in the whole project. */
    keepsSecrets() {
      deepEqual(holding("public", /secret/i), []);
      deepEqual(holding(".", /HIDDEN|hidden@|192\.0\.2\./), []);
    },
  });
}

/** Asserts that an import fails with such a message, and writes nothing. */
export async function refuses(files, name, pattern) {
  using project = besideOldSite(files);
  const thrown = await importInto(project, name).then(() => undefined, (thrown) => thrown);
  ok(thrown, "the import should have failed");
  match(formatDiagnostics(diagnosticsOf(thrown)), pattern);
  deepEqual(filesBelow(project.outside).filter((path) => !path.startsWith("old/")), []);
}
