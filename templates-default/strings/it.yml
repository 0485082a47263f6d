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
search: Cerca
search_none: Nessun risultato
search_one: 1 risultato
search_many: "{count} risultati"
search_more: Altri risultati
search_failed: Impossibile caricare la ricerca. Controlla la connessione o ricarica la pagina.
search_needs_script: La ricerca richiede JavaScript.
archive: Archivio
topics: Argomenti
tags: Tag
contents: Indice
reading_time: "{count} min di lettura"
related: Articoli correlati
backlinks: Citato da
copy: Copia
copied: Copiato
dark_theme: Tema scuro
skip: Vai al contenuto
menu: Menu
previous: Precedente
next: Successivo
edit_page: Modifica questa pagina
newest_posts: Ultimi articoli
all_pages: Tutte le pagine…
link_to: Link a
task: Attività
not_shown: "Non mostrato qui: {name}"
revised: Aggiornato il
latest: Più recente
versions: Versioni
old_version: "Questa è la documentazione di {name}, che non è la versione più recente."
to_latest: Vai alla più recente
