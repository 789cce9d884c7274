* A workshop plans chairs and tables. They take 2 and 3 hours each, give or take an ellipsoid with the half-axes 0.5 and 1.5,
* and the plan must fit the hours at hand in every case. Its owner buys extra hours, earns on tables and loses on chairs.
NAME robust
OBJSENSE
    MAX
ROWS
 N  profit
 E  hours
 E  chair_spread
 E  table_spread
COLUMNS
    extra       profit       -0.25   hours         -1
    chairs      profit        -0.5   hours          2
    chairs      chair_spread  -0.5
    tables      profit         2     hours          3
    tables      table_spread  -1.5
    spare       hours          1
    chair_risk  chair_spread   1
    table_risk  table_spread   1
RHS
    rhs         hours         20
BOUNDS
 UP bound       extra         60
 UP bound       chairs        12
 UP bound       tables        10
 FR bound       chair_risk
 FR bound       table_risk
CSECTION robust_hours 0 QUAD
    spare
    chair_risk
    table_risk
ENDATA
