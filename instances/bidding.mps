* A producer offers quantities into a market for two hours and is paid the clearing prices.
* It burns fuel at 10 and can change its offer by 20 from one hour to the next.
NAME bidding
OBJSENSE MAX
ROWS
 N profit
 L ramp
 E demand1
 L offered1
 E demand2
 L offered2
COLUMNS
    offer1   ramp     -1   offered1 -1
    offer2   ramp      1   offered2 -1
    price1   profit    0
    price2   profit    0
    output1  profit  -10   demand1   1
    output1  offered1  1
    output2  profit  -10   demand2   1
    output2  offered2  1
    coal1    demand1   1
    gas1     demand1   1
    oil1     demand1   1
    coal2    demand2   1
    gas2     demand2   1
    oil2     demand2   1
RHS
    rhs ramp 20
    rhs demand1 100
    rhs demand2 70
RANGES
    range ramp 40
BOUNDS
 UP bound offer1 60
 UP bound offer2 60
 FR bound price1
 FR bound price2
 UP bound coal1 40
 UP bound gas1 40
 UP bound coal2 40
 UP bound gas2 40
QUADOBJ
    price1 output1 1
    price2 output2 1
ENDATA
