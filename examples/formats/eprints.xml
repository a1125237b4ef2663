<?xml version="1.0" encoding="UTF-8"?>
<eprints xmlns="http://eprints.org/ep2/data/2.0">
  <eprint id="https://repo.example/id/eprint/88">
    <eprint_status>archive</eprint_status>
    <type>article</type>
    <title>Haul-out sites of grey seals on a changing shore</title>
    <creators>
      <item>
        <name><family>Haddad</family><given>Samir</given></name>
        <id>samir@repo.example</id>
        <orcid>0000-0002-1825-0097</orcid>
      </item>
    </creators>
    <keywords>Grey seal, Sandbanks</keywords>
    <suggestions>Ask the author for the final proofs.</suggestions>
    <ispublished>pub</ispublished>
    <date>2021-06</date>
    <date_type>published</date_type>
    <publication>Shore Studies</publication>
    <issn>0317-8471</issn>
    <volume>12</volume>
    <pagerange>41-58</pagerange>
    <publisher>Tideline Press</publisher>
    <refereed>TRUE</refereed>
    <id_number>10.5555/shore.88</id_number>
    <funders><item>Coastal Science Fund</item></funders>
    <documents>
      <document id="https://repo.example/id/document/1">
        <content>accepted</content>
        <security>public</security>
        <license>cc_by_4</license>
        <mime_type>application/pdf</mime_type>
        <files><file><url>https://repo.example/88/1/accepted.pdf</url></file></files>
      </document>
      <document id="https://repo.example/id/document/2">
        <content>published</content>
        <security>staffonly</security>
        <date_embargo>2090-06-30</date_embargo>
        <mime_type>application/pdf</mime_type>
        <files><file><url>https://repo.example/88/2/published.pdf</url></file></files>
      </document>
      <document id="https://repo.example/id/document/3">
        <content>supplemental</content>
        <security>public</security>
        <mime_type>text/csv</mime_type>
        <files><file><url>https://repo.example/88/3/counts.csv</url></file></files>
      </document>
      <document id="https://repo.example/id/document/4">
        <security>public</security>
        <relation>
          <item>
            <type>http://eprints.org/relation/isVolatileVersionOf</type>
            <uri>https://repo.example/id/document/1</uri>
          </item>
        </relation>
        <files><file><url>https://repo.example/88/4/preview.jpg</url></file></files>
      </document>
    </documents>
  </eprint>
</eprints>
