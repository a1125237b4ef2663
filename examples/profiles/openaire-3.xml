<?xml version="1.0" encoding="UTF-8"?>
<!-- A conference paper under the OpenAIRE 3 guidelines. It is invented. -->
<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:title>Counting seals from a kite</dc:title>
  <dc:creator>Dąbrowska, Zofia</dc:creator>
  <dc:contributor>Haddad, Samir</dc:contributor>
  <dc:subject>Grey seal</dc:subject>
  <dc:description>A camera on a kite counts as well as one on a drone, and wakes no seal.</dc:description>
  <dc:publisher>Tideline Press</dc:publisher>
  <dc:date>2021-06-14</dc:date>
  <dc:type>info:eu-repo/semantics/conferenceObject</dc:type>
  <dc:type>info:eu-repo/semantics/publishedVersion</dc:type>
  <dc:identifier>https://repo.example/88</dc:identifier>
  <dc:source>Proceedings of the Ninth Shore Survey Workshop</dc:source>
  <dc:language>eng</dc:language>
  <dc:relation>info:eu-repo/grantAgreement/CSF/Shores/650</dc:relation>
  <dc:rights>info:eu-repo/semantics/openAccess</dc:rights>
  <dc:rights>https://creativecommons.org/licenses/by/4.0/</dc:rights>
</oai_dc:dc>
