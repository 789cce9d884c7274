/* The built-in branching rules and node selectors. */
#ifndef BNB_RULES_H
#define BNB_RULES_H

#include <bilevelbnb/branching.h>

/* NULL past the end. */
const blb_branching_rule *builtin_branching_rule(int index);
const blb_node_selector *builtin_node_selector(int index);

/* These fail with BLB_ERROR_ARGUMENT for an unknown name. */
const blb_branching_rule *builtin_branching_rule_named(const char *name);
const blb_node_selector *builtin_node_selector_named(const char *name);

#endif
