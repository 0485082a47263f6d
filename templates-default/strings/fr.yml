home: Accueil
posts: Articles
pages: Pages
categories: Catégories
languages: Langues
breadcrumbs: Fil d’Ariane
comments: Commentaires
draft: Brouillon
older: Plus ancien
newer: Plus récent
older_posts: Articles plus anciens
newer_posts: Articles plus récents
more_posts: Autres articles
more_pages: Autres pages
not_found: Page introuvable
nothing_here: Il n’y a rien à cette adresse.
callout_note: Remarque
callout_tip: Astuce
callout_important: Important
callout_warning: Avertissement
callout_caution: Attention
search: Rechercher
search_none: Aucun résultat
search_one: 1 résultat
search_many: "{count} résultats"
search_more: Plus de résultats
search_failed: La recherche n’a pas pu être chargée. Vérifiez la connexion ou rechargez la page.
search_needs_script: La recherche nécessite JavaScript.
archive: Archives
topics: Sujets
tags: Étiquettes
contents: Sommaire
reading_time: "{count} min de lecture"
related: Articles liés
backlinks: Cité par
copy: Copier
copied: Copié
dark_theme: Thème sombre
skip: Aller au contenu
menu: Menu
previous: Précédent
next: Suivant
edit_page: Modifier cette page
newest_posts: Derniers articles
all_pages: Toutes les pages…
link_to: Lien vers
task: Tâche
not_shown: "Non affiché ici : {name}"
revised: Mis à jour le
latest: Dernière
versions: Versions
old_version: "Ceci est la documentation de {name}, qui n’est pas la dernière version."
to_latest: Voir la dernière version
