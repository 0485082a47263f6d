home: Strona główna
posts: Wpisy
pages: Strony
categories: Kategorie
languages: Języki
breadcrumbs: Ścieżka nawigacji
comments: Komentarze
draft: Szkic
older: Starszy
newer: Nowszy
older_posts: Starsze wpisy
newer_posts: Nowsze wpisy
more_posts: Więcej wpisów
more_pages: Więcej stron
not_found: Nie znaleziono strony
nothing_here: Pod tym adresem nic nie ma.
callout_note: Uwaga
callout_tip: Wskazówka
callout_important: Ważne
callout_warning: Ostrzeżenie
callout_caution: Ostrożnie
search: Szukaj
search_none: Brak wyników
search_one: 1 wynik
search_many: "Wyniki: {count}"
search_more: Więcej wyników
search_failed: Nie udało się wczytać wyszukiwarki. Sprawdź połączenie lub odśwież stronę.
search_needs_script: Wyszukiwanie wymaga JavaScriptu.
archive: Archiwum
topics: Tematy
tags: Tagi
contents: Spis treści
reading_time: "{count} min czytania"
related: Powiązane wpisy
backlinks: Linkują tutaj
copy: Kopiuj
copied: Skopiowano
dark_theme: Ciemny motyw
skip: Przejdź do treści
menu: Menu
previous: Poprzednia
next: Następna
edit_page: Edytuj tę stronę
newest_posts: Najnowsze wpisy
all_pages: Wszystkie strony…
link_to: Link do
task: Zadanie
not_shown: "Nie pokazano tutaj: {name}"
revised: Zaktualizowano
latest: Najnowsza
versions: Wersje
old_version: "To dokumentacja wersji {name}, która nie jest najnowsza."
to_latest: Przejdź do najnowszej
