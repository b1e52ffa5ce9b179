/* How large a request and its answer may be. Past one, the answer is a 413 that names its flag. */
#ifndef API_LIMITS_H
#define API_LIMITS_H

#include <stdint.h>

typedef struct Limits {
    int64_t body;    /* --max-body: bytes, after inflating too */
    int64_t nodes;   /* --max-nodes */
    int64_t depth;   /* --max-depth */
    int64_t corners; /* --max-corners: of a boundary */
    int64_t links;   /* --max-links: links, and pins */
    int64_t frames;  /* --max-frames: of a transition */
    int64_t pixels;  /* --max-pixels: of a picture */
    int64_t answer;  /* --max-answer: bytes */
} Limits;

#define DEFAULT_LIMITS                                                                             \
    ((Limits){.body = 128 << 20,                                                                   \
              .nodes = 2000000,                                                                    \
              .depth = 512,                                                                        \
              .corners = 20000,                                                                    \
              .links = 200000,                                                                     \
              .frames = 240,                                                                       \
              .pixels = 64 << 20,                                                                  \
              .answer = 1 << 30})

#endif
