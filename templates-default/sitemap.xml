{% macro versions(item, address) %}
{%- set others = item.translations | selectattr("permalink") | list %}
{%- if others %}<xhtml:link rel="alternate" hreflang="{{ item.lang }}" href="{{ address }}"/>{% endif %}
{%- for other in others %}<xhtml:link rel="alternate" hreflang="{{ other.lang }}" href="{{ other.permalink }}"/>{% endfor %}
{%- endmacro -%}
{% set several = site.is_multilingual -%}
{#- The one at the root is for the whole site. -#}
{% set roots = site.languages | map(attribute="data") | list if several and site.language.is_default else [site.data] -%}
<?xml version="1.0" encoding="utf-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"{% if several %} xmlns:xhtml="http://www.w3.org/1999/xhtml"{% endif %}>
  {%- for category in roots recursive %}
  {%- if category.permalink and not category.has_index and not (category.readme and category.readme.url == category.url) and category.meta.sitemap | to_flag is not false %}
  <url><loc>{{ category.permalink }}</loc>{% if several %}{{ versions(category, category.permalink) }}{% endif %}</url>
  {%- endif %}
  {{- loop(category.subs) }}
  {%- endfor %}
  {%- for list in ([posts] if posts is defined else roots | map(attribute="all_posts")) %}
  {%- for post in list %}
  {%- set address, updated = post.permalink, post.updated_date %}
  {%- if address and post.sitemap | to_flag is not false and not address is endingwith("/404.html") %}
  <url><loc>{{ address }}</loc>{% if updated %}<lastmod>{{ updated }}</lastmod>{% endif %}{% if several %}{{ versions(post, address) }}{% endif %}</url>
  {%- endif %}
  {%- endfor %}
  {%- endfor %}
{%- for address in (site.other_pages() if posts is not defined else []) %}
<url><loc>{{ address }}</loc></url>
{%- endfor %}
</urlset>
