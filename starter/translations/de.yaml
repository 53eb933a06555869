# The words of the site itself, in German. They are model-translated, so read them through.
skip: Zum Inhalt springen
menu: Website
languages: Sprachen
feed: RSS-Feed
minutes: Min. Lesezeit
posts: Beiträge
all-posts: Alle Beiträge
untitled: Ohne Titel
read: Lesen
tagged: Schlagwort
pages: Seiten
newer: Neuer
older: Älter
contents: Inhalt
related: Ähnliche Beiträge
more-posts: Weitere Beiträge
archive: Archiv
tags: Schlagwörter
categories: Kategorien
comments: Kommentare
in-reply-to: als Antwort auf
about: Über
pinned: Angeheftet
updated: Aktualisiert am
backlinks: Verlinkt von
breadcrumbs: Pfad
copy: Kopieren
copied: Kopiert
not-found: Seite nicht gefunden
not-found-text: Unter dieser Adresse gibt es nichts.
search: Suche
results: "{count} Beiträge"
one-result: 1 Beitrag
no-results: Kein Beitrag enthält „{query}“.
more-results: Weitere Ergebnisse
search-failed: Die Suche ist nicht verfügbar. Bitte die Verbindung prüfen oder die Seite neu laden.
search-needs-script: Die Suche braucht JavaScript. Das Archiv zeigt alle Beiträge.
