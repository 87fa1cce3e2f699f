CREATE TABLE sale (day TEXT NOT NULL, customer TEXT NOT NULL, currency TEXT NOT NULL, amount REAL NOT NULL);
INSERT INTO sale VALUES
  ('2025-12-30', 'Corner Shop', 'EUR', 999),
  ('2026-01-05', 'Café du Port', 'EUR', 120.5),
  ('2026-01-09', 'Corner Shop', 'USD', 250),
  ('2026-01-12', 'Café du Port', 'GBP', 80),
  ('2026-01-20', 'Harbour Books', 'USD', 62.5);
