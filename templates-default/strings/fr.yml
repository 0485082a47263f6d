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
