{% import "parts/ui.html" as ui %}
{% set base = site.address("") if site.base_url else root %}
{% set realm = "sample/" if site.sample else "" %}
{% set sample = "【見本】" if site.sample else "" %}
{# A record that changes its level, or is withdrawn, is a new entry. The first keeps its id. #}
{% macro id(entry, changes) %}{{ (realm ~ entry.path ~ town ~ ("#%d" % changes if changes else ""))|urn }}{% endmacro %}
<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="ja">
<id>{{ (realm ~ (site.publisher or site.title) ~ "/" ~ path)|urn }}</id>
<title>{{ sample }}{{ title ~ "｜" if title }}{{ site.title }}</title>
{% if town %}
<subtitle>{{ sample }}{{ title }}：{{ answer|answer_words }}。{{ answer|doubts_text }}</subtitle>
{% endif %}
<updated>{{ updated.isoformat() }}</updated>
<author><name>{{ site.publisher or site.title }}</name></author>
<link rel="self" type="application/atom+xml" href="{{ base }}{{ path }}"/>
<link rel="alternate" type="text/html" href="{{ base }}{{ folder }}index.html"/>
{% for entry in entries %}
{% set moment = moments[loop.index0] if town else none %}
<entry>
<id>{{ id(entry, entry.replaced|length) }}</id>
<title>{{ sample }}{% if town %}{{ title }}：{{ moment|moment_words }}｜{% endif %}{{ ui.entry_title(entry) }}</title>
<published>{{ entry.issued.isoformat() }}</published>
<updated>{{ entry.updated.isoformat() }}</updated>
{% for issuer in entry.issuers %}
<author><name>{{ issuer }}</name></author>
{% endfor %}
<link rel="alternate" type="text/html" href="{{ base }}{{ entry.path }}index.html"/>
<category term="{{ entry.kind }}"/>
{% set issued = "この発表は取り消されました。解除ではありません。" if entry.withdrawn else entry.summary|base_text(entry.markup) or entry.title %}
{% if town %}
<summary>{{ sample }}
{%- if moment.is_present %}{{ answer|headline_words }}{{ answer|action_words(site.official_url) }}
{%- else %}{{ entry.updated|month_time }}時点の{{ title }}：{{ moment|moment_words }}。
{%- endif %}

{{ ui.entry_title(entry) }}：{{ issued }}</summary>
{% else %}
<summary>{{ sample }}{{ issued }}</summary>
{% endif %}
</entry>
{% for replaced in entry.replaced|reverse %}
<entry>
<id>{{ id(entry, loop.revindex0) }}</id>
<title>{{ "【取消済み】" if entry.withdrawn else "【変更前】" }}{{ replaced.title }}</title>
<published>{{ entry.issued.isoformat() }}</published>
<updated>{{ entry.replaced_at.isoformat() }}</updated>
<link rel="alternate" type="text/html" href="{{ base }}{{ entry.path }}index.html"/>
<category term="{{ entry.kind }}"/>
<summary>{{ "この発表は取り消されました。解除ではありません。" if entry.withdrawn else "この発表は、その後に変更されました。" }}リンク先で、いまの内容を確認してください。</summary>
</entry>
{% endfor %}
{% endfor %}
</feed>
