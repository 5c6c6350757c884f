<Fleet xmlns:p="urn:port">
  <Ship id='11' title="Måke &amp; Auk"><Crate goods="salt"></Crate><Crate goods="&#99;od"/></Ship>
  <Ship id="rejected" title="Gull"/>
  <Ship id="13" title="Skua"> <!-- A comment. --><?keep this?><p:note p:by="a&#9;b"><![CDATA[<late>]]></p:note></Ship>
  <Ship id="14" title="Petrel"><Crate goods="rope"/></Ship>
  <Ship id="15" title="Fulmar"><Crate goods="tar"/></Ship>
  <Ship id="broken" title="Shag"><Crate goods="oil"/></Ship>
  <Ship id="17" title="Eider"/>
</Fleet>
