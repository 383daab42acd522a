<?xml version="1.0" encoding="UTF-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% set base = site.address("") %}
{% for folder in ("", "hayamihyo/", "municipalities/", "rivers/", "history/", "warnings/", "easy.html", "en.html") %}
<url><loc>{{ base }}{{ folder }}</loc></url>
{% endfor %}
{% for name, _ in nav %}
<url><loc>{{ base }}pages/{{ name }}/</loc></url>
{% endfor %}
{% for status in view.towns %}
<url><loc>{{ base }}municipalities/{{ status.town.code }}/</loc></url>
{% endfor %}
{% for area in view.areas %}
<url><loc>{{ base }}rivers/{{ area.code }}/</loc></url>
{% endfor %}
{% for entry in recent %}
<url><loc>{{ base }}{{ entry.path }}</loc><lastmod>{{ entry.updated.isoformat() }}</lastmod></url>
{% endfor %}
</urlset>
