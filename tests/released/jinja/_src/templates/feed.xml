<feed>
{%- for post in posts %}
<entry at="{{ post.date | rfc3339 }}" sent="{{ post.date | rfc2822 }}">{{ post.content | absolute_urls(post.permalink) | forceescape }}</entry>
{%- endfor %}
<about>{{ site.name }} {{ permalink }}</about>
</feed>
