NAME          two items
ROWS
 N  worth
 L  the load
COLUMNS
    item 1    worth               -3   the load             2
    item 2    worth               -5
              the load             4
RHS
              the load             5
BOUNDS
 UP bnd       item 1               1
 UP bnd       item 2               2
ENDATA
