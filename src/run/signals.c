#include "run/signals.h"

#include <signal.h>
#include <stddef.h>

// A signal handler can reach only static variables.
static volatile sig_atomic_t received;

static void record_signal(int signal_number) {
    received = signal_number;
}

void signals_catch(int signal_number) {
    // A second Ctrl-C ends the program at once. A second SIGTERM must not, since a rank gets one
    // from Slurm and another from mpirun.
    struct sigaction action = {.sa_handler = record_signal, .sa_flags = SA_RESTART};
    if (signal_number == SIGINT)
        action.sa_flags |= (int)SA_RESETHAND;
    sigemptyset(&action.sa_mask);
    sigaction(signal_number, &action, NULL);
}

int signals_received(void) {
    return received;
}

const char *signal_name(int signal_number) {
    return signal_number == SIGINT ? "SIGINT" : signal_number == SIGTERM ? "SIGTERM" : "SIGUSR1";
}
