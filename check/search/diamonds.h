/* Edges that can be filled in without making their moves. */
#pragma once

#include <check/search/graph.h>

bool footprints_clash(const struct shared_access *a, const struct shared_access *b, bool learns);

/* Returns whether it has filled in the edge. */
bool complete_diamond(struct edge *edge);
