SELECT Customer.id, Customer.name, Customer.city,
       [Order].id, [Order].placed, [Order].note,
       Line.line_no AS [no], Line.sku, Line.qty, Line.price
FROM customers Customer
JOIN orders [Order] ON [Order].customer_id = Customer.id
JOIN order_lines Line ON Line.order_id = [Order].id
ORDER BY Customer.id, [Order].id, Line.line_no
FOR XML AUTO, ROOT('Export')
