// Checks of the invariants that the code relies on. They guard against mistakes in the program,
// never against bad input, which gets a message through base/report.h.
#pragma once

#ifdef ECGSIM_ASSERTIONS
#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void assertion_failed(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: the assertion `%s` failed\n", file, line, condition);
    abort();
}

// Aborts the process if the condition is false. Only the test and sanitizer builds evaluate the
// condition, so it must have no side effect and make no collective call.
#define ASSERT(condition) ((condition) ? (void)0 : assertion_failed(#condition, __FILE__, __LINE__))
#else
// The compiler still checks the condition, and counts its variables as used.
#define ASSERT(condition) ((void)(0 && (condition)))
#endif
