{% set entries = posts if posts is defined else site.data.all_posts.dated().take(20) -%}
<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom">
<channel>
  <title>{{ site.name | default("Posts") }}</title>
  <link>{{ site.url }}/</link>
  <description>{{ site.description | default(site.name) | default("Posts") }}</description>
  <atom:link href="{{ permalink }}" rel="self" type="application/rss+xml"/>
  {%- for post in entries if post.permalink %}
  <item>
    <title>{{ post.title }}</title>
    <link>{{ post.permalink }}</link>
    <guid>{{ post.permalink }}</guid>
    {%- if post.date %}
    <pubDate>{{ post.date | rfc2822 }}</pubDate>
    {%- endif %}
    {%- for tag in post.tags %}
    <category>{{ tag }}</category>
    {%- endfor %}
    <description>{{ post.content | absolute_urls(post.permalink) | forceescape }}</description>
  </item>
  {%- endfor %}
</channel>
</rss>
