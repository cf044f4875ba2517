NAME          ODD
ROWS
 G  LOW END
 N  COST
 N  SPARE
 L  TOP
COLUMNS
    MY X      COST      1              LOW END   1
    MY X      SPARE     3              TOP       1
    Y         COST      3              LOW END   2
    Y         SPARE     1
RHS
    RHS       LOW END   5              TOP       2
    RHS       COST      -10
ENDATA
