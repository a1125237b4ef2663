<?xml version="1.0" encoding="UTF-8"?>
<metadata xmlns="http://www.lyncode.com/xoai">
  <element name="dc">
    <element name="title"><element name="en_GB">
      <field name="value">Sediment and the shape of tidal creeks</field>
    </element></element>
    <element name="contributor"><element name="author"><element name="none">
      <field name="value">Verlaine, Odile</field>
      <field name="authority">0000-0002-1825-0097</field>
    </element></element></element>
    <element name="contributor"><element name="advisor"><element name="none">
      <field name="value">Haddad, Samir</field>
    </element></element></element>
    <element name="date"><element name="accessioned"><element name="none">
      <field name="value">2020-02-03T09:14:07Z</field>
    </element></element></element>
    <element name="date"><element name="issued"><element name="none">
      <field name="value">2019-05</field>
    </element></element></element>
    <element name="identifier"><element name="uri"><element name="none">
      <field name="value">https://hdl.handle.net/20.500.12345/31</field>
    </element></element></element>
    <element name="description"><element name="provenance"><element name="en">
      <field name="value">Checked by the night desk.</field>
    </element></element></element>
    <element name="language"><element name="iso"><element name="none">
      <field name="value">en_GB</field>
    </element></element></element>
    <element name="rights"><element name="uri"><element name="none">
      <field name="value">https://creativecommons.org/licenses/by/4.0/</field>
    </element></element></element>
    <element name="type"><element name="en_GB">
      <field name="value">Thesis</field>
    </element></element>
  </element>
  <element name="thesis">
    <element name="degree"><element name="level"><element name="none">
      <field name="value">Doctoral</field>
    </element></element></element>
    <element name="degree"><element name="grantor"><element name="none">
      <field name="value">University of Eastwick</field>
    </element></element></element>
  </element>
  <element name="bundles">
    <element name="bundle">
      <field name="name">ORIGINAL</field>
      <element name="bitstreams">
        <element name="bitstream">
          <field name="format">application/pdf</field>
          <field name="url">https://repo.example/bitstreams/1/download</field>
          <element name="resourcePolicies"><element name="resourcePolicy">
            <field name="group">Anonymous</field>
            <field name="action">READ</field>
          </element></element>
        </element>
        <element name="bitstream">
          <field name="format">application/pdf</field>
          <field name="url">https://repo.example/bitstreams/2/download</field>
          <element name="resourcePolicies"><element name="resourcePolicy">
            <field name="group">Anonymous</field>
            <field name="action">READ</field>
            <field name="start-date">2090-06-30</field>
          </element></element>
        </element>
      </element>
    </element>
    <element name="bundle">
      <field name="name">THUMBNAIL</field>
      <element name="bitstreams">
        <element name="bitstream">
          <field name="format">image/png</field>
          <field name="url">https://repo.example/bitstreams/3/download</field>
        </element>
      </element>
    </element>
  </element>
</metadata>
