import { deepEqual, equal, match } from "./support/assert.js";
import { Buffer } from "node:buffer";
import { decodeGuessing } from "../src/loader/decode.ts";
import { failure, post, site, URL_META } from "./support/site.js";
import { test } from "./support/test.js";

const FILES = {
  "static/index.html": `${URL_META}\n<p>é</p>\n`,
  "static/blog.page.html": "<pre>é\n<== nav.html 2\n</pre><== title<== body",
  "partials/nav.html": "“nav”\n",
  "content/blog/a.md": post("title: Café\ntags:\n  - thé", "Un café…\n\n```\na\nb\n```\n"),
  "content/blog/draft.md": post("draft: true"),
};
const utf16 = (text) => Buffer.from(text, "utf16le");
const windows1252 = (text) =>
  Buffer.from(text.replace("“", "\x93").replace("”", "\x94").replace("…", "\x85"), "latin1");

async function build(save) {
  using project = site(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])),
  );
  const { stderr } = await project.build();
  return { stderr, outputs: project.snapshot() };
}

for (
  const [name, save] of Object.entries({
    "with a byte-order mark": (text) => "\ufeff" + text,
    "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
    "with CR": (text) => text.replaceAll("\n", "\r"),
    "in UTF-16LE": (text) => utf16("\ufeff" + text.replaceAll("\n", "\r\n")),
    "in UTF-16BE": (text) => utf16("\ufeff" + text).swap16(),
    "in UTF-16 without a mark": utf16,
  })
) {
  test(`posts, templates and partials saved ${name} build as the clean files do`, async () => {
    deepEqual(await build(save), await build((text) => text));
  });
}

test("Windows-1252 is read rightly, with a warning that names the place", async () => {
  const { stderr, outputs } = await build(windows1252);
  deepEqual(outputs, (await build((text) => text)).outputs);
  match(stderr, /static\/blog.page.html:1:6: warning: .*Windows-1252[^]*content\/blog\/a.md:2:11/);
});

test("one stray byte does not spoil the UTF-8 around it, and the page says UTF-8", async () => {
  using project = site({
    "static/a.html": Buffer.concat([
      Buffer.from('<meta charset="latin1">料理 caf'),
      Buffer.of(0xe9),
    ]),
  });
  await project.build();
  equal(project.read("a.html"), '<meta charset="utf-8">料理 café');
});

/** Saves text in a legacy encoding, by finding each character among all codes of one or two bytes. */
function saveAs(encoding, text) {
  const decoder = new TextDecoder(encoding);
  const codes = new Map();
  for (let lead = 0xff; lead >= 0x80; lead--) {
    const trails = /^(?:gbk|big5|shift_jis|euc)/.test(encoding) ? 0xff : 0;
    for (let trail = 0x40; trail < trails; trail++) {
      codes.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
    }
    codes.set(decoder.decode(Uint8Array.of(lead)), [lead]);
  }
  return Uint8Array.from([...text].flatMap((it) => it < "\x80" ? it.charCodeAt(0) : codes.get(it)));
}

const TITLE_AND_BODY = { "static/blog.page.html": "<== title|<== body" };
const inLanguage = (code) => ({
  "static/index.html": `${URL_META}<tino-meta name="language" content="${code}">`,
});

