- route:
    id: outbox
    from:
      uri: sqlxml:query:classpath:outbox.sql
      parameters:
        split: true
        onConsume: "UPDATE manifest SET exported = TRUE WHERE id = :#id"
      steps:
        - to: "file:{{depot.folder}}/outbox"
