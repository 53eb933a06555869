# The words of the site itself, in Spanish. They are model-translated, so read them through.
skip: Saltar al contenido
menu: Sitio
languages: Idiomas
feed: Fuente RSS
minutes: min de lectura
posts: Entradas
all-posts: Todas las entradas
untitled: Sin título
read: Leer
tagged: Con la etiqueta
pages: Páginas
newer: Más recientes
older: Anteriores
contents: Índice
related: Entradas relacionadas
more-posts: Más entradas
archive: Archivo
tags: Etiquetas
categories: Categorías
comments: Comentarios
in-reply-to: en respuesta a
about: Acerca de
pinned: Fijada
updated: Actualizada el
backlinks: Enlazada desde
breadcrumbs: Estás aquí
copy: Copiar
copied: Copiado
not-found: Página no encontrada
not-found-text: No hay nada en esta dirección.
search: Buscar
results: "{count} entradas"
one-result: 1 entrada
no-results: Ninguna entrada contiene «{query}».
more-results: Más resultados
search-failed: La búsqueda no está disponible. Comprueba tu conexión o recarga la página.
search-needs-script: La búsqueda necesita JavaScript. El archivo muestra todas las entradas.
