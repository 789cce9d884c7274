[summary]
status optimal
objective 3

[variables]
x 1
"z[1]" -2.5
# a comment
[duals]
need 0.5
