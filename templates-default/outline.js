window.plainsiteOutline = [{{ url | tojson }},[
{%- for entry in (sidebar_root | default(site.data)).whole_outline() recursive -%}
[{{ entry.title | tojson }},{{ (entry.url or "") | tojson }}{% if entry.children %},[{{ loop(entry.children) }}]{% endif %}]{{ "," if not loop.last }}
{%- endfor %}]];
{% include "_outline.js" %}
