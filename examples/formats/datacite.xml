<?xml version="1.0" encoding="UTF-8"?>
<!-- A dataset under DataCite's kernel 4. The data, its people and its addresses are invented. -->
<resource xmlns="http://datacite.org/schema/kernel-4">
  <identifier identifierType="DOI">10.5555/shore.data.7</identifier>
  <creators>
    <creator>
      <creatorName nameType="Personal">Carberry, Josiah</creatorName>
      <givenName>Josiah</givenName>
      <familyName>Carberry</familyName>
      <nameIdentifier nameIdentifierScheme="ORCID">0000-0002-1825-0097</nameIdentifier>
      <affiliation>University of Northmoor</affiliation>
    </creator>
  </creators>
  <titles>
    <title xml:lang="en">Counts of grey seals on eleven sandbanks</title>
  </titles>
  <publisher>Northmoor Data Archive</publisher>
  <publicationYear>2021</publicationYear>
  <resourceType resourceTypeGeneral="Dataset">Aerial counts</resourceType>
  <subjects>
    <subject xml:lang="en">Grey seal</subject>
  </subjects>
  <contributors>
    <contributor contributorType="DataCurator">
      <contributorName>Haddad, Samir</contributorName>
    </contributor>
  </contributors>
  <dates>
    <date dateType="Issued">2021-06-14</date>
    <date dateType="Collected">2011-06/2019-08</date>
  </dates>
  <language>en</language>
  <relatedIdentifiers>
    <relatedIdentifier relatedIdentifierType="DOI" relationType="IsSupplementTo">10.5555/shore.388</relatedIdentifier>
  </relatedIdentifiers>
  <formats>
    <format>text/csv</format>
  </formats>
  <rightsList>
    <rights rightsURI="info:eu-repo/semantics/openAccess">Open Access</rights>
    <rights rightsURI="https://creativecommons.org/publicdomain/zero/1.0/">CC0 1.0</rights>
  </rightsList>
  <descriptions>
    <description descriptionType="Abstract" xml:lang="en">Seals were photographed from the air at low water, twice a month for nine summers. Each row gives the bank, the day, the height of the tide, and the number of adults and pups that two people counted apart.</description>
  </descriptions>
  <geoLocations>
    <geoLocation>
      <geoLocationPlace>Northmoor Sound</geoLocationPlace>
      <geoLocationPoint>
        <pointLongitude>8.25</pointLongitude>
        <pointLatitude>54.6</pointLatitude>
      </geoLocationPoint>
    </geoLocation>
  </geoLocations>
  <fundingReferences>
    <fundingReference>
      <funderName>Coastal Science Fund</funderName>
      <awardNumber>CSF-650</awardNumber>
    </fundingReference>
  </fundingReferences>
</resource>
