home: Startseite
posts: Beiträge
pages: Seiten
categories: Kategorien
languages: Sprachen
breadcrumbs: Navigationspfad
comments: Kommentare
draft: Entwurf
older: Älter
newer: Neuer
older_posts: Ältere Beiträge
newer_posts: Neuere Beiträge
more_posts: Weitere Beiträge
more_pages: Weitere Seiten
not_found: Seite nicht gefunden
nothing_here: Unter dieser Adresse gibt es nichts.
callout_note: Hinweis
callout_tip: Tipp
callout_important: Wichtig
callout_warning: Warnung
callout_caution: Vorsicht
search: Suche
search_none: Keine Treffer
search_one: 1 Treffer
search_many: "{count} Treffer"
search_more: Weitere Treffer
search_failed: Die Suche konnte nicht geladen werden. Bitte die Verbindung prüfen oder die Seite neu laden.
search_needs_script: Die Suche braucht JavaScript.
archive: Archiv
topics: Themen
tags: Schlagwörter
contents: Inhalt
reading_time: "{count} Min. Lesezeit"
related: Ähnliche Beiträge
backlinks: Verlinkt von
copy: Kopieren
copied: Kopiert
dark_theme: Dunkles Design
skip: Zum Inhalt springen
menu: Menü
previous: Zurück
next: Weiter
edit_page: Diese Seite bearbeiten
newest_posts: Neueste Beiträge
all_pages: Alle Seiten …
link_to: Link zu
task: Aufgabe
not_shown: "Hier nicht angezeigt: {name}"
revised: Aktualisiert am
latest: Aktuell
versions: Versionen
old_version: "Dies ist die Dokumentation für {name}, nicht für die aktuelle Version."
to_latest: Zur aktuellen Version
