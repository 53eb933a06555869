# The words of the site itself, in Hindi. They are model-translated, so read them through.
skip: सामग्री पर जाएँ
menu: साइट
languages: भाषाएँ
feed: RSS फ़ीड
minutes: मिनट में पढ़ें
posts: लेख
all-posts: सभी लेख
untitled: बिना शीर्षक
read: पढ़ें
tagged: टैग
pages: पृष्ठ
newer: नए
older: पुराने
contents: विषय-सूची
related: संबंधित लेख
more-posts: और लेख
archive: संग्रह
tags: टैग
categories: श्रेणियाँ
comments: टिप्पणियाँ
in-reply-to: जवाब में
about: परिचय
pinned: पिन किया गया
updated: अद्यतन
backlinks: यहाँ से लिंक
breadcrumbs: आप यहाँ हैं
copy: कॉपी करें
copied: कॉपी हो गया
not-found: पृष्ठ नहीं मिला
not-found-text: इस पते पर कुछ नहीं है।
search: खोजें
results: "{count} लेख"
one-result: 1 लेख
no-results: किसी लेख में “{query}” नहीं है।
more-results: और परिणाम
search-failed: खोज उपलब्ध नहीं है। कनेक्शन जाँचें या पृष्ठ फिर से लोड करें।
search-needs-script: खोज के लिए JavaScript चाहिए। संग्रह में सभी लेख हैं।
