* intro.mps with the leader row y >= 5. Such points satisfy every row, but the follower never answers with
* more than 4, so the model is infeasible, and the solver names the row.
NAME conflict
ROWS
 N cost
 G a
 G b
 L c
 L d
 G want_more
COLUMNS
 x cost 1 a 1
 x b 2 c 2
 x d 3
 y cost -4 a 1
 y b -1 c 1
 y d -2 want_more 1
RHS
 rhs a 3 c 12
 rhs d 4 want_more 5
ENDATA
