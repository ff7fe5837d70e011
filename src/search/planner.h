/* Chooses each pattern's engine by estimated cost. */
#ifndef SEARCH_PLANNER_H
#define SEARCH_PLANNER_H

#include "search/pattern.h"

/* False when memory runs out. */
MUST_USE bool plan_engines(struct patterns *patterns, const struct search_options *options);

#endif
