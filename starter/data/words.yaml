# The words of the site itself. For another language, put yours in words.de.yaml or the like.
skip: Skip to content
menu: Site
languages: Languages
feed: RSS feed
minutes: min read
posts: Posts
all-posts: All posts
untitled: Untitled
read: Read
tagged: Tagged
pages: Pages
newer: Newer
older: Older
contents: Contents
related: Related posts
more-posts: More posts
archive: Archive
tags: Tags
categories: Categories
comments: Comments
in-reply-to: in reply to
about: About
pinned: Pinned
updated: Updated
backlinks: Linked from
breadcrumbs: You are here
copy: Copy
copied: Copied
not-found: Page not found
not-found-text: Nothing lives at this address.
search: Search
results: "{count} posts"
one-result: 1 post
no-results: No post has “{query}”.
more-results: More results
search-failed: Search is not available. Check your connection, or reload the page.
search-needs-script: Search needs JavaScript. The archive lists every post.
