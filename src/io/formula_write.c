/* A formula as infix text that reads back to the same nodes. A long sum is a deep tree, so there is no recursion. */
#include "io/formula_text.h"
#include "io/write.h"

typedef enum { SUM, PRODUCT, SIGNED, POWER, ATOM } Binding;

/* A piece of text, or else a node in a place that needs at least that binding. */
typedef struct {
    const char *piece;
    int node;
    Binding needed;
} Task;
typedef ARRAY(Task) Tasks;

static Binding binding_of(const FormulaNode *node) {
    if (node->op == OP_ADD || node->op == OP_SUBTRACT)
        return SUM;
    if (node->op == OP_MULTIPLY || node->op == OP_DIVIDE)
        return PRODUCT;
    if (node->op == OP_NEGATE || (node->op == OP_CONSTANT && node->value < 0))
        return SIGNED;
    return node->op == OP_POWER ? POWER : ATOM;
}

static void add_name(Text *text, const char *name) {
    bool bare = starts_bare_name(*name);
    for (const char *at = name; *at; at++)
        bare = bare && continues_bare_name(*at);
    text_print(text, bare ? "%s" : "{%s}", name);
}

/* Writes what comes first, and stacks the rest. */
static void add_node(const Model *model, const FormulaNode *node, Text *text, Tasks *tasks) {
    static const char *const symbols[] = {
        [OP_ADD] = " + ", [OP_SUBTRACT] = " - ", [OP_MULTIPLY] = "*", [OP_DIVIDE] = "/", [OP_POWER] = "^"};
    Binding own = binding_of(node);
    if (node->op == OP_CONSTANT) {
        text_add_number(text, node->value);
    } else if (node->op == OP_COLUMN) {
        add_name(text, model->columns.at[node->left].name);
    } else if (node->op == OP_NEGATE) {
        text_add(text, "-");
        PUSH(*tasks, (Task){NULL, node->left, SIGNED});
    } else if (node->op > OP_NEGATE) {
        text_print(text, "%s(", function_names[node->op - OP_EXP]);
        PUSH(*tasks, (Task){.piece = ")"});
        PUSH(*tasks, (Task){NULL, node->left, SUM});
    } else {
        PUSH(*tasks, (Task){NULL, node->right, own == SUM ? PRODUCT : SIGNED});
        PUSH(*tasks, (Task){.piece = symbols[node->op]});
        PUSH(*tasks, (Task){NULL, node->left, own == POWER ? ATOM : own});
    }
}

char *formula_text(const Model *model, const Formula *formula) {
    Text text = {0};
    Tasks tasks = {0};
    PUSH(tasks, (Task){formula->count ? NULL : "0", formula->count - 1, SUM});
    while (tasks.count) {
        Task task = tasks.at[--tasks.count];
        if (task.piece) {
            text_add(&text, task.piece);
            continue;
        }
        if (binding_of(&formula->at[task.node]) < task.needed) {
            text_add(&text, "(");
            PUSH(tasks, (Task){.piece = ")"});
        }
        add_node(model, &formula->at[task.node], &text, &tasks);
    }
    RELEASE(tasks);
    return text.at;
}
