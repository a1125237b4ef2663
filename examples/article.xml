<?xml version="1.0" encoding="UTF-8"?>
<!-- An article under SWAP, in Eprints DC XML: a preprint, the published text and a translation,
     with an open and a restricted copy. The work, its people and its addresses are invented. -->
<epdcx:descriptionSet xmlns:epdcx="http://purl.org/eprint/epdcx/2006-11-16/">
  <epdcx:description epdcx:resourceURI="https://repo.example/42">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/ScholarlyWork"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/identifier">
      <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/URI">https://repo.example/42</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/title">
      <epdcx:valueString xml:lang="en">Salt marshes keep pace with the sea where silt can reach them</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/abstract">
      <epdcx:valueString xml:lang="en">We measured the surface of 38 marshes for twelve years. Those that tides could flood freely rose by 4 mm a year, faster than the sea; those behind sluices sank. Opening a sluice restored growth within three winters.</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/subject">
      <epdcx:valueString xml:lang="en">Salt marshes</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/subject">
      <epdcx:valueString xml:lang="en">Sea level</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/creator"
          epdcx:valueURI="https://orcid.org/0000-0002-1825-0097">
      <epdcx:valueString>Carberry, Josiah</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/creator">
      <epdcx:valueString>Okonkwo, Maren</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/creator">
      <epdcx:valueString>Dąbrowska, Zofia</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/affiliatedInstitution">
      <epdcx:valueString>University of Northmoor</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://www.loc.gov/loc.terms/relators/FND">
      <epdcx:valueString>Coastal Science Fund</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/grantNumber">
      <epdcx:valueString>CSF-771</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isExpressedAs"
          epdcx:valueRef="preprint"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isExpressedAs"
          epdcx:valueURI="https://doi.org/10.5555/jcs.2024.118"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isExpressedAs"
          epdcx:valueRef="german"/>
  </epdcx:description>
  <epdcx:description epdcx:resourceId="preprint">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/Expression"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/Type"
          epdcx:valueURI="http://purl.org/eprint/type/SubmittedJournalArticle"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/identifier">
      <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/URI">https://repo.example/42/preprint</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/version">
      <epdcx:valueString>Preprint</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/status"
          epdcx:vesURI="http://purl.org/eprint/terms/Status"
          epdcx:valueURI="http://purl.org/eprint/status/NonPeerReviewed"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/language"
          epdcx:vesURI="http://purl.org/dc/terms/RFC3066">
      <epdcx:valueString>en</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/available">
      <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/W3CDTF">2023-09-04</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/hasVersion"
          epdcx:valueURI="https://doi.org/10.5555/jcs.2024.118"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isManifestedAs"
          epdcx:valueRef="preprint-pdf"/>
  </epdcx:description>
  <epdcx:description epdcx:resourceURI="https://doi.org/10.5555/jcs.2024.118">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/Expression"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/Type"
          epdcx:valueURI="http://purl.org/eprint/type/JournalArticle"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/identifier">
      <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/URI">https://doi.org/10.5555/jcs.2024.118</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/version">
      <epdcx:valueString>Published version</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/description">
      <epdcx:valueString xml:lang="en">The text as the journal printed it.</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/status"
          epdcx:vesURI="http://purl.org/eprint/terms/Status"
          epdcx:valueURI="http://purl.org/eprint/status/PeerReviewed"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/language"
          epdcx:vesURI="http://purl.org/dc/terms/RFC3066">
      <epdcx:valueString>en</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/available">
      <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/W3CDTF">2024-03-21</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/bibliographicCitation">
      <epdcx:valueString>Journal of Coastal Studies 31 (2), 118-134 (2024)</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/copyrightHolder">
      <epdcx:valueString>The authors</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/hasTranslation"
          epdcx:valueRef="german"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isManifestedAs"
          epdcx:valueRef="published-pdf"/>
  </epdcx:description>
  <epdcx:description epdcx:resourceId="german">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/Expression"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/Type"
          epdcx:valueURI="http://purl.org/eprint/type/JournalArticle"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/identifier">
      <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/URI">https://doi.org/10.5555/kueste.2025.9</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/title">
      <epdcx:valueString xml:lang="de">Salzwiesen halten mit dem Meer Schritt, wo Schlick sie erreicht</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/language"
          epdcx:vesURI="http://purl.org/dc/terms/RFC3066">
      <epdcx:valueString>de</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/available">
      <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/W3CDTF">2025-02</epdcx:valueString>
    </epdcx:statement>
  </epdcx:description>
  <epdcx:description epdcx:resourceId="preprint-pdf">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/Manifestation"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/format"
          epdcx:vesURI="http://purl.org/dc/terms/IMT">
      <epdcx:valueString>application/pdf</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isAvailableAs"
          epdcx:valueURI="https://repo.example/42/preprint.pdf"/>
  </epdcx:description>
  <epdcx:description epdcx:resourceId="published-pdf">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/Manifestation"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/format"
          epdcx:vesURI="http://purl.org/dc/terms/IMT">
      <epdcx:valueString>application/pdf</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/publisher">
      <epdcx:valueString>Tideline Press</epdcx:valueString>
    </epdcx:statement>
    <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isAvailableAs"
          epdcx:valueURI="https://journal.example/jcs/118.pdf"/>
  </epdcx:description>
  <epdcx:description epdcx:resourceURI="https://repo.example/42/preprint.pdf">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/Copy"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/accessRights"
          epdcx:vesURI="http://purl.org/eprint/terms/AccessRights"
          epdcx:valueURI="http://purl.org/eprint/accessRights/OpenAccess"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/license"
          epdcx:valueURI="https://creativecommons.org/licenses/by/4.0/"/>
  </epdcx:description>
  <epdcx:description epdcx:resourceURI="https://journal.example/jcs/118.pdf">
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
          epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
          epdcx:valueURI="http://purl.org/eprint/entityType/Copy"/>
    <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/accessRights"
          epdcx:vesURI="http://purl.org/eprint/terms/AccessRights"
          epdcx:valueURI="http://purl.org/eprint/accessRights/RestrictedAccess"/>
  </epdcx:description>
</epdcx:descriptionSet>
