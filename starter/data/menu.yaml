# For another language, put its menu in menu.de.yaml or the like.
- title: Archive
  href: /archive/
- title: Search
  href: /search/
- title: About
  href: /about.html
