# The words of the site itself, in Dutch. They are model-translated, so read them through.
skip: Naar de inhoud
menu: Site
languages: Talen
feed: RSS-feed
minutes: min leestijd
posts: Berichten
all-posts: Alle berichten
untitled: Zonder titel
read: Lezen
tagged: Met de tag
pages: Pagina’s
newer: Nieuwer
older: Ouder
contents: Inhoud
related: Verwante berichten
more-posts: Meer berichten
archive: Archief
tags: Tags
categories: Categorieën
comments: Reacties
in-reply-to: als antwoord op
about: Over
pinned: Vastgezet
updated: Bijgewerkt op
backlinks: Gelinkt vanuit
breadcrumbs: Kruimelpad
copy: Kopiëren
copied: Gekopieerd
not-found: Pagina niet gevonden
not-found-text: Op dit adres staat niets.
search: Zoeken
results: "{count} berichten"
one-result: 1 bericht
no-results: Geen bericht bevat ‘{query}’.
more-results: Meer resultaten
search-failed: Zoeken is niet beschikbaar. Controleer je verbinding of laad de pagina opnieuw.
search-needs-script: Zoeken vereist JavaScript. Het archief toont alle berichten.
