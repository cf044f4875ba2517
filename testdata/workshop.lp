\ A week in a joinery. A stool takes exactly a third of an hour to finish.
Maximize
 profit: 45 chairs + 80 tables + 19 stools - 500
Subject To
 wood:      5 chairs + 20 tables + 2 stools <= 400
 assembly:  1.5 chairs + 2.25 tables + 0.7 stools <= 80
 finishing: 0.5 chairs + 1.25 tables + 1/3 stools <= 35
 sets:      0 <= chairs - 2 tables <= 30
Bounds
 stools <= 25
End
