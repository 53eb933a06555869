# The words of the site itself, in Polish. They are model-translated, so read them through.
skip: Przejdź do treści
menu: Witryna
languages: Języki
feed: Kanał RSS
minutes: min czytania
posts: Wpisy
all-posts: Wszystkie wpisy
untitled: Bez tytułu
read: Czytaj
tagged: Tag
pages: Strony
newer: Nowsze
older: Starsze
contents: Spis treści
related: Powiązane wpisy
more-posts: Więcej wpisów
archive: Archiwum
tags: Tagi
categories: Kategorie
comments: Komentarze
in-reply-to: w odpowiedzi do
about: O mnie
pinned: Przypięty
updated: Zaktualizowano
backlinks: Linkowane z
breadcrumbs: Jesteś tutaj
copy: Kopiuj
copied: Skopiowano
not-found: Nie znaleziono strony
not-found-text: Pod tym adresem nic nie ma.
search: Szukaj
results: "Liczba wpisów: {count}"
one-result: 1 wpis
no-results: Żaden wpis nie zawiera „{query}”.
more-results: Więcej wyników
search-failed: Wyszukiwanie jest niedostępne. Sprawdź połączenie lub odśwież stronę.
search-needs-script: Wyszukiwanie wymaga JavaScriptu. Archiwum zawiera wszystkie wpisy.