test("a post in a legacy encoding is read rightly, with a warning that names it", async () => {
  const posts = [
    ["windows-1251", "Windows-1251", "Борщ", "Сегодня мы варим борщ со сметаной и чесноком."],
    ["koi8-r", "KOI8-R", "Борщ", "Сегодня мы варим борщ со сметаной и чесноком."],
    ["gbk", "GBK", "面包", "今天我们在家里做了一个很好吃的面包。"],
    ["big5", "Big5", "麵包", "今天我們在家裡做了一個很好吃的麵包。"],
    ["shift_jis", "Shift_JIS", "パン", "今日は家でおいしいパンを焼きました。表面は固いです。"],
    ["euc-jp", "EUC-JP", "パン", "今日は家でおいしいパンを焼きました。"],
    ["euc-kr", "EUC-KR", "빵", "오늘은 집에서 맛있는 빵을 구웠습니다."],
    [
      "windows-1253",
      "Windows-1253",
      "Ψωμί",
      "Σήμερα ψήσαμε ψωμί για την οικογένεια και τους φίλους.",
    ],
    [
      "windows-1250",
      "Windows-1250",
      "Chleb",
      "Dziś upiekliśmy świeży chleb i zjedliśmy go z masłem.",
    ],
  ];
  using project = site({ ...TITLE_AND_BODY, ...inLanguage("en") });
  for (const [encoding, , title, body] of posts) {
    project.write({
      [`content/blog/${encoding}.md`]: saveAs(encoding, post(`title: ${title}`, body)),
    });
  }
  const { warnings } = await project.build();
  for (const [encoding, name, title, body] of posts) {
    equal(project.read(`blog/${encoding}.html`).trim(), `${title}|<p>${body}</p>`);
    match(
      warnings.find(({ file }) => file.endsWith(`/${encoding}.md`)).message,
      RegExp(`as ${name}`),
    );
  }
});

test("a few bytes of Windows-1252 stay right, whatever the site's language", async () => {
  const texts = [
    "café",
    "It’s",
    "naïve",
    "£5",
    "“Hi”",
    "Wait…",
    "5 × 3",
    "Größe",
    "ação",
    "è vero",
  ];
  for (const language of ["", "fr", "ru", "ja", "zh", "ko", "el"]) {
    for (const text of texts) {
      const decoded = await decodeGuessing("a.md", saveAs("windows-1252", text + "\n"), language);
      equal(decoded.text, text + "\n", `${text} on a site in "${language}"`);
    }
  }
});

test("the language settles a short text, and a change of it reads the posts again", async () => {
  const short = (head) => saveAs("windows-1250", post(`title: Věc\n${head}`, "Věc"));
  using project = site({
    "static/blog.page.html": "<== category-title|<== title|<== intro|<== body",
    "content/blog/_index.md": short(""),
    "content/blog/a.md": short(""),
    "content/blog/own.md": short("lang: cs"),
  });
  const words = (name) => project.read(`blog/${name}.html`).match(/V.c/g).join(" ");
  await project.write(inLanguage("it")).build();
  deepEqual([words("a"), words("own")], ["Vìc Vìc Vìc Vìc", "Vìc Věc Věc Věc"]);
  await project.write(inLanguage("cs")).build();
  equal(words("a"), "Věc Věc Věc Věc");
});

test("templates and style sheets in a legacy encoding, and the place of a dead link", async () => {
  const save = (text) => saveAs("windows-1251", text);
  using project = site({
    "static/a.html": save('<meta charset="windows-1251">Я'),
    "static/a.css": save('@charset "windows-1251";a{content:"Я"}'),
    "static/blog.page.html": save("Главная страница нашего сайта<== body"),
    "content/blog/a.md": save("Сегодня мы варим борщ.\n\n![](борщ.png)"),
  });
  match((await project.build(["-b", ""])).stderr, /a.md:3:5: warning: cannot find .*борщ.png/);
  equal(project.read("a.html"), '<meta charset="utf-8">Я');
  equal(project.read("a.css"), '@charset "utf-8";a{content:"Я"}');
  match(project.read("blog/a.html"), /^Главная/);
});

test("a binary file named .md is an error", async () => {
  await failure(/a.md.*error: cannot read it as text/, {
    "content/blog/a.md": Buffer.from("PK\x03\x04\x14\0\0\0\x08", "latin1"),
  });
});

test("a replacement character that an author typed is no sign of another encoding", async () => {
  using project = site({ "static/blog.page.html": "<== body", "content/blog/a.md": "é \ufffd" });
  equal((await project.build()).stderr, "");
  match(project.read("blog/a.html"), /é \ufffd/);
});
