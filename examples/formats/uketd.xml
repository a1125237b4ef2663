<?xml version="1.0" encoding="UTF-8"?>
<uketd_dc:uketddc xmlns:uketd_dc="http://naca.central.cranfield.ac.uk/ethos-oai/2.0/"
    xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:dcterms="http://purl.org/dc/terms/"
    xmlns:uketdterms="http://naca.central.cranfield.ac.uk/ethos-oai/terms/"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <dc:title>Sediment and the shape of tidal creeks</dc:title>
  <dc:creator>Verlaine, Odile</dc:creator>
  <dcterms:issued>2019-05</dcterms:issued>
  <dc:type>Thesis</dc:type>
  <dcterms:isReferencedBy>https://repo.example/31/</dcterms:isReferencedBy>
  <dc:identifier xsi:type="dcterms:URI">https://repo.example/31/1/creeks.pdf</dc:identifier>
  <dc:format>application/pdf</dc:format>
  <dcterms:accessRights>public</dcterms:accessRights>
  <dc:identifier xsi:type="dcterms:URI">https://repo.example/31/2/interviews.pdf</dc:identifier>
  <dcterms:accessRights>validuser</dcterms:accessRights>
  <uketdterms:advisor>Haddad, Samir</uketdterms:advisor>
  <uketdterms:sponsor>Coastal Science Fund</uketdterms:sponsor>
  <uketdterms:grantnumber>CSF-650</uketdterms:grantnumber>
  <uketdterms:qualificationname>PhD</uketdterms:qualificationname>
  <uketdterms:qualificationlevel>doctoral</uketdterms:qualificationlevel>
  <uketdterms:institution>University of Eastwick</uketdterms:institution>
</uketd_dc:uketddc>
