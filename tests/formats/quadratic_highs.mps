NAME        quadratic
OBJSENSE
  MAX
ROWS
 N  gain    
 L  cap     
COLUMNS
    x         gain      2
    x         cap       1
    y         gain      -1
    y         cap       1
RHS
    RHS_V     gain      -7
    RHS_V     cap       4
QUADOBJ
    x         x         -2
    x         y         1
    y         y         -6
ENDATA
