<?xml version="1.0" encoding="UTF-8"?>
<rioxx xmlns="http://www.rioxx.net/schema/v3.0/rioxx/"
       xmlns:dc="http://purl.org/dc/elements/1.1/"
       xmlns:dcterms="http://purl.org/dc/terms/"
       xmlns:rioxxterms="http://docs.rioxx.net/schema/v3.0/rioxxterms/">
  <dc:title>Haul-out sites of grey seals on a changing shore</dc:title>
  <dc:description>We counted the seals on twelve sandbanks over three winters.</dc:description>
  <dc:subject>Grey seal</dc:subject>
  <dc:identifier>https://repo.example/88/</dc:identifier>
  <dc:language>en</dc:language>
  <dc:source>0317-8471</dc:source>
  <dc:type>http://purl.org/coar/resource_type/c_2df8fbb1</dc:type>
  <dcterms:dateAccepted>2021-04-02</dcterms:dateAccepted>
  <rioxxterms:creator><rioxxterms:name>Haddad, Samir</rioxxterms:name><rioxxterms:id>https://orcid.org/0000-0002-1825-0097</rioxxterms:id></rioxxterms:creator>
  <rioxxterms:publisher><rioxxterms:name>Tideline Press</rioxxterms:name></rioxxterms:publisher>
  <rioxxterms:publication_date>2021-06-14</rioxxterms:publication_date>
  <rioxxterms:grant funder_name="Coastal Science Fund">CSF-650</rioxxterms:grant>
  <dc:relation rel="item" type="application/pdf"
      coar_version="http://purl.org/coar/version/c_ab4af688f83e57aa"
      deposit_date="2021-04-20" resource_exposed_date="2021-06-01"
      access_rights="http://purl.org/coar/access_right/c_abf2"
      license_ref="https://creativecommons.org/licenses/by/4.0/">https://repo.example/88/1/seals.pdf</dc:relation>
  <dc:relation rel="cite-as">https://hdl.handle.net/20.500.12345/88</dc:relation>
  <rioxxterms:ext_relation rel="cite-as"
      coar_type="http://purl.org/coar/resource_type/c_6501"
      coar_version="http://purl.org/coar/version/c_970fb48d4fbd8a85">https://doi.org/10.5555/shore.88</rioxxterms:ext_relation>
</rioxx>
