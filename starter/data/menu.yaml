# For another language, put its menu in menu.de.yaml or the like.
- title: Posts
  href: /blog/
- title: Archive
  href: /archive/
- title: Tags
  href: /tags/
- title: Search
  href: /search/
- title: About
  href: /about.html
