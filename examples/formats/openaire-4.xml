<?xml version="1.0" encoding="UTF-8"?>
<!-- An article under the OpenAIRE Guidelines 4. The work, its people and its addresses are invented. -->
<oaire:resource xmlns:oaire="http://namespace.openaire.eu/schema/oaire/"
    xmlns:datacite="http://datacite.org/schema/kernel-4" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <datacite:titles>
    <datacite:title xml:lang="en">Where grey seals haul out when the sandbanks move</datacite:title>
  </datacite:titles>
  <datacite:creators>
    <datacite:creator>
      <datacite:creatorName nameType="Personal">Carberry, Josiah</datacite:creatorName>
      <datacite:nameIdentifier nameIdentifierScheme="ORCID">0000-0002-1825-0097</datacite:nameIdentifier>
      <datacite:affiliation>University of Northmoor</datacite:affiliation>
    </datacite:creator>
    <datacite:creator>
      <datacite:creatorName>Haddad, Samir</datacite:creatorName>
    </datacite:creator>
  </datacite:creators>
  <oaire:fundingReferences>
    <oaire:fundingReference>
      <oaire:funderName>Coastal Science Fund</oaire:funderName>
      <oaire:awardNumber>CSF-650</oaire:awardNumber>
    </oaire:fundingReference>
  </oaire:fundingReferences>
  <datacite:dates>
    <datacite:date dateType="Issued">2021-06-14</datacite:date>
  </datacite:dates>
  <datacite:identifier identifierType="URL">https://repo.example/388</datacite:identifier>
  <datacite:alternateIdentifiers>
    <datacite:alternateIdentifier alternateIdentifierType="DOI">10.5555/shore.388</datacite:alternateIdentifier>
  </datacite:alternateIdentifiers>
  <datacite:relatedIdentifiers>
    <datacite:relatedIdentifier relatedIdentifierType="ISSN" relationType="IsPartOf">2049-3630</datacite:relatedIdentifier>
  </datacite:relatedIdentifiers>
  <oaire:resourceType resourceTypeGeneral="literature" uri="http://purl.org/coar/resource_type/c_6501">journal article</oaire:resourceType>
  <oaire:version uri="http://purl.org/coar/version/c_970fb48d4fbd8a85">VoR</oaire:version>
  <datacite:rights rightsURI="http://purl.org/coar/access_right/c_abf2">open access</datacite:rights>
  <oaire:licenseCondition startDate="2021-06-14" uri="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</oaire:licenseCondition>
  <dc:language>eng</dc:language>
  <dc:publisher>Tideline Press</dc:publisher>
  <dc:description xml:lang="en">We counted seals on eleven sandbanks for nine summers. When a bank drifted, its seals followed within two tides, and kept their neighbours. Banks that lost their steep side were given up within a season, however quiet they were.</dc:description>
  <datacite:subjects>
    <datacite:subject xml:lang="en">Grey seal</datacite:subject>
    <datacite:subject xml:lang="en">Sandbanks</datacite:subject>
  </datacite:subjects>
  <oaire:file accessRightsURI="http://purl.org/coar/access_right/c_abf2" mimeType="application/pdf" objectType="fulltext">https://repo.example/388/seals.pdf</oaire:file>
  <oaire:citationTitle>Journal of Coastal Studies</oaire:citationTitle>
  <oaire:citationVolume>12</oaire:citationVolume>
  <oaire:citationStartPage>101</oaire:citationStartPage>
  <oaire:citationEndPage>118</oaire:citationEndPage>
</oaire:resource>
