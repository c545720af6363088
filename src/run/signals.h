// Turns a signal into a request to stop, which the time loop answers after its step.
#pragma once

// Installs the handler for SIGINT, SIGTERM or SIGUSR1. It stays for the life of the process.
void signals_catch(int signal_number);
// The last signal that this process caught, or 0.
int signals_received(void);
const char *signal_name(int signal_number);
