// A 64-bit checksum that tells damaged and stale files from good ones. Stored files hold its
// values, so it must never change.
#pragma once

#include "base/types.h"

typedef uint64_t Checksum;

// Continues `sum` (0 at first) over more bytes.
Checksum checksum_bytes(Checksum sum, const void *data, size_t bytes);
Checksum checksum_text(Checksum sum, const char *text);
Checksum checksum_numbers(Checksum sum, const double *numbers, size_t count);
#define CHECKSUM_NUMBERS(sum, ...)                                                                 \
    checksum_numbers(sum, (const double[]){__VA_ARGS__},                                           \
                     sizeof((const double[]){__VA_ARGS__}) / sizeof(double))
