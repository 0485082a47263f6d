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
