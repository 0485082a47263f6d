home: Home
posts: Articoli
pages: Pagine
categories: Categorie
languages: Lingue
breadcrumbs: Percorso di navigazione
comments: Commenti
draft: Bozza
older: Precedente
newer: Successivo
older_posts: Articoli meno recenti
newer_posts: Articoli più recenti
more_posts: Altri articoli
more_pages: Altre pagine
not_found: Pagina non trovata
nothing_here: Non c’è nulla a questo indirizzo.
callout_note: Nota
callout_tip: Suggerimento
callout_important: Importante
callout_warning: Avviso
callout_caution: Attenzione
