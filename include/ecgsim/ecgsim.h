/* libecgsim: load a case, change its values, step it, and read its leads.
 *
 * The library prints nothing, writes no results and reports every error by its status. Under MPI,
 * all ranks make the same calls with the same arguments, and get the same answers. Call it from one
 * thread at a time. Times are in ms and potentials in mV.
 */
#ifndef ECGSIM_ECGSIM_H
#define ECGSIM_ECGSIM_H

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

typedef struct ecgsim ecgsim;

typedef enum {
    ECGSIM_OK = 0,
    ECGSIM_FAILED = 1, /* the run cannot go on: it is unstable, say, or memory is exhausted */
    ECGSIM_REFUSED = 2 /* the case, or the call, is wrong */
} ecgsim_status;

const char *ecgsim_version(void);

/* Reads a case file, to run on all ranks. Starts MPI if the caller has not, and then ends it at
 * exit. Gives a handle also after an error, for ecgsim_error and ecgsim_free. */
ecgsim_status ecgsim_load(const char *path, ecgsim **sim);
/* The same on the ranks of one communicator: pass MPI_Comm_c2f(comm). */
ecgsim_status ecgsim_load_on(int comm, const char *path, ecgsim **sim);
/* NULL is allowed. */
void ecgsim_free(ecgsim *sim);

/* As --set does: ecgsim_set(sim, "cell.tau_close", "120 ms"). An empty value removes the key. It
 * ends the run in progress; ecgsim_start checks the new values together. */
ecgsim_status ecgsim_set(ecgsim *sim, const char *name, const char *value);
/* The number is bare, so in cm, ms, mV, mA, S and mF. */
ecgsim_status ecgsim_set_number(ecgsim *sim, const char *name, double value);

/* Starts a run at t = 0. The mesh, the solvers and the lead fields of the run before are kept
 * where the changes allow. */
ecgsim_status ecgsim_start(ecgsim *sim);
/* Takes one time step. An error ends the run. */
ecgsim_status ecgsim_step(ecgsim *sim);
/* Nonzero if a run has started and has not yet reached time.end. */
int ecgsim_running(const ecgsim *sim);
double ecgsim_time(const ecgsim *sim);

/* The leads, and the columns of probes.csv, at the current time. Without a run there are none. An
 * index out of range gives NULL or NaN. NameList hold until the next ecgsim_set or ecgsim_start. */
int ecgsim_lead_count(const ecgsim *sim);
const char *ecgsim_lead_name(const ecgsim *sim, int lead);
double ecgsim_lead(const ecgsim *sim, int lead);
int ecgsim_probe_count(const ecgsim *sim);
const char *ecgsim_probe_name(const ecgsim *sim, int probe);
double ecgsim_probe(const ecgsim *sim, int probe);

/* The message of the last call that gave a status; "" if that went well. */
const char *ecgsim_error(const ecgsim *sim);
/* The warnings since ecgsim_start, from 0, and then NULL. Rank 0 has them all. */
const char *ecgsim_warning(const ecgsim *sim, int index);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
