<?xml version="1.0" encoding="utf-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  {%- for category in [site.data] recursive %}
  {%- if category.permalink and not category.has_index %}
  <url><loc>{{ category.permalink }}</loc></url>
  {%- endif %}
  {{- loop(category.subs) }}
  {%- endfor %}
  {%- for post in (posts if posts is defined else site.data.all_posts) %}
  {%- set address, updated = post.permalink, post.updated_date %}
  {%- if address and not address is endingwith("/404.html") %}
  <url><loc>{{ address }}</loc>{% if updated %}<lastmod>{{ updated }}</lastmod>{% endif %}</url>
  {%- endif %}
  {%- endfor %}
</urlset>
