#include "base/signal_guard.h"

#include <stddef.h>

sigset_t sigterm_defer(void) {
    sigset_t term, mask;
    sigemptyset(&term);
    sigaddset(&term, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &term, &mask);
    return mask;
}

void sigterm_resume(const sigset_t *mask) {
    pthread_sigmask(SIG_SETMASK, mask, NULL);
}

SignalGuard signal_guard_begin(void) {
    SignalGuard guard = {.mask = sigterm_defer()};
    sigaction(SIGTERM, NULL, &guard.on_term);
    sigaction(SIGABRT, NULL, &guard.on_abort);
    return guard;
}

void signal_guard_end(const SignalGuard *guard) {
    sigaction(SIGTERM, &guard->on_term, NULL);
    sigaction(SIGABRT, &guard->on_abort, NULL);
    sigterm_resume(&guard->mask);
}
