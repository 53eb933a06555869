# The words of the site itself, in Italian. They are model-translated, so read them through.
skip: Vai al contenuto
menu: Sito
languages: Lingue
feed: Feed RSS
minutes: min di lettura
posts: Articoli
all-posts: Tutti gli articoli
untitled: Senza titolo
read: Leggi
tagged: Con il tag
pages: Pagine
newer: Più recenti
older: Meno recenti
contents: Indice
related: Articoli correlati
more-posts: Altri articoli
archive: Archivio
tags: Tag
categories: Categorie
comments: Commenti
in-reply-to: in risposta a
about: Chi sono
pinned: In evidenza
updated: Aggiornato il
backlinks: Citato in
breadcrumbs: Percorso
copy: Copia
copied: Copiato
not-found: Pagina non trovata
not-found-text: Non c’è nulla a questo indirizzo.
search: Cerca
results: "{count} articoli"
one-result: 1 articolo
no-results: Nessun articolo contiene «{query}».
more-results: Altri risultati
search-failed: La ricerca non è disponibile. Controlla la connessione o ricarica la pagina.
search-needs-script: La ricerca richiede JavaScript. L’archivio elenca tutti gli articoli.
