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
search: Pesquisar
search_none: Nenhum resultado
search_one: 1 resultado
search_many: "{count} resultados"
search_more: Mais resultados
search_failed: Não foi possível carregar a pesquisa. Verifique a ligação ou recarregue a página.
search_needs_script: A pesquisa requer JavaScript.
archive: Arquivo
topics: Temas
tags: Etiquetas
contents: Índice
reading_time: "{count} min de leitura"
related: Artigos relacionados
backlinks: Citado por
copy: Copiar
copied: Copiado
dark_theme: Tema escuro
skip: Ir para o conteúdo
menu: Menu
previous: Anterior
next: Seguinte
edit_page: Editar esta página
newest_posts: Artigos mais recentes
all_pages: Todas as páginas…
link_to: Link para
task: Tarefa
not_shown: "Não exibido aqui: {name}"
revised: Atualizado em
latest: Mais recente
versions: Versões
old_version: "Esta é a documentação de {name}, que não é a versão mais recente."
to_latest: Ir para a mais recente
