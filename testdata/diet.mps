* The cheapest day's food, in portions of 100 g. The figures are made up.
NAME          DIET
ROWS
 N  COST
 G  ENERGY
 G  PROTEIN
 G  CALCIUM
 L  FAT
COLUMNS
    OATS      COST      0.31           ENERGY    389
    OATS      PROTEIN   16.9           CALCIUM   54
    OATS      FAT       6.9
    MILK      COST      0.12           ENERGY    61
    MILK      PROTEIN   3.2            CALCIUM   113
    MILK      FAT       3.3
    BEANS     COST      0.42           ENERGY    333
    BEANS     PROTEIN   23.6           CALCIUM   143
    BEANS     FAT       0.8
    EGGS      COST      0.55           ENERGY    143
    EGGS      PROTEIN   12.6           CALCIUM   56
    EGGS      FAT       9.5
    BREAD     COST      0.24           ENERGY    265
    BREAD     PROTEIN   9              CALCIUM   49
    BREAD     FAT       3.2
RHS
    NEED      ENERGY    2200           PROTEIN   105
    NEED      CALCIUM   1000           FAT       70
BOUNDS
 UP LIMIT     OATS      2
 UP LIMIT     BEANS     3
ENDATA
