<?xml version="1.0" encoding="UTF-8"?>
<thesis xmlns="http://www.ndltd.org/standards/metadata/etdms/1.0/">
  <title>Sediment and the shape of tidal creeks</title>
  <creator resource="https://orcid.org/0000-0002-1825-0097">Verlaine, Odile</creator>
  <subject>Salt marshes</subject>
  <description>Creeks widen where the marsh is starved of silt.</description>
  <description role="note">With a folded map.</description>
  <contributor role="advisor">Haddad, Samir</contributor>
  <date>2019-05</date>
  <type>Electronic Thesis or Dissertation</type>
  <format>application/pdf</format>
  <identifier>https://repo.example/31</identifier>
  <language>en</language>
  <degree>
    <name>PhD</name>
    <level>doctoral</level>
    <discipline>Geography</discipline>
    <grantor>University of Eastwick</grantor>
  </degree>
</thesis>
