NAME r
ROWS
 N cost
 L a[1]
 G b-2
 N free
 E c
COLUMNS
 x[1] cost -3 a[1] 1
 x[1] b-2 1 free 1
 2y cost -2 a[1] 1
 2y c 1
 z cost 1 c 1
RHS
 rhs a[1] 4 b-2 1
 rhs c 3 cost -5
RANGES
 r b-2 1.5
ENDATA
