<?xml version="1.0" encoding="UTF-8"?>
<rioxx xmlns="http://www.rioxx.net/schema/v2.0/rioxx/"
       xmlns:ali="http://ali.niso.org/2014/ali/1.0"
       xmlns:dc="http://purl.org/dc/elements/1.1/"
       xmlns:dcterms="http://purl.org/dc/terms/"
       xmlns:rioxxterms="http://www.rioxx.net/schema/v2.0/rioxxterms/">
  <ali:free_to_read/>
  <ali:license_ref start_date="2021-06-14">https://creativecommons.org/licenses/by/4.0/</ali:license_ref>
  <dc:title>Haul-out sites of grey seals on a changing shore</dc:title>
  <dc:description>We counted the seals on twelve sandbanks over three winters.</dc:description>
  <dc:subject>Grey seal</dc:subject>
  <dc:format>application/pdf</dc:format>
  <dc:identifier>https://repo.example/88/1/seals.pdf</dc:identifier>
  <dc:language>en</dc:language>
  <dc:publisher>Tideline Press</dc:publisher>
  <dc:source>0317-8471</dc:source>
  <dcterms:dateAccepted>2021-04-02</dcterms:dateAccepted>
  <rioxxterms:apc>not charged</rioxxterms:apc>
  <rioxxterms:author id="https://orcid.org/0000-0002-1825-0097">Haddad, Samir</rioxxterms:author>
  <rioxxterms:project funder_name="Coastal Science Fund">CSF-650</rioxxterms:project>
  <rioxxterms:publication_date>2021-06-14</rioxxterms:publication_date>
  <rioxxterms:type>Journal Article/Review</rioxxterms:type>
  <rioxxterms:version>AM</rioxxterms:version>
  <rioxxterms:version_of_record>https://doi.org/10.5555/shore.88</rioxxterms:version_of_record>
</rioxx>
