{#- For the whole site, or for the tag or category that its route is given. -#}
{% set about = page if page.slug is defined or page.is_root is defined else none -%}
{% set entries = (about.all_posts if about.is_root is defined else about.posts).dated().take(20) if about and about.posts is defined and about.page_size is undefined else posts if posts is defined else site.data.all_posts.dated().take(20) -%}
{% set subject = about.display_name | default(about.name) | default("") if about and not about.is_root else "" -%}
{% set feed_title = (subject ~ " · " if subject else "") ~ site.name | default(site.t("posts")) -%}
{% set home = about.url | absolute_url if subject and about.url else url_for("/") | absolute_url -%}
