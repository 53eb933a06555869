# Your pages elsewhere. They are linked from the footer with rel="me", which Mastodon checks.
# To add one, write two lines such as these without the #:
# - title: Mastodon
#   href: https://mastodon.example/@you
