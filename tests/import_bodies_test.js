import { doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { test } from "./support/test.js";

const FENCE = "```";
const GAP = "\n\n***\n\n";
const SITES = {
  jekyll: ["_config.yml", "url: https://old.example", "_posts/2024-01-01-a.md"],
  hugo: ["hugo.toml", 'baseURL = "https://old.example/"', "content/blog/a/index.md"],
  zola: ["config.toml", 'base_url = "https://old.example"', "content/blog/a/index.md"],
  hexo: ["_config.yml", "url: https://old.example", "source/_posts/a.md"],
};

/** Imports a site with one post. The project gets that post's new `text` and its `page`. */
async function withPost(generator, body, files = {}, head = "") {
  const [config, settings, path] = SITES[generator];
  const project = await imported({
    [config]: settings,
    ...generator === "hexo" ? { "package.json": '{"hexo": {}}' } : {},
    [path]: `---\ntitle: Alpha\ndate: 2024-01-01\n${head}\n---\n${body}`,
    ...files,
  });
  const post = { jekyll: "2024-01-01-a.md", hexo: "a.md" }[generator] ?? "a/index.md";
  const output = project.outputs().find((it) => /(?:^|\/)a(?:\/index)?\.html$/.test(it));
  const page = /<article[^]*<\/article>/.exec(project.read(output))[0];
  return Object.assign(project, { text: project.body(`blog/${post}`), page });
}

/** Imports a post that has each old text, and asserts that it became the new one. */
async function converts(generator, cases, files, head) {
  const project = await withPost(generator, cases.map(([old]) => old).join(GAP), files, head);
  const parts = project.text.split(/\n+\*\*\*\n+/);
  for (const [index, [, expected]] of cases.entries()) equal(parts[index].trim(), expected);
  return project;
}

test("a Liquid include is worked out for each call, with the post's variables", async () => {
  using project = await converts("jekyll", [
    ["{% include setup.liquid %}In {{ dir }}.", "In /img/a."],
    ['{% include pic.html file="cat" %}', "![](/img/a/cat.svg)"],
    [
      '{% include pic.html file="cat" caption="A *cat*" %}',
      "<figure>\n\n![](/img/a/cat.svg)\n\n<figcaption>\n\nA *cat*\n\n</figcaption>\n</figure>",
    ],
    [
      '{% include row.html files="cat,dog" %}',
      '<div class="row">\n<figure><img src="/img/a/cat.svg">\n</figure>\n' +
      '<figure><img src="/img/a/dog.svg">\n</figure>\n</div>',
    ],
    ['{% include box.html text="Plain" %}', '<== box.html(text="Plain")'],
    [`{% include box.html text='<a href="/">Home</a>' %}`, '<p><a href="/">Home</a></p>'],
    ["{% include tab.html %}", '<div><input type="radio" id="a"></div>'],
    ['{% include key.md name="Esc" %}', "Press `Esc`."],
    ["{% include loop.html %}", "x".repeat(10) + '<== loop.html(missing="loop")'],
  ], {
    "_includes/setup.liquid": "{% capture dir %}/img/{{ page.slug }}{% endcapture %}\n",
    "_includes/pic.html": `{% assign f = include.file | append: ".svg" %}
<figure><img src="{{ dir }}/{{ f }}" {% imagesize f %}>
    {% if include.caption %}<figcaption>{{ include.caption | markdownify }}</figcaption>{% endif %}

</figure>`,
    "_includes/row.html": `{% assign all = include.files | split: "," %}<div class="row">
{% for it in all %}
    {% include pic.html file=it %}
{% endfor %}</div>`,
    "_includes/box.html": "<p>{{ include.text }}</p>",
    "_includes/tab.html": '<div><input type="radio" id="{{ page.slug }}"></div>',
    "_includes/key.md": "Press `{{ include.name }}`.\n",
    "_includes/loop.html": "x{% include loop.html %}",
    "img/a/cat.svg": SVG,
    "img/a/dog.svg": SVG,
  });
  match(project.report, /the controls of "tab\.html" may need/);
  doesNotMatch(project.report, /no value|dead|pic\.html/);
});

test("Go's templates are worked out, and one that does something unknown gets a stand-in", async () => {
  using project = await converts("hugo", [
    ['{{< pic name="cat" alt="<Cat>" >}}', "[![\\<Cat>](cat.svg)](cat.svg)"],
    ['{{< file "a.py" >}}', `${FENCE}py\nif a:\n\n    b\n${FENCE}`],
    ["{{< prices 3 >}}", "<ul><li>Rye: 1,500.00 (0)</li><li>Spelt &amp; oat: 3.75 (1)</li></ul>"],
    ["{{< posts >}}", '<a href="/blog/a/">Alpha, Jan 2024</a>'],
    [
      "{{< frame >}}\n*Hot*\n\n- a\n{{< /frame >}}",
      '<div class="FRAME">\n\n*Hot*\n\n- a\n\n</div>',
    ],
    [
      '{{< remote "red" "https://a.example/b" >}}',
      '<== remote.html(arg2="https://a.example/b" look="red")',
    ],
    [
      '<!-- {{< figure src="secret.svg" title="A" >}} -->',
      '<!-- \n\n<== figure.html(src="secret.svg" caption="A")\n\n -->',
    ],
    ["<!-- ![](secret.svg) -->", "<!-- ![](secret.svg) -->"],
    ["{{< forever >}}", '<== forever.html(missing="forever")'],
    ['{{< private "SECRET" >}}SECRET{{< /private >}}', ""],
  ], {
    "layouts/shortcodes/pic.html":
      `{{ with .Page.Resources.GetMatch (printf "%s.*" (.Get "name")) -}}
  {{ $small := .Resize "9x" }}
  <a href="{{ .RelPermalink }}"><img srcset="{{ $small.RelPermalink }} 9w"
    src="{{ $small.RelPermalink }}" alt="{{ $.Get "alt" }}"></a>
{{- else }}{{ errorf "none" }}{{ end }}`,
    "layouts/shortcodes/file.html":
      '{{ $name := .Get 0 }}{{ highlight (readFile (path.Join "code" $name)) (strings.TrimPrefix "." (path.Ext $name)) }}',
    "layouts/shortcodes/prices.html": `<ul>{{ range $i, $it := site.Data.prices -}}
{{ partial "price.html" (dict "it" $it "n" ($.Get 0) "i" $i) }}{{ end }}</ul>`,
    "layouts/partials/price.html":
      "<li>{{ .it.name }}: {{ mul .it.price .n | lang.FormatNumber 2 }} ({{ .i }})</li>",
    "layouts/shortcodes/posts.html":
      '{{ range where .Site.RegularPages "Section" "blog" }}<a href="{{ .RelPermalink }}">{{ .Title }}, {{ .Date.Format "Jan 2006" }}</a>{{ end }}',
    "layouts/shortcodes/frame.html": '<div class="{{ upper .Name }}">\n\n    {{ .Inner }}\n</div>',
    "layouts/shortcodes/remote.html": "{{ (resources.GetRemote (.Get 1)).Content }}",
    "layouts/shortcodes/forever.html": "{{ range 99999 }}{{ range 99999 }}{{ end }}{{ end }}",
    "data/prices.yaml": "[{name: Rye, price: 500}, {name: Spelt & oat, price: 1.25}]",
    "assets/secret.svg": SVG,
    "code/a.py": "if a:\n\n    b\n",
    "content/blog/a/cat.svg": SVG,
    "content/blog/b.md": "---\ntitle: SECRET\ndraft: true\n---\n",
  });
  match(project.report, /remote\.html:1: warning: finish this partial.*\n.*shortcodes\/remote/);
  match(project.report, /left out the text of "private"/);
  match(project.page, /href="https:\/\/a\.example\/b"[^]*\[forever\]/);
  doesNotMatch(project.page, /\bred\b/);
  project.keepsSecrets();
});

test("Tera's templates are worked out", async () => {
  using _project = await converts("zola", [
    ['{{ pic(src="cat", wide=false) }}', "![CAT](/blog/a/cat.svg)"],
    ['{{ pic(src="cat", wide=true) }}', '![CAT](/blog/a/cat.svg){: width="900"}'],
    ['{{ list(all=["a<", "b"]) }}', "<ol><li>1. a&lt;</li><li>b.</li></ol>"],
  ], {
    "templates/shortcodes/pic.html": `{% set url = get_url(path=page.path ~ src ~ ".svg") %}
<img src="{{ url }}" alt="{{ src | upper }}" {% if wide and src is not ending_with("x") %}width="{{ 3 * 300 }}"{% endif %}>`,
    "templates/shortcodes/list.html":
      "<ol>{% for it in all -%}\n<li>{% if loop.last %}{{ it }}.{% else %}{{ loop.index }}. {{ it }}{% endif %}</li>{% endfor %}</ol>",
    "content/blog/a/cat.svg": SVG,
  });
});

test("the tags of Hugo's themes become Markdown", async () => {
  using project = await converts("hugo", [
    ["{{< notice tip >}}\nHot\n{{< /notice >}}", "> [!tip]\n> Hot"],
    ['{{< admonition warning "Mind" false >}}a{{< /admonition >}}', "> [!warning]- Mind\n> a"],
    ['{{% alert title="Hey" color="info" %}}a{{% /alert %}}', "> [!info] Hey\n> a"],
    [
      `- a\n\n  {{< hint danger >}}\n  ${FENCE}\n  [x](y z.md)\n\n  ${FENCE}\n  {{< /hint >}}`,
      `- a\n\n  > [!danger]\n  > ${FENCE}\n  > [x](y z.md)\n  >\n  > ${FENCE}`,
    ],
    [
      '{{< spoiler text="Vec<T>" >}}\n    *a*\n{{< /spoiler >}}',
      "<details>\n<summary>Vec&lt;T></summary>\n\n*a*\n\n</details>",
    ],
    [
      '{{< tabpane >}}\n{{< tab header="C" lang="c" >}}\nx;\n{{< /tab >}}\n{{< /tabpane >}}',
      `**C**\n\n${FENCE}c\nx;\n${FENCE}`,
    ],
    ['{{< github repo="a/b" >}}', "<https://github.com/a/b>"],
    [
      "{{< bilibili BV1ab 2 >}}",
      '<== player.html(src="https://player.bilibili.com/player.html?bvid=BV1ab&page=2&autoplay=0")',
    ],
    [
      '{{< video url="https://youtu.be/a" preview="/a.svg" >}}',
      "[![Play the video](/a.svg)](https://youtu.be/a)",
    ],
    ['{{< video "https://a.example/a.mp4" >}}', "![](https://a.example/a.mp4)"],
    ['[{{< icon "rss" >}}](/) a{{< icon "rss" >}}', "[rss](/) a"],
    [
      '<div>\n    {{< button href="/" >}}\n    Go\n    {{< /button >}}\n</div>',
      "<div>\n\n\n[Go](/)\n\n</div>",
    ],
    [
      '{{< quote author="Ada" url="https://a.example" >}}Words{{< /quote >}}',
      "> Words\n>\n> — [Ada](https://a.example)",
    ],
    [
      '{{< figure src="/a.svg" title="Vec<T>" >}}',
      '<== figure.html(src="/a.svg" caption="Vec<T>")',
    ],
    [
      "<div>\n{{< mermaid >}}\na\n{{< /mermaid >}}\n</div>",
      `<div>\n\n${FENCE}mermaid\na\n${FENCE}\n\n</div>`,
    ],
    [`<div>a\n${FENCE}\nb\n\nc\n${FENCE}\n</div>`, `<div>a\n\n${FENCE}\nb\n\nc\n${FENCE}\n</div>`],
    ["|a|\n|-|-|\n|b|c|", "|a| |\n|---|---|\n|b|c|"],
    ["If x <== y.html(z)", "If x \\<== y.html(z)"],
  ], { "static/a.svg": SVG });
  match(project.page, /<figcaption>Vec&lt;T&gt;[^]*If x &lt;== y\.html\(z\)/);
  match(project.report, /"tabpane" shows its tabs one below another/);
  match(project.report, /this embed or card is now a plain link/);
  doesNotMatch(project.report, /finish this partial/);
});

test("the tags of Hexo's themes become Markdown, without their styling words", async () => {
  using project = await converts("hexo", [
    [
      "{% ghcard a/b, theme=vue %}",
      "[![a/b](https://github-readme-stats.vercel.app/api/pin/?username=a&repo=b&show_owner=true&theme=vue)](https://github.com/a/b)",
    ],
    [
      "{% folding cyan open, The answer %}\na\n{% endfolding %}",
      "<details open>\n<summary>The answer</summary>\n\na\n\n</details>",
    ],
    ["{% note blue 'fas fa-bell' simple %}a{% endnote %}", "> [!note]\n> a"],
    ["{% note info no-icon Click to open it %}a{% endnote %}", "> [!info] Click to open it\n> a"],
    [
      "{% tabs name, 2 %}\n<!-- tab One@fas fa-a -->\na\n<!-- endtab -->\n<!-- tab Two -->\nb\n<!-- endtab -->\n{% endtabs %}",
      "**One**\n\na\n\n**Two**\n\nb",
    ],
    [
      "{% span red, red %} {% label primary@New %} {% kbd Ctrl %}",
      "red <mark>New</mark> <kbd>Ctrl</kbd>",
    ],
    ["{% btn https://a.example, Go on, home fa-fw %}", "[Go on](https://a.example)"],
    [
      "{% link Site, https://a.example, https://a.example/a.ico %}",
      '[![](https://a.example/a.ico){: width="32"} Site](https://a.example)',
    ],
    ["{% image https://a.example/a.png, alt=A cat %}", "![A cat](https://a.example/a.png)"],
    [
      `- a\n  ${FENCE}yml\nb:\n  c: d\n  ${FENCE}`,
      `- a\n  ${FENCE}yml\n  b:\n    c: d\n  ${FENCE}`,
    ],
    ["{% checkbox green checked, Done %}", "☑ Done"],
    ["{% sparkle red large, Hello %}", '<== sparkle.html(arg2="Hello" look="red large")'],
    ["{% sparkle red %}", '<== sparkle.html(look="red" missing="sparkle")'],
  ]);
  doesNotMatch(project.page, /cyan|large|fa-/);
  match(project.page, /Hello[^]*\[sparkle\]/);
});

test("what only kramdown and Jekyll's themes understand is kept", async () => {
  using project = await converts("jekyll", [
    ["| a | b |\n|-|\n| c | `d|e` |", "| a | b |\n|---|---|\n| c | `d\\|e` |"],
    ["| a | b |\n| c | d |", "| | |\n|---|---|\n| a | b |\n| c | d |"],
    ["|---+---|\n| a | b |\n|:-:|--:|\n| c | d |\n|===|", "| a | b |\n|:---:|---:|\n| c | d |"],
    ["Either a | or b", "Either a | or b"],
    [
      "<details><summary>Code</summary>\n    {% highlight py %}\n    x\n    {% endhighlight %}\n    </details>",
      `<details><summary>Code</summary>\n\n${FENCE}py\nx\n${FENCE}\n\n</details>`,
    ],
    ["[![p](/a b.svg)](/a b.svg)", "[![p](/a%20b.svg)](/a%20b.svg)"],
    ["![](/img\\a.svg)", "![](/img/a.svg)"],
    ["a\\\\\nb", "a\\\nb"],
    [
      "`CPU` [CPU](/) CPU CPU\n\n*[CPU]: The processor",
      '`CPU` [CPU](/) <abbr title="The processor">CPU</abbr> CPU',
    ],
    ["> Hot\n{: .prompt-warning }", "> [!warning]\n> Hot"],
    ["Hot\n{: .notice--info}", "> [!info]\n> Hot"],
    ["{% include embed/youtube.html id='abc' %}", '<== youtube.html(id="abc")'],
    ['{% include video id="12" provider="vimeo" %}', '<== vimeo.html(id="12")'],
    [
      '{% include figure.liquid path="img/a.svg" class="wide" caption="A" %}',
      '<== figure.html(src="/img/a.svg" caption="A")',
    ],
    ['<img src="/img/a.svg">\n<b>a</b> *b*', '<img src="/img/a.svg">\n\n<b>a</b> *b*'],
    [`<pre>a\n${FENCE}\n\n*b*`, "<pre>a\n</pre>\n\n*b*"],
    [
      '<picture><source srcset="/img/a-480.webp"><img src="/img/a.svg"></picture>',
      '<picture><img src="/img/a.svg"></picture>',
    ],
    [`a\n\n${FENCE}\n\n*b*`, "a\n\n\n\n*b*"],
    ["Run $a=.\\x;$b and $dir\\bin\\tool$", "Run $a=.\\x;$b and $dir\\bin\\tool$"],
  ], { "a b.svg": SVG, "img/a.svg": SVG });
  equal(project.page.match(/<table/g).length, 3);
  doesNotMatch(project.page, /<math/);
  doesNotMatch(project.report, /dead|finish/);
});

test("Distill's citations become footnotes, and other custom elements are reported", async () => {
  using project = await withPost(
    "jekyll",
    `A<d-cite key="k:1, gone"></d-cite>(b)<d-footnote>An *aside*</d-footnote>.

<div class="caption">From <d-cite key=k:1></d-cite></div>

<my-chart></my-chart>`,
    {
      "assets/a.bib":
        '@article{k:1,\n title={On {B}read},\n author={M{\\"u}ller, Ada and Roe, Bo},\n year=2020,\n doi="10.1/x"\n}',
    },
    "bibliography: a.bib",
  );
  match(
    project.page,
    /Ada Müller, Bo Roe\. <a href="https:\/\/doi\.org\/10\.1\/x">On Bread<\/a>\. 2020/,
  );
  match(project.page, /<li id="footnote-note-1">\s*<p>An <em>aside/);
  match(project.page, /class="caption">\s*<p>From <sup>/);
  doesNotMatch(project.page, /\[\^|<d-/);
  match(project.report, /"<my-chart>" needs a script[^]*found no work "gone"/);
});

test("in a post of HTML, what a tag becomes is still read as Markdown", async () => {
  using project = await imported({
    "_config.yml": "url: https://old.example",
    "_posts/2024-01-01-a.html":
      "---\ntitle: A\n---\n<div>\n<p>*a*</p>\n{% note tip %}*b*{% endnote %}\n</div>\n<p>{% twitter https://x.com/a/status/1 %}</p>",
  });
  match(
    project.read("2024/01/01/a.html"),
    /<p>\*a\*<\/p>[^]*markdown-alert-tip[^]*<em>b<\/em>[^]*<a href="https:\/\/x\.com\/a\/status\/1">/,
  );
});

test("a fence at the end of a line opens code only where links would else become code", async () => {
  const picture = '<img src="/a.svg" alt="">';
  const mended = `Run:${FENCE}\nls\n${FENCE}\n\n${picture}\n\n${FENCE}\npwd\n${FENCE}\n`;
  const plain = `Type:${FENCE}\n\n${FENCE}\nls\n${FENCE}\n\n${picture}\n`;
  for (const body of [mended, plain]) {
    using project = await withPost("jekyll", body, { "a.svg": SVG });
    match(project.page, /<code>ls\n<\/code>[^]*<img /);
  }
});

test("a table that only kramdown reads may stand in a quotation", async () => {
  using project = await withPost("jekyll", "> Bytes:\n>\n>|a|b\n>|c|d\n\nAfter.");
  match(project.page, /<blockquote>[^]*<td>d<\/td>[^]*<\/blockquote>\s*<p>After/);
});

test("text that a comment or a shortcode hid stays hidden", async () => {
  using jekyll = await converts("jekyll", [
    ["A{% comment %}{% comment %}x{% endcomment %}SECRET{% endcomment %}B", "AB"],
    ["A{% comment %}{% comment %}SECRET{% endcomment %}B", "AB"],
  ]);
  jekyll.keepsSecrets();
  using unclosed = await withPost("jekyll", "{% comment-form %} Shown. {% comment %} SECRET");
  match(unclosed.page, /Shown\./);
  match(unclosed.report, /left out all that follows a comment with no end/);
  unclosed.keepsSecrets();

  const never = "{{ if false }}{{ .Inner }}{{ end }}";
  using hugo = await converts("hugo", [
    ["A{{< comment >}}SECRET{{< /comment >}}B", "AB"],
    ["A{{% off %}}SECRET{{% /off %}}B", "AB"],
  ], { "layouts/shortcodes/comment.html": never, "layouts/shortcodes/off.md": never });
  hugo.keepsSecrets();
});

test("a shortcode inside highlighted code gives its text, or is reported", async () => {
  using project = await converts("hugo", [
    [
      "{{< highlight sh >}}\nget {{< version >}}\n{{< /highlight >}}",
      `${FENCE}sh\nget 1.2\n${FENCE}`,
    ],
    ["{{< highlight sh >}}\nget{{< other >}}\n{{< /highlight >}}", `${FENCE}sh\nget\n${FENCE}`],
  ], { "layouts/shortcodes/version.html": "1.2" });
  match(project.report, /index\.md:\d+: warning: left out "other", which stood inside code/);
});

test("a tag without its usual parts loses nothing and invents nothing", async () => {
  using project = await converts("hugo", [["{{< twitter someone >}}", "<https://x.com/someone>"], [
    '{{< math "x^2" >}}',
    '<== math.html(arg1="x^2")',
  ]]);
  match(project.page, /x\^2/);
});

test("links keep their targets through escapes, backslashes and any kind of space", async () => {
  using project = await converts("jekyll", [
    [String.raw`![](/img/my\_cat.svg)`, "![](/img/my_cat.svg)"],
    [String.raw`![](/img\猫.svg)`, "![](/img/猫.svg)"],
    [String.raw`<img src="/img\sub\my_dog.svg">`, '<img src="/img/sub/my_dog.svg">'],
    ['{% include figure.html src="/img/9\u202fAM.svg" %}', "![](/img/9%E2%80%AFAM.svg)"],
    ["[x](</my page.html#Some-Head>)", "[x](/my%20page.html#some-head)"],
  ], {
    "img/my_cat.svg": SVG,
    "img/猫.svg": SVG,
    "img/sub/my_dog.svg": SVG,
    "img/9\u202fAM.svg": SVG,
    "my page.md": "---\ntitle: Mine\n---\n## Some Head\n",
  });
  equal(project.report, "");
});

test("a partial gets a name that a call can spell, and that no disk takes for another", async () => {
  const template = "<b>{{ include.a }}</b>";
  using _ = await converts("jekyll", [
    ['{% include совет.html a="1" %}', '<== sovet.html(a="1")'],
    ['{% include Layout.html a="2" %}', '<== old-Layout.html(a="2")'],
  ], { "_includes/совет.html": template, "_includes/Layout.html": template });
});

test("a mended table keeps its row of dashes, and a shortcode prints the time of day", async () => {
  using _ = await converts("hugo", [
    ["| a |\n|---|---|\n| 1 | 2 |\n| - | - |", "| a | |\n|---|---|\n| 1 | 2 |\n| - | - |"],
    ['{{< when "2024-03-09T18:07:31" >}}', "9 Mar 2024, 18:07:31"],
  ], { "layouts/shortcodes/when.html": '{{ dateFormat "2 Jan 2006, 15:04:05" (.Get 0) }}' });
});
