/* The driver: checks the tree, and hands its groups to the method, one level at a time. */
#include "core/boundary.h"
#include "core/error.h"
#include "core/geometry/outline.h"
#include "core/group.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    /* A task takes groups until it has this many children: long enough to be worth a handover,
     * short enough that other jobs get their turn within a millisecond. */
    LEAST_TASK_CHILDREN = 24,
    MOST_TASK_CHILDREN = 512,
    TASKS_PER_LEVEL = 32, /* between those bounds; enough for threads to end together */
};

/* The points of one task's cells, or the layout's own arrays. */
typedef struct VtStorage {
    VtArena arena;
    struct VtStorage *next;
} Storage;

typedef struct Task {
    int32_t first, end; /* in the queue */
    int32_t children;
    Storage *storage;
} Task;

typedef struct Driver {
    VtPlan plan;
    VtWork work;
    int32_t *child_counts; /* of positive value */
    int32_t *queue;        /* parents, level after level */
    Task *tasks;           /* of this level */
    atomic_int done;       /* children */
    atomic_int status;
} Driver;

VtOptions vt_default_options(void) {
    return (VtOptions){.width = 1000, .height = 1000, .quality = VT_BALANCED, .seed = 1};
}

void vt_layout_free(VtLayout *layout) {
    if (!layout)
        return;
    for (Storage *storage = layout->storage, *next; storage; storage = next) {
        next = storage->next;
        vt_arena_free(&storage->arena);
        free(storage);
    }
    free(layout);
}

static Storage *add_storage(VtLayout *layout) {
    Storage *storage = calloc(1, sizeof *storage);
    if (storage) {
        storage->next = layout->storage;
        layout->storage = storage;
    }
    return storage;
}

static VtStatus check_options(const VtOptions *options, VtError *error) {
    if (options->method != VT_POWER || (unsigned)options->quality > VT_BEST ||
        (unsigned)options->shape > VT_RINGS)
        return vt_fail(error, VT_BAD_OPTION, VT_NONE, "unknown method, quality or shape");
    if (!(options->tolerance >= 0 && options->tolerance < 1))
        return vt_fail(error, VT_BAD_OPTION, VT_NONE, "the tolerance must be from 0 to below 1");
    return VT_OK;
}

static VtStatus check_order(const VtTree *tree, VtError *error) {
    if (tree->count < 1 || tree->parents[0] != VT_NONE)
        return vt_fail(error, VT_BAD_TREE, VT_NONE, "the first node must be the root");
    for (int32_t node = 1; node < tree->count; node++) {
        int32_t open = node - 1;
        while (open > tree->parents[node] && open > 0)
            open = tree->parents[open];
        if (open != tree->parents[node])
            return vt_fail(error, VT_BAD_TREE, node, "the nodes are not in pre-order");
    }
    return VT_OK;
}

/* Sums the values and finds each node's extent, from the leaves up. */
static VtStatus survey(Driver *driver, const VtTree *tree, VtError *error) {
    const VtPlan *plan = &driver->plan;
    double *values = plan->layout->values;
    for (int32_t node = tree->count - 1; node >= 0; node--) {
        int32_t end = node + 1, count = 0, height = 0;
        long double sum = 0; /* its spare digits keep 0.1 + 0.2 + 0.3 from printing as 0.6000…1 */
        for (; end < tree->count && tree->parents[end] == node; end = plan->ends[end]) {
            sum += values[end];
            count += values[end] > 0;
            height = plan->heights[end] > height ? plan->heights[end] : height;
        }
        values[node] = end > node + 1 ? (double)sum : tree->values[node];
        if (!(values[node] >= 0 && values[node] < INFINITY))
            return vt_fail(error, VT_BAD_TREE, node, "%s",
                           count ? "the sum of the values is too large; scale them down"
                                 : "a value must be finite and not negative");
        plan->ends[node] = end;
        plan->heights[node] = height + (count > 1);
        driver->child_counts[node] = count;
    }
    if (values[0] == 0)
        return vt_fail(error, VT_BAD_TREE, 0, "no leaf has a positive value");
    return VT_OK;
}

static void run_task(void *data, int32_t index) {
    Driver *driver = data;
    const Task *task = &driver->tasks[index];
    VtArena scratch = {0};
    VtWork work = {&scratch, driver->work.options,
                   (double)atomic_load(&driver->done) / driver->plan.layout->count};
    for (int32_t k = task->first; k < task->end && atomic_load(&driver->status) == VT_OK; k++) {
        VtStatus status =
            vt_group_solve(&work, &driver->plan, driver->queue[k], &task->storage->arena);
        if (status != VT_OK)
            atomic_store(&driver->status, status);
    }
    atomic_fetch_add(&driver->done, task->children);
    vt_arena_free(&scratch);
}

