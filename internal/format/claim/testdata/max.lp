Maximize
 profit: 3 tables_for_the_garden + 2 x + 0.5 y
Subject To
 wood_in_cubic_metres: 7 tables_for_the_garden + 3 x + y <= 20
 hours: 2 tables_for_the_garden + 5 x + y <= 16
 low: x - y >= -4
End
