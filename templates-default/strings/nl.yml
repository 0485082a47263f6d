home: Startpagina
posts: Berichten
pages: Pagina’s
categories: Categorieën
languages: Talen
breadcrumbs: Kruimelpad
comments: Reacties
draft: Concept
older: Ouder
newer: Nieuwer
older_posts: Oudere berichten
newer_posts: Nieuwere berichten
more_posts: Meer berichten
more_pages: Meer pagina’s
not_found: Pagina niet gevonden
nothing_here: Op dit adres staat niets.
callout_note: Opmerking
callout_tip: Tip
callout_important: Belangrijk
callout_warning: Waarschuwing
callout_caution: Let op
search: Zoeken
search_none: Geen resultaten
search_one: 1 resultaat
search_many: "{count} resultaten"
search_more: Meer resultaten
search_failed: Zoeken kon niet worden geladen. Controleer de verbinding of laad de pagina opnieuw.
search_needs_script: Voor zoeken is JavaScript nodig.
archive: Archief
topics: Onderwerpen
tags: Tags
contents: Inhoud
reading_time: "{count} min leestijd"
related: Verwante berichten
backlinks: Gelinkt vanaf
copy: Kopiëren
copied: Gekopieerd
dark_theme: Donker thema
skip: Naar de inhoud
menu: Menu
previous: Vorige
next: Volgende
edit_page: Deze pagina bewerken
newest_posts: Nieuwste berichten
all_pages: Alle pagina’s…
link_to: Link naar
task: Taak
not_shown: "Hier niet getoond: {name}"
revised: Bijgewerkt op
latest: Nieuwste
versions: Versies
old_version: "Dit is de documentatie van {name}, niet van de nieuwste versie."
to_latest: Naar de nieuwste versie
