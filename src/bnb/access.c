/* What handlers read of a search. */
#include "bnb/search.h"

const Mpec *search_mpec(const Search *search) { return search->mpec; }

const Context *search_context(const Search *search) { return search->context; }

int search_worker(const Search *search) {
    const Keeper *keeper = search->tree->request->keeper;
    return search->worker + (keeper && keeper->share == SHARE_PART);
}

int search_thread(const Search *search) { return search->worker; }

double search_note(const Search *search, int note) { return search->tree->notes[note]; }

void search_set_note(Search *search, int note, double value) {
    search->tree->notes[note] = fmax(0, fmin(value, LARGEST_NOTE));
}

int search_depth(const Search *search) { return search->path.count ? search->path.count - 1 : 0; }

long search_node_count(const Search *search) { return search->nodes; }

Literal search_decision(const Search *search) { return search->node->decision; }

int search_round(const Search *search) { return search->round; }

double search_work(const Search *search) { return relaxation_work(search) + search->own_work; }

void search_add_work(Search *search, double work) { search->own_work += work; }

const double *search_lower(const Search *search) { return search->domain.lower; }

const double *search_upper(const Search *search) { return search->domain.upper; }

const double *search_global_lower(const Search *search) { return search->domain.global_lower; }

const double *search_global_upper(const Search *search) { return search->domain.global_upper; }

const double *search_values(const Search *search) { return search->values; }

double search_bound(const Search *search) { return search->bound; }

double search_open_bound(const Search *search) { return fmin(search->bound, search->tree->open_bound); }

double search_incumbent(const Search *search) { return search->tree->incumbent; }

double search_cutoff(const Search *search) { return search->tree->limit; }

double search_tolerance(const Search *search) { return search->tolerance; }
