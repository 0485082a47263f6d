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
