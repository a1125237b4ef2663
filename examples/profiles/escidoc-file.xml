<?xml version="1.0" encoding="UTF-8"?>
<!-- A file under eSciDoc's profile. It is invented. -->
<file:file xmlns:file="http://purl.org/escidoc/metadata/profiles/0.1/file"
    xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:dcterms="http://purl.org/dc/terms/"
    xmlns:eterms="http://purl.org/escidoc/metadata/terms/0.1/">
  <dc:title>marsh-heights.csv</dc:title>
  <dc:description>The height of each marsh in each year</dc:description>
  <dc:identifier>hdl:20.500.99999/42-3</dc:identifier>
  <eterms:content-category>http://purl.org/escidoc/metadata/ves/content-categories/research-data</eterms:content-category>
  <dc:format>text/csv</dc:format>
  <dcterms:extent>48213</dcterms:extent>
  <dcterms:available>2024-03-21</dcterms:available>
  <dcterms:license>https://creativecommons.org/publicdomain/zero/1.0/</dcterms:license>
</file:file>
