import { doesNotMatch, equal, match } from "./support/assert.js";
import { imported, SVG } from "./support/old_site.js";
import { post } from "./support/site.js";
import { test } from "./support/test.js";

const FENCE = "```";

test("Jekyll's URLs are kept, and what it left out stays out", async () => {
  using project = await imported({
    "_config.yml": `title: Old
url: https://old.example
baseurl: /base
permalink: pretty
timezone: Asia/Tokyo
exclude: [notes, "*.psd"]
include: [_pages]
feed: {path: atom.xml}
collections:
  recipes: {output: true, permalink: /eat/:name/}
  ideas: {}
defaults:
  - {scope: {path: _posts/later}, values: {published: false}}`,
    "_posts/2024-03-05-soup.md": post("title: Soup\nredirect_from: /old-soup/"),
    "_posts/2024-03-06-Stew (hot).markdown": post("title: Stew"),
    "_posts/2024-03-07-late.md": post("title: Late\ndate: 2024-03-07 23:00:00 +0000"),
    "_posts/2024-3-9-page.html": post("title: HTML", "<div>\n\n    <p>*a*</p>\n</div>"),
    "news/_posts/2024-03-10-a.md": post("title: News\ncategories: Big Day\nslug: b"),
    "_posts/later/2024-03-11-a.md": post("title: SECRET"),
    "_posts/2999-01-01-future.md": post("title: SECRET"),
    "_posts/undated.md": post("title: SECRET"),
    "_drafts/idea.md": post("title: SECRET"),
    "_recipes/Rye Bread.md": post("title: Rye"),
    "_ideas/a.md": post("title: SECRET"),
    "_pages/cv.md": post("title: CV\npermalink: /cv.html", "Work."),
    "docs/plain.md": "# Plain\n\n[Soup](../_posts/2024-03-05-soup.md)",
    "notes/a.md": post("title: SECRET"),
    "art/a.psd": "SECRET",
    "_site/index.html": "SECRET",
    "Rakefile": "SECRET",
    "css/main.scss": "---\n---\n// SECRET",
  });
  project.serves({
    "2024/03/05/soup/index.html": "Soup",
    "2024/03/06/Stew-(hot)/index.html": "Stew",
    "2024/03/08/late/index.html": "Late",
    "news/big/day/2024/03/10/b/index.html": "News",
    "eat/rye-bread/index.html": "Rye",
    "cv.html": "CV",
    "docs/plain/index.html": "Plain",
  });
  match(project.source("content/blog/_index.md"), /^permalink: \/:year\/:month\/:day\/:slug\/$/m);
  doesNotMatch(project.source("content/blog/2024-03-05-soup.md"), /permalink/);
  match(project.read("2024/03/09/page/index.html"), /<div>\s*<p>\*a\*<\/p>/);
  match(project.read("old-soup/index.html"), /url=\/base\/2024\/03\/05\/soup\//);
  match(project.read("docs/plain/index.html"), /href="\/base\/2024\/03\/05\/soup\/"/);
  match(project.read("atom.xml"), /https:\/\/old\.example\/base\/2024\/03\/05\/soup\//);
  match(project.source("content/blog/idea.md"), /draft: true/);
  project.keepsSecrets();
});

test("Liquid and kramdown become Markdown, outside code", async () => {
  const cases = [
    ["[a]({{ site.baseurl }}{% post_url 2024-01-01-a %})", "[a](/2024/01/01/a.html)"],
    ["[a]({% link _posts/2024-01-01-a.md %}#x)", "[a](/2024/01/01/a.html#x)"],
    ["![]({{ site.url }}{{site.baseurl}}/a.svg)", "![](/a.svg)"],
    ["![]({{ 'a.svg' | relative_url }})", "![](/a.svg)"],
    ["At {{ site.url }}: {{ page.title | upcase }}", "At https://old.example: B"],
    ["{% for n in site.data.names %}{{ n }};{% endfor %}", "Ada;Bob;"],
    ["a{% comment %}SECRET{% endcomment %}b{::comment}SECRET{:/}", "ab"],
    ["`{{ site.url }}`", "`{{ site.url }}`"],
    [`${FENCE}\n{% raw %}\n{% if a %}\n{% endraw %}\n${FENCE}`, `${FENCE}\n{% if a %}\n${FENCE}`],
    [
      "{% highlight js linenos %}\n`{{ a }}`\n{% endhighlight %}",
      `${FENCE}js showLineNumbers\n\`{{ a }}\`\n${FENCE}`,
    ],
    ["- a\n\n  {% highlight c %}\nx\n  {% endhighlight %}", `- a\n\n  ${FENCE}c\n  x\n  ${FENCE}`],
    ['<div markdown="1">\n    *a*\n</div>', "<div>\n\n*a*\n\n</div>"],
    ["<center>a</center>\n![](/a.svg)", "<center>a</center>\n\n![](/a.svg)"],
    ["{% include links.md %}", "[home]: /"],
    ["{% gist ada/12ab %}", '<== gist.html(id="ada/12ab")'],
    [
      "{% include note.html text='Say \"hi\"' kind=page.title %}",
      '<== note.html(text="Say \\"hi\\"" kind="B")',
    ],
    ["$$a\\_1$$ and \\\\(b\\_1\\\\)", "$$a\\_1$$ and \\(b_1\\)"],
  ];
  using project = await imported({
    "_config.yml": "url: https://old.example",
    "_data/names.yml": "[Ada, Bob]",
    "_includes/links.md": "[home]: /\n",
    "_includes/note.html":
      '<p class="{{ include.kind }}-note">{% if include.text %}{{ include.text }}{% endif %}</p>',
    "_includes/pic.html":
      "{% assign parts = include.file | split: '.' %}<img src='/img/{{ parts[0] }}.svg'>",
    "a.svg": SVG,
    "img/cat.svg": SVG,
    "_posts/2024-01-01-a.md": post(
      "title: A",
      '## X\n\n{% include pic.html file="cat.svg" caption="A [cat](/)" %}\n{: .wide}\n\n{{ page.nothing }}',
    ),
    "_posts/2024-01-02-b.md": post("title: B", cases.map(([old]) => old).join("\n\n---\n\n")),
    "_posts/2024-01-03-c.md": post("title: C", "{% if page.title %}{{ page.title }}"),
  });
  const converted = project.body("blog/2024-01-02-b.md").split("\n\n---\n\n");
  for (const [index, [, expected]] of cases.entries()) equal(converted[index], expected);
  match(project.read("2024/01/02/b.html"), /<p class="B-note">Say (?:"|&quot;)hi(?:"|&quot;)<\/p>/);
  match(project.read("2024/01/02/b.html"), /<math/);
  match(project.read("2024/01/01/a.html"), /<p class="wide"><img src="\/img\/cat\.svg"/);
  doesNotMatch(project.report, /finish this partial/);
  match(project.report, /a\.md:9: warning: left out "\{\{ page\.nothing \}\}"/);
  match(project.report, /c\.md:4: warning: the conditions and loops of this page still show/);
  project.keepsSecrets();
});

test("a month without its zero keeps its URL, and is no fixed part of the pattern", async () => {
  using project = await imported({
    "_config.yml": "url: https://old.example\npermalink: /:year/:i_month/:title.html",
    "_posts/2024-01-05-a.md": post("title: A"),
    "_posts/2024-01-06-b.md": post("title: B"),
  });
  project.serves({ "2024/1/a.html": "A", "2024/1/b.html": "B" });
  match(project.source("content/blog/_index.md"), /^permalink: \/:year\/:month\/:slug.html$/m);
});
