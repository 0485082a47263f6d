{% from "_macros.html" import names -%}
{% from "_feed.xml" import entries, feed_title, home -%}
{#- Atom requires dates. The clock would make every build differ, so the newest post's stands in. -#}
{% set updated = entries | map(attribute="updated_date") | select | sort | last | default("1970-01-01T00:00:00Z", true) -%}
<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom"{% if site.lang %} xml:lang="{{ site.lang }}"{% endif %}>
  <title>{{ feed_title }}</title>
  {%- if site.description %}
  <subtitle>{{ site.description }}</subtitle>
  {%- endif %}
  <id>{{ permalink }}</id>
  <link href="{{ home }}"/>
  <link href="{{ permalink }}" rel="self"/>
  <updated>{{ updated | rfc3339 }}</updated>
  <author><name>{{ names(site.author or site.name or "Anonymous") }}</name></author>
  {%- for post in entries if post.permalink %}
  <entry>
    <title>{{ post.title }}</title>
    <id>{{ post.atom_id | absolute_url if post.atom_id else post.permalink }}</id>
    <link href="{{ post.permalink }}"/>
    {%- if post.date %}
    <published>{{ post.date | rfc3339 }}</published>
    {%- endif %}
    <updated>{{ (post.updated_date or updated) | rfc3339 }}</updated>
    {%- if post.author %}
    <author><name>{{ names(post.author) }}</name></author>
    {%- elif post.authors %}
    {%- for one in (post.authors if post.authors is sequence and post.authors is not string else [post.authors]) %}
    <author><name>{{ names(one) }}</name></author>
    {%- endfor %}
    {%- endif %}
    {%- if post.has_summary %}
    <summary type="html">{{ post.summary | absolute_urls(post.permalink) | forceescape }}</summary>
    {%- endif %}
    {%- for tag in post.tags %}
    <category term="{{ tag }}"/>
    {%- endfor %}
    <content type="html">{{ post.content | absolute_urls(post.permalink) | forceescape }}</content>
  </entry>
  {%- endfor %}
</feed>
