<?xml version="1.0" encoding="UTF-8"?>
<!-- The METS file of a SWORD deposit, with faults that real deposits have. It is invented. -->
<mets xmlns="http://www.loc.gov/METS/">
  <dmdSec ID="metadata">
    <mdWrap MDTYPE="OTHER" OTHERMDTYPE="EPDCX">
      <xmlData>
        <epdcx:descriptionSet xmlns:epdcx="http://purl.org/eprint/epdcx/2006-11-16/">
          <epdcx:description epdcx:resourceId="work">
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
                  epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
                  epdcx:valueURI="http://purl.org/eprint/entityType/ScholarlyWork"/>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/identifier">
              <epdcx:valueString>10.5555/owls.2022.7</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/title">
              <epdcx:valueString>Barn owls hunt later under street lights</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/creator">
              <epdcx:valueString>Haddad, Samir</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/creator">
              <epdcx:valueString>Lindqvist, Tove</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/isExpressedAs"
                  epdcx:valueRef="published"/>
          </epdcx:description>
          <epdcx:description epdcx:resourceId="published">
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
                  epdcx:vesURI="http://purl.org/eprint/terms/EntityType"
                  epdcx:valueURI="http://purl.org/eprint/entityType/Expression"/>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/type"
                  epdcx:valueURI="http://purl.org/eprint/type/JournalArticle"/>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/identifier">
              <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/URI">https://journal.example/owls/7</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/language"
                  epdcx:vesURI="http://purl.org/dc/terms/RFC3066">
              <epdcx:valueString>English</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/terms/available">
              <epdcx:valueString epdcx:sesURI="http://purl.org/dc/terms/W3CDTF">21 March 2022</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/eprint/terms/bibliographicCitation">
              <epdcx:valueString>Night Ecology 9, 7-19 (2022)</epdcx:valueString>
            </epdcx:statement>
            <epdcx:statement epdcx:propertyURI="http://purl.org/dc/elements/1.1/publisher">
              <epdcx:valueString>Tideline Press</epdcx:valueString>
            </epdcx:statement>
          </epdcx:description>
        </epdcx:descriptionSet>
      </xmlData>
    </mdWrap>
  </dmdSec>
  <structMap>
    <div DMDID="metadata"/>
  </structMap>
</mets>
