<?xml version="1.0" encoding="UTF-8"?>
<!-- A thesis under the 2022 text of SRAP. It is invented. -->
<record xmlns:dcterms="http://purl.org/dc/terms/">
  <dcterms:title xml:lang="en">Ice roads in a warming winter</dcterms:title>
  <dcterms:creator>Virtanen, Aino</dcterms:creator>
  <dcterms:affiliation>University of Northmoor. Faculty of Engineering</dcterms:affiliation>
  <dcterms:supervisor id="https://orcid.org/0000-0002-1825-0097">Carberry, Josiah</dcterms:supervisor>
  <dcterms:opponent>Haddad, Samir</dcterms:opponent>
  <dcterms:funder>Upland Research Trust</dcterms:funder>
  <dcterms:grantNumber>URT-2020-102</dcterms:grantNumber>
  <dcterms:date>2024-05-17</dcterms:date>
  <dcterms:description xml:lang="en">How thick the ice on nine lake roads was, winter by winter.</dcterms:description>
  <dcterms:type id="http://purl.org/coar/resource_type/c_db06">doctoral thesis</dcterms:type>
  <dcterms:status>info:eu-repo/semantics/publishedVersion</dcterms:status>
  <dcterms:language>eng</dcterms:language>
  <dcterms:format>application/pdf</dcterms:format>
  <dcterms:identifier>https://repo.example/63</dcterms:identifier>
  <dcterms:accessRights id="http://purl.org/coar/access_right/c_f1cf">embargoed access</dcterms:accessRights>
  <dcterms:embargoDate>2030-12-31</dcterms:embargoDate>
</record>
