# The words of the site itself, in Portuguese. They are model-translated, so read them through.
skip: Ir para o conteúdo
menu: Site
languages: Idiomas
feed: Feed RSS
minutes: min de leitura
posts: Artigos
all-posts: Todos os artigos
untitled: Sem título
read: Ler
tagged: Com a tag
pages: Páginas
newer: Mais recentes
older: Mais antigos
contents: Índice
related: Artigos relacionados
more-posts: Mais artigos
archive: Arquivo
tags: Tags
categories: Categorias
comments: Comentários
in-reply-to: em resposta a
about: Sobre
pinned: Fixado
updated: Atualizado em
backlinks: Citado em
breadcrumbs: Você está aqui
copy: Copiar
copied: Copiado
not-found: Página não encontrada
not-found-text: Não há nada neste endereço.
search: Pesquisar
results: "{count} artigos"
one-result: 1 artigo
no-results: Nenhum artigo contém “{query}”.
more-results: Mais resultados
search-failed: A pesquisa não está disponível. Verifique a conexão ou recarregue a página.
search-needs-script: A pesquisa precisa de JavaScript. O arquivo lista todos os artigos.
