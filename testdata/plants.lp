\ Two plants make chairs and tables in their own hours, from one stock of wood.
\ Try: xprec decompose plants.lp --blocks=plants.dec
Maximize
 profit: 20 north_chairs + 50 north_tables + 20 south_chairs + 50 south_tables
Subject To
 wood: north_chairs + 4 north_tables + south_chairs + 4 south_tables <= 70
 north_hours: 2 north_chairs + 3 north_tables <= 30
 south_hours: 2 south_chairs + 3 south_tables <= 50
End
