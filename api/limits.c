#include "api/limits.h"

bool limits_too_large(Problem *problem) {
    return problem_set(problem, 413, "body_too_large", "the body is larger than %d MiB",
                       MOST_BODY_BYTES >> 20);
}

bool limits_too_deep(Problem *problem, const char *id) {
    problem_set(problem, 413, "too_deep", "the tree is more than %d levels deep", MOST_DEPTH);
    return problem_at_node(problem, id);
}

bool limits_allow_nodes(size_t count, Problem *problem) {
    return count <= MOST_NODES ||
           problem_set(problem, 413, "too_many_nodes", "the tree has %zu nodes; the most is %d",
                       count, MOST_NODES);
}
