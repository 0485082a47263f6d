home: Inicio
posts: Entradas
pages: Páginas
categories: Categorías
languages: Idiomas
breadcrumbs: Ruta de navegación
comments: Comentarios
draft: Borrador
older: Anterior
newer: Siguiente
older_posts: Entradas anteriores
newer_posts: Entradas más recientes
more_posts: Más entradas
more_pages: Más páginas
not_found: Página no encontrada
nothing_here: No hay nada en esta dirección.
callout_note: Nota
callout_tip: Consejo
callout_important: Importante
callout_warning: Advertencia
callout_caution: Precaución
search: Buscar
search_none: Sin resultados
search_one: 1 resultado
search_many: "{count} resultados"
search_more: Más resultados
search_failed: No se pudo cargar la búsqueda. Comprueba la conexión o recarga la página.
search_needs_script: La búsqueda necesita JavaScript.
archive: Archivo
topics: Temas
tags: Etiquetas
contents: Contenido
reading_time: "{count} min de lectura"
related: Entradas relacionadas
backlinks: Enlazado desde
copy: Copiar
copied: Copiado
dark_theme: Tema oscuro
skip: Saltar al contenido
menu: Menú
previous: Anterior
next: Siguiente
edit_page: Editar esta página
newest_posts: Últimas entradas
all_pages: Todas las páginas…
link_to: Enlace a
task: Tarea
not_shown: "No se muestra aquí: {name}"
revised: Actualizado el
latest: Más reciente
versions: Versiones
old_version: "Esta es la documentación de {name}, que no es la versión más reciente."
to_latest: Ir a la más reciente
