<Fleet>
  <Ship no="71" title="Petrel">
    <Voyage no="1" port="Bergen" sailed="2020-01-31"/>
    <Voyage no="2" port="Leith" sailed="2020-02-20"/>
  </Ship>
  <Ship no="72" title="Tern">
    <Voyage no="3" port="Cork" sailed="2020-03-14"/>
  </Ship>
</Fleet>
