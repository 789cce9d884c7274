* The smallest example, a model that many textbooks open with.
* The leader picks x to minimise x - 4y; the follower answers with the least y that the rows allow.
* The optimum is -12 at x = 4, y = 4. A leader who could also pick y would reach -21.
NAME intro
ROWS
 N cost
 G a
 G b
 L c
 L d
COLUMNS
 x cost 1 a 1
 x b 2 c 2
 x d 3
 y cost -4 a 1
 y b -1 c 1
 y d -2
RHS
 rhs a 3 c 12
 rhs d 4
ENDATA
