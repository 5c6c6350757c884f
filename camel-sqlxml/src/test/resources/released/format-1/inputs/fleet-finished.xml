<Fleet>
  <Ship id="1" title="Tern"><Crate goods="tea"/></Ship>
</Fleet>
