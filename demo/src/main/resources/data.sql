insert into product (sku, name, price, stock) values
  ('A-17', 'Brass signal lamp', 89.00, 2),
  ('B-02', 'Conductor''s whistle', 12.50, 100000),
  ('C-33', 'Railway atlas', 34.90, 500);