static int longest_first(const void *first, const void *second) {
    const Task *a = first, *b = second;
    return a->children != b->children ? b->children - a->children : a->first - b->first;
}

static VtStatus solve_level(Driver *driver, int32_t first, int32_t end) {
    int32_t size = 0, count = 0;
    for (int32_t k = first; k < end; k++)
        size += driver->child_counts[driver->queue[k]];
    size /= TASKS_PER_LEVEL;
    size = (int32_t)vt_min(vt_max(size, LEAST_TASK_CHILDREN), MOST_TASK_CHILDREN);
    for (int32_t k = first; k < end; count++) {
        Task task = {.first = k, .storage = add_storage(driver->plan.layout)};
        if (!task.storage)
            return VT_NO_MEMORY;
        while (k < end && task.children < size)
            task.children += driver->child_counts[driver->queue[k++]];
        task.end = k;
        driver->tasks[count] = task;
    }
    qsort(driver->tasks, count, sizeof(Task), longest_first);
    vt_work_spread(&driver->work, count, run_task, driver);
    return atomic_load(&driver->status);
}

static VtStatus solve_levels(Driver *driver) {
    const int32_t *ends = driver->plan.ends;
    int32_t first = 0, end = 0;
    if (driver->child_counts[0])
        driver->queue[end++] = 0;
    while (first < end) {
        VtStatus status = solve_level(driver, first, end);
        if (status != VT_OK)
            return status;
        for (int32_t level_end = end; first < level_end; first++) {
            int32_t parent = driver->queue[first];
            for (int32_t child = parent + 1; child < ends[parent]; child = ends[child])
                if (driver->child_counts[child])
                    driver->queue[end++] = child;
        }
    }
    return VT_OK;
}

static VtStatus drive(VtLayout *layout, const VtTree *tree, const VtOptions *options,
                      VtArena *scratch, VtError *error) {
    int32_t count = layout->count = tree->count;
    Storage *storage = add_storage(layout);
    if (!storage)
        return VT_NO_MEMORY;
    layout->values = VT_TAKE(&storage->arena, double, count);
    layout->cells = VT_ZEROED(&storage->arena, VtCell, count);
    Driver driver = {.plan = {layout, &vt_power_method, VT_TAKE(scratch, int32_t, count),
                              VT_TAKE(scratch, int32_t, count), 0},
                     .work = {scratch, options, 0},
                     .child_counts = VT_TAKE(scratch, int32_t, count),
                     .queue = VT_TAKE(scratch, int32_t, count),
                     .tasks = VT_TAKE(scratch, Task, count / LEAST_TASK_CHILDREN + 1)};
    if (scratch->failed || storage->arena.failed)
        return VT_NO_MEMORY;
    layout->tolerance = options->tolerance > 0 ? options->tolerance : driver.plan.method->tolerance;

    VtCell *root = &layout->cells[0];
    VtStatus status = vt_boundary(&storage->arena, options, &root->outline, error);
    if (status == VT_OK)
        status = survey(&driver, tree, error);
    if (status != VT_OK)
        return status;
    VtMoments moments = vt_outline_moments(&root->outline);
    root->site = (VtSite){moments.centroid.x, moments.centroid.y, 0};
    driver.plan.root_area = moments.area;

    status = solve_levels(&driver);
    for (int32_t node = 0; node < count; node++)
        layout->error_max = vt_max(layout->error_max, layout->cells[node].error);
    return status;
}

VtStatus vt_layout(const VtTree *tree, const VtOptions *options, VtLayout **layout,
                   VtError *error) {
    VtError unread;
    error = error ? error : &unread;
    *error = (VtError){.node = VT_NONE};
    *layout = NULL;
    if (check_options(options, error) != VT_OK || check_order(tree, error) != VT_OK)
        return error->status;

    VtArena scratch = {0};
    VtLayout *result = calloc(1, sizeof *result);
    VtStatus status = result ? drive(result, tree, options, &scratch, error) : VT_NO_MEMORY;
    vt_arena_free(&scratch);
    if (status == VT_OK) {
        *layout = result;
        return VT_OK;
    }
    vt_layout_free(result);
    if (status == VT_NO_MEMORY || status == VT_CANCELLED)
        vt_fail(error, status, VT_NONE, "%s", status == VT_CANCELLED ? "cancelled" : "no memory");
    return status;
}
