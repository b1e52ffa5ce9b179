#include "server/service.h"

#include <uv.h>

static bool overdue(const Call *call) {
    return timing_now() - call->began > call->service->deadline;
}

/* A job stops as soon as the service does, as it will be run again. */
static bool may_go_on(void *self, double progress) {
    Call *call = self;
    int done = (int)(1000 * progress), known = call->progress;
    while (known < done && !atomic_compare_exchange_weak(&call->progress, &known, done))
        continue;
    const Service *service = call->service;
    return !call->cancelled && !(call->job ? service->stopping : service->cancelled) &&
           !overdue(call);
}

Means call_means(Call *call) {
    return (Means){pool_runner(call->service->pool), {may_go_on, call}};
}

void call_run(Call *call, Handler *handler) {
    call->began = timing_now();
    if (!may_go_on(call, 0))
        problem_set(&call->problem, 503, "cancelled", "the service stopped; send it again");
    else if (!handler(call) && !strcmp(call->problem.code, "cancelled") && overdue(call))
        problem_set(&call->problem, 504, "deadline_passed",
                    "the work took more than %g s; send less, or raise --deadline",
                    call->service->deadline / 1000);
}

void call_free(Call *call) {
    buffer_free(&call->body);
    buffer_free(&call->answer);
    vt_arena_free(&call->options.arena);
}

bool make_id(char id[ID_BYTES], Problem *problem) {
    static const char DIGITS[32] = "0123456789abcdefghjkmnpqrstvwxyz";
    unsigned char bytes[24]; /* of five bits each */
    if (uv_random(NULL, NULL, bytes, sizeof bytes, 0, NULL))
        return problem_set(problem, 503, "busy", "the system has no random numbers yet");
    for (size_t i = 0; i < sizeof bytes; i++)
        id[i] = DIGITS[bytes[i] % sizeof DIGITS];
    id[sizeof bytes] = 0;
    return true;
}
