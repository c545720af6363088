// Protects the handling of SIGTERM, with which a batch system asks a run to stop.
//
// METIS uses SIGTERM and SIGABRT for its own errors. While it runs, its handlers take a signal from
// outside for such an error, and afterwards it reinstalls the earlier handlers for one use only. So
// SIGTERM has to wait while METIS runs, and no other thread may accept it in the meantime.
#pragma once

#include <signal.h>

// Keeps SIGTERM pending until sigterm_resume, which takes the returned signal mask. Threads that
// are started in between never accept it.
sigset_t sigterm_defer(void);
void sigterm_resume(const sigset_t *mask);

typedef struct {
    sigset_t mask;
    struct sigaction on_term, on_abort;
} SignalGuard;

// These two go around every call that can reach METIS. The second restores the handlers exactly,
// and then delivers a SIGTERM that has come in between.
SignalGuard signal_guard_begin(void);
void signal_guard_end(const SignalGuard *guard);
