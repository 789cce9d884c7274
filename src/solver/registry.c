/* The API's calls that register branching rules and node selectors, and load plugins that do. */
#include "bnb/rules.h"
#include "solver/checks.h"
#include <dlfcn.h>
#include <string.h>

const blb_branching_rule *blb_get_branching_rule(const blb_solver *solver, int index) {
    int builtin_count = 0;
    while (builtin_branching_rule(builtin_count))
        builtin_count++;
    if (index < 0 || index >= builtin_count + solver->rules.count)
        return NULL;
    return index < builtin_count ? builtin_branching_rule(index) : solver->rules.at[index - builtin_count];
}

const blb_node_selector *blb_get_node_selector(const blb_solver *solver, int index) {
    int builtin_count = 0;
    while (builtin_node_selector(builtin_count))
        builtin_count++;
    if (index < 0 || index >= builtin_count + solver->selectors.count)
        return NULL;
    return index < builtin_count ? builtin_node_selector(index) : solver->selectors.at[index - builtin_count];
}

const blb_branching_rule *handle_branching_rule(const blb_solver *solver, const char *name) {
    for (int k = 0;; k++) {
        const blb_branching_rule *rule = blb_get_branching_rule(solver, k);
        if (!rule || strcmp(rule->name, name) == 0)
            return rule;
    }
}

const blb_node_selector *handle_node_selector(const blb_solver *solver, const char *name) {
    for (int k = 0;; k++) {
        const blb_node_selector *selector = blb_get_node_selector(solver, k);
        if (!selector || strcmp(selector->name, name) == 0)
            return selector;
    }
}

/* Names go into comma-separated lists on the command line. */
static void check_rule_name(const char *name) {
    REQUIRE(name, "the name is NULL");
    check_name(name);
    REQUIRE(!strpbrk(name, ", "), "the name '%s' holds a comma or a space", name);
}

static void register_rule(blb_solver *solver, const void *arguments) {
    blb_branching_rule rule = *(const blb_branching_rule *)arguments;
    check_rule_name(rule.name);
    REQUIRE(!handle_branching_rule(solver, rule.name), "there is a branching rule '%s' already", rule.name);
    REQUIRE(rule.choose, "the branching rule '%s' has no function", rule.name);
    rule.name = text_copy(rule.name);
    rule.description = text_copy(rule.description ? rule.description : "");
    PUSH(solver->rules, COPY(blb_branching_rule, &rule, 1));
}

blb_error blb_register_branching_rule(blb_solver *solver, const char *name, const char *description,
                                      blb_branching_function choose, void *user) {
    return call_on_handle(solver, register_rule, &(blb_branching_rule){name, description, choose, user});
}

static void register_selector(blb_solver *solver, const void *arguments) {
    blb_node_selector selector = *(const blb_node_selector *)arguments;
    check_rule_name(selector.name);
    REQUIRE(!handle_node_selector(solver, selector.name), "there is a node selector '%s' already", selector.name);
    REQUIRE(selector.priority, "the node selector '%s' has no priority function", selector.name);
    selector.name = text_copy(selector.name);
    selector.description = text_copy(selector.description ? selector.description : "");
    PUSH(solver->selectors, COPY(blb_node_selector, &selector, 1));
}

blb_error blb_register_node_selector(blb_solver *solver, const char *name, const char *description,
                                     blb_priority_function priority, blb_plunge_function plunge, void *user) {
    return call_on_handle(solver, register_selector, &(blb_node_selector){name, description, priority, plunge, user});
}

typedef blb_error PluginEntry(blb_solver *solver);

static PluginEntry *open_plugin(blb_solver *solver, const char *path) {
    RESERVE(solver->plugins, solver->plugins.count + 1L);
    /* Without a slash, dlopen would search the system's folders instead of this one. */
    char *located = text_format("%s%s", strchr(path, '/') ? "" : "./", path);
    void *plugin = dlopen(located, RTLD_NOW | RTLD_LOCAL);
    release(located);
    if (!plugin)
        fail(BLB_ERROR_INPUT, "%s: not loaded as a plugin: %s", path, dlerror());
    PluginEntry *entry;
    *(void **)&entry = dlsym(plugin, "blb_plugin_register");
    if (!entry) {
        dlclose(plugin);
        fail(BLB_ERROR_INPUT, "%s: not a plugin: it defines no blb_plugin_register", path);
    }
    PUSH(solver->plugins, plugin);
    return entry;
}

static void load_plugin(blb_solver *solver, const void *path) {
    check_path(path);
    PluginEntry *entry = open_plugin(solver, path);
    int rule_count = solver->rules.count, selector_count = solver->selectors.count;
    Options options = solver->options;
    solver->failure = (Failure){0};
    solver->busy = false; /* the plugin calls the API */
    blb_error error = entry(solver);
    if (error == BLB_OK)
        return;
    solver->rules.count = rule_count;
    solver->selectors.count = selector_count;
    solver->options = options;
    fail(error, "%s: the plugin did not register%s%.900s", (const char *)path, solver->failure.code ? ": " : "",
         solver->failure.message);
}

blb_error blb_load_plugin(blb_solver *solver, const char *path) { return call_on_handle(solver, load_plugin, path); }
