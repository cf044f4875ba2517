NAME          BLEND
ROWS
 N  COST
 G  PROTEIN
 L  FIBRE
 E  MASS
 L  SLACKROW
COLUMNS
    CORN      COST      3              PROTEIN   1
    CORN      FIBRE     2              MASS      1
    SOY       COST      7              PROTEIN   7
    SOY       FIBRE     5              MASS      1
    SOY       SLACKROW  1
    OATS      COST      2              PROTEIN   2
    OATS      FIBRE     11             MASS      1
    SALT      COST      20             MASS      1
    WHEY      COST      1              PROTEIN   3
    WHEY      MASS      1
RHS
    RHS       PROTEIN   33             FIBRE     47
    RHS       MASS      10             SLACKROW  90
BOUNDS
 UP BND       WHEY      1.5
ENDATA
