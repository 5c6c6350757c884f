<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="camel-sqlxml-${project.version}">
  <feature name="camel-sqlxml" version="${project.version}" description="${project.description}">
    <feature version="[4.14,5)">camel-sql</feature>
    <bundle dependency="true">mvn:org.codehaus.woodstox/stax2-api/4.2.2</bundle>
    <bundle dependency="true">mvn:com.fasterxml.woodstox/woodstox-core/7.1.1</bundle>
    <bundle dependency="true">mvn:org.apache.ws.xmlschema/xmlschema-core/2.3.3</bundle>
    <bundle>mvn:io.sqlxml/camel-sqlxml/${project.version}</bundle>
  </feature>
</features>
