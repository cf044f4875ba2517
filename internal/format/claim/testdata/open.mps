NAME          OPEN
ROWS
 N  COST
 G  NEED
 L  CAP
COLUMNS
    X         COST      -1             NEED      1
    X         CAP       3
    Y         COST      -1             NEED      1
    Y         CAP       -2
RHS
    RHS       NEED      5              CAP       6
ENDATA
