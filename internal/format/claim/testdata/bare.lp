Maximize
 3 x + 2 y + z
Subject To
 x + y + z <= 4
 mid: x + 3 y <= 6
 x - z <= 3
 y + z >= 0.5
Bounds
 z <= 2
End
