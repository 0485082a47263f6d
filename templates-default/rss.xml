{% from "_feed.xml" import entries, feed_title, home -%}
<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom">
<channel>
  <title>{{ feed_title }}</title>
  <link>{{ home }}</link>
  <description>{{ site.description | default(site.name) | default(site.t("posts")) }}</description>
  {%- if site.lang %}
  <language>{{ site.lang }}</language>
  {%- endif %}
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
