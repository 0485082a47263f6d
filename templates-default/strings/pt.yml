home: Início
posts: Publicações
pages: Páginas
categories: Categorias
languages: Idiomas
breadcrumbs: Caminho de navegação
comments: Comentários
draft: Rascunho
older: Anterior
newer: Seguinte
older_posts: Publicações mais antigas
newer_posts: Publicações mais recentes
more_posts: Mais publicações
more_pages: Mais páginas
not_found: Página não encontrada
nothing_here: Não há nada neste endereço.
callout_note: Nota
callout_tip: Dica
callout_important: Importante
callout_warning: Aviso
callout_caution: Cuidado
