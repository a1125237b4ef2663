<?xml version="1.0" encoding="UTF-8"?>
<mods xmlns="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink" version="3.8">
  <relatedItem type="host">
    <titleInfo><title>Shore Studies</title></titleInfo>
    <identifier type="issn">0317-8471</identifier>
    <part>
      <detail type="volume"><number>12</number></detail>
      <extent unit="pages"><start>41</start><end>58</end></extent>
    </part>
  </relatedItem>
  <titleInfo lang="eng">
    <nonSort>The</nonSort>
    <title>haul-out sites of grey seals</title>
    <subTitle>three winters on a changing shore</subTitle>
  </titleInfo>
  <name type="personal">
    <namePart type="family">Haddad</namePart>
    <namePart type="given">Samir</namePart>
    <nameIdentifier type="orcid">0000-0002-1825-0097</nameIdentifier>
    <affiliation>University of Eastwick</affiliation>
    <role><roleTerm type="code" authority="marcrelator">aut</roleTerm></role>
  </name>
  <name type="corporate">
    <namePart>Coastal Science Fund</namePart>
    <role><roleTerm type="text">Funder</roleTerm></role>
  </name>
  <typeOfResource>text</typeOfResource>
  <genre>journal article</genre>
  <originInfo>
    <publisher>Tideline Press</publisher>
    <dateIssued encoding="w3cdtf">2021-06</dateIssued>
  </originInfo>
  <language><languageTerm type="code" authority="iso639-2b">eng</languageTerm></language>
  <subject authority="lcsh"><topic>Gray seal</topic><geographic>North Sea</geographic></subject>
  <identifier type="doi">10.5555/shore.88</identifier>
  <location>
    <url access="object in context">https://repo.example/90</url>
    <url access="raw object">https://repo.example/90/seals.pdf</url>
  </location>
  <physicalDescription><internetMediaType>application/pdf</internetMediaType></physicalDescription>
  <accessCondition type="restriction on access">open access</accessCondition>
  <accessCondition type="use and reproduction" xlink:href="https://creativecommons.org/licenses/by/4.0/"/>
</mods>
