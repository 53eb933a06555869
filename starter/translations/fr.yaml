# The words of the site itself, in French. They are model-translated, so read them through.
skip: Aller au contenu
menu: Site
languages: Langues
feed: Flux RSS
minutes: min de lecture
posts: Articles
all-posts: Tous les articles
untitled: Sans titre
read: Lire
tagged: Étiquette
pages: Pages
newer: Plus récents
older: Plus anciens
contents: Sommaire
related: Articles liés
more-posts: Autres articles
archive: Archives
tags: Étiquettes
categories: Catégories
comments: Commentaires
in-reply-to: en réponse à
about: À propos
pinned: Épinglé
updated: Mis à jour le
backlinks: Cité dans
breadcrumbs: Fil d’Ariane
copy: Copier
copied: Copié
not-found: Page introuvable
not-found-text: Il n’y a rien à cette adresse.
search: Recherche
results: "{count} articles"
one-result: 1 article
no-results: Aucun article ne contient « {query} ».
more-results: Plus de résultats
search-failed: La recherche est indisponible. Vérifiez votre connexion ou rechargez la page.
search-needs-script: La recherche a besoin de JavaScript. Les archives listent tous les articles.
