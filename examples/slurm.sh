#!/bin/bash
# Runs a case under Slurm, in as many jobs as it takes:
#   sbatch examples/slurm.sh CASE.ini [OPTION]...
# Five minutes before its time limit, a job makes a checkpoint and queues itself again.
#SBATCH --job-name=ecgsim
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=32
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

# Load the modules that ecgsim was built with here, and put it on the PATH.

# scancel and the time limit send SIGTERM to every process of the job. The ranks answer it with a
# checkpoint, but mpirun would kill them after a second (Open MPI 4) or a quarter of one (Open MPI
# 5). So mpirun starts with SIGTERM blocked, which needs the env of coreutils 8.31 or later.
launcher=(mpirun)
if env --block-signal=TERM true 2>/dev/null; then
    launcher=(env --block-signal=TERM mpirun)
fi
# Where Slurm does not set SLURM_NTASKS, mpirun takes the number of ranks from the allocation.
if [[ -n ${SLURM_NTASKS:-} ]]; then
    launcher+=(-n "$SLURM_NTASKS")
fi

# The shell handles a signal only between commands, so the run is in the background. mpirun passes
# SIGUSR1 on to its ranks, which make a checkpoint and stop.
out_of_time=false
trap 'out_of_time=true; kill -USR1 "$run"' USR1
trap 'out_of_time=false; kill -USR1 "$run"' TERM
"${launcher[@]}" ecgsim "$@" --resume &
run=$!

# A signal ends the wait early, while the run is still saving.
while
    wait "$run"
    status=$?
    ((status > 128)) && kill -0 "$run" 2>/dev/null
do :; done

if $out_of_time && ((status == 0)); then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
