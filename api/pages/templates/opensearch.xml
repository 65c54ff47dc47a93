<?xml version="1.0" encoding="UTF-8"?>
{% set language = "&lang=" ~ url.chosen_lang if url.chosen_lang else "" %}
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
<ShortName>{{ settings.library_name | truncate(16, end="", leeway=0) }}</ShortName>
<Description>{{ t("site_description", name=settings.library_name) }}</Description>
<Image type="image/svg+xml" width="16" height="16">{{ site }}/favicon.svg</Image>
<InputEncoding>UTF-8</InputEncoding>
<Url type="text/html" template="{{ site }}/search?q={searchTerms}{{ language }}"/>
<Url type="application/atom+xml" template="{{ site }}/feed.atom?q={searchTerms}{{ language }}"/>
<Url type="application/opensearchdescription+xml" rel="self" template="{{ site }}/opensearch.xml"/>
</OpenSearchDescription>
