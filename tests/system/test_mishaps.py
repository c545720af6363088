"""Signals, kills, full disks and other things that happen to a run."""
import contextlib
import fcntl
import os
import pathlib
import random
import resource
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest

import strip
from harness import (ECGSIM, EXAMPLES, columns, command, difference, ecgsim, overrides, refused,
                     run, summary)

SETTINGS = ['output.ecg_interval=1', 'solver.tolerance=1e-11', 'stimulus.corner.period=400',
            'stimulus.corner.count=1000']
# It has its fields file as soon as it steps, and does not come to its end.
ENDLESS = [*SETTINGS, 'time.end=1e6', 'output.field_interval=1000']


@pytest.fixture
def case(tmp_path):
    return strip.write(tmp_path)


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.005)


def children_of(parent):
    children = pathlib.Path(f'/proc/{parent}/task').glob('*/children')
    return sorted(int(pid) for path in children for pid in path.read_text().split())


def ranks_of(launcher):
    return children_of(launcher.pid)


def signal_all(pids, number):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def threads_that_accept_sigterm(pid):
    threads = []
    for path in pathlib.Path(f'/proc/{pid}/task').glob('*/status'):
        blocked = int(path.read_text().split('SigBlk:')[1].split()[0], 16)
        if not blocked >> (signal.SIGTERM - 1) & 1:
            threads.append(int(path.parent.name))
    return threads


@contextlib.contextmanager
def started(words, **options):
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                for pid in ranks_of(process):
                    os.kill(pid, signal.SIGKILL)
                process.kill()


def running(case, out, *settings, ranks=0):
    return started(command(case, '--output', out, '--resume', *overrides(ENDLESS + list(settings)),
                           ranks=ranks))


def assert_goes_on(case, out, ranks=0):
    """Resumes for a little longer than the run had come, and compares with an unbroken run."""
    end = f"time.end={columns(out / 'ecg.csv')['time_ms'][-1] + 30}"
    ecgsim(case, '--output', out, '--resume', *overrides(ENDLESS + [end]), ranks=ranks)
    assert summary(out)['resumed_from_ms'] > 0
    whole = run(case, out.with_name('whole'), *ENDLESS, end)
    assert sorted(os.listdir(out)) == sorted(os.listdir(whole) + ['checkpoint.nc'])
    for name in ('ecg.csv', 'probes.csv'):
        assert difference(out / name, whole / name) < 1e-6


@pytest.mark.parametrize('number, ranks, to_last_rank, status', [
    (signal.SIGTERM, 0, False, 0), (signal.SIGUSR1, 0, False, 0), (signal.SIGINT, 0, False, 1),
    (signal.SIGTERM, 3, True, 0)])
def test_a_signal_makes_a_checkpoint_and_a_clean_stop(case, tmp_path, number, ranks, to_last_rank,
                                                      status):
    out = tmp_path / 'out'
    with running(case, out, ranks=ranks) as process:
        wait_for((out / 'ecg.csv').exists, process)
        os.kill(ranks_of(process)[-1] if to_last_rank else process.pid, number)
        said = process.communicate(timeout=120)[0]
    assert process.returncode == status and said.count(f'{number.name} stopped the run') == 1
    assert summary(out)['status'] == 'stopped'
    strip.assert_whole(out)
    assert_goes_on(case, out)


@pytest.mark.parametrize('ranks', [0, 2])
def test_a_second_sigterm_does_not_end_a_direct_solver_before_its_checkpoint(case, tmp_path, ranks):
    """Slurm and mpirun each send one. The factorisation has called METIS, which resets handlers."""
    out = tmp_path / 'out'
    with running(case, out, 'solver.linear=direct', ranks=ranks) as process:
        wait_for((out / 'ecg.csv').exists, process)
        victims = ranks_of(process) if ranks else [process.pid]
        for pid in victims:
            assert threads_that_accept_sigterm(pid) == [pid]
        for pause in (0.001, 0.009, 0):
            signal_all(victims, signal.SIGTERM)
            time.sleep(pause)
        said = process.communicate(timeout=120)[0]
    assert process.returncode == 0 and said.count('SIGTERM stopped the run') == 1
    assert_goes_on(case, out)


def slurm_job(tmp_path, case, out, fakes=('scontrol',), **variables):
    """The command and the environment of a job. The fake programs print their arguments."""
    tools = tmp_path / 'tools'
    tools.mkdir()
    (tools / 'ecgsim').symlink_to(ECGSIM)
    for name in fakes:
        (tools / name).write_text(f'#!/bin/sh\necho "{name} $*"\n')
        (tools / name).chmod(0o755)
    job = {name: value for name, value in os.environ.items() if name != 'SLURM_NTASKS'}
    job |= {'PATH': f"{tools}:{os.environ['PATH']}", 'SLURM_JOB_ID': '77', **variables}
    return ['bash', EXAMPLES / 'slurm.sh', case, '--output', out, *overrides(ENDLESS)], job


def test_the_slurm_script_needs_no_count_of_tasks(case, tmp_path):
    words, job = slurm_job(tmp_path, case, tmp_path / 'out', fakes=['mpirun'])
    with started(words, env=job) as process:
        assert process.communicate(timeout=120)[0].startswith(f'mpirun ecgsim {case} ')


def test_scancel_leaves_the_ranks_time_for_a_checkpoint(case, tmp_path):
    out = tmp_path / 'out'
    words, job = slurm_job(tmp_path, case, out, SLURM_NTASKS='2')
    with started(words, env=job) as process:
        wait_for((out / 'ecg.csv').exists, process)
        [mpirun] = children_of(process.pid)
        ranks = children_of(mpirun)
        signal_all(ranks[:1], signal.SIGSTOP)
        signal_all([process.pid, mpirun, *ranks], signal.SIGTERM)
        # The checkpoint takes longer than any mpirun waits before it kills its ranks.
        for _ in range(600):
            signal_all(ranks[:1], signal.SIGSTOP)
            time.sleep(0.005)
        signal_all(ranks, signal.SIGCONT)
        said = process.communicate(timeout=120)[0]
    assert process.returncode == 0 and 'stopped the run' in said and 'scontrol' not in said
    assert_goes_on(case, out)


def test_the_slurm_script_stops_requeues_and_goes_on(case, tmp_path):
    out = tmp_path / 'out'
    words, job = slurm_job(tmp_path, case, out, SLURM_NTASKS='2')
    with started(words, env=job) as process:
        wait_for((out / 'ecg.csv').exists, process)
        process.send_signal(signal.SIGUSR1)
        said = process.communicate(timeout=120)[0]
    assert process.returncode == 0 and said.endswith('\nscontrol requeue 77\n')
    stopped_at = summary(out)['time_ms']
    with started(words + ['--set', f'time.end={stopped_at + 1}'], env=job) as process:
        said = process.communicate(timeout=120)[0]
    assert process.returncode == 0 and 'scontrol' not in said
    assert (summary(out)['status'], summary(out)['resumed_from_ms']) == ('finished', stopped_at)


def test_kills_at_random_moments_lose_nothing(case, tmp_path):
    out, dice = tmp_path / 'out', random.Random(8)

    def saved():
        return (out / 'checkpoint.nc').exists() and (out / 'checkpoint.nc').stat().st_mtime_ns

    for _ in range(8):
        last = saved()
        # With a checkpoint at each step, most moments fall within the writing of one.
        with running(case, out, 'output.checkpoint_interval=0.125') as process:
            wait_for(lambda: saved() != last, process)
            time.sleep(0.02 * dice.random())
        strip.assert_whole(out)
    assert_goes_on(case, out, ranks=2)


@pytest.mark.parametrize('victim', [0, -1])
def test_a_rank_that_dies_ends_the_run_and_leaves_a_checkpoint(case, tmp_path, victim):
    out = tmp_path / 'out'
    with running(case, out, 'output.checkpoint_interval=2', ranks=2) as process:
        wait_for((out / 'checkpoint.nc').exists, process)
        os.kill(ranks_of(process)[victim], signal.SIGKILL)
        said = process.communicate(timeout=120)[0]
    assert process.returncode != 0 and 'signal 9' in said
    strip.assert_whole(out)
    assert_goes_on(case, out)


@pytest.mark.parametrize('setting, name', [
    ('output.wfdb=true', 'ecg.csv'), ('output.checkpoint_interval=1', 'checkpoint.nc'),
    ('output.field_interval=0.125', 'fields.exo')])
def test_a_full_disk_leaves_earlier_results_whole(case, tmp_path, setting, name):
    out = run(case, tmp_path / 'out', setting)
    before = strip.contents(out)
    words = command(case, '--output', out, '--overwrite', '--set', setting)
    # The limit on a file's size fails a write as a full disk does, and needs no privileges.
    with started(words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
                 ) as process:
        said = process.communicate(timeout=120)[0]
    assert process.returncode == 1 and said.count('error: ') == 1
    assert f'{name}: ' in said and 'space' in said
    assert strip.contents(out) == before


def test_a_disk_that_fills_on_the_way_stops_all_ranks_at_a_checkpoint(case, tmp_path):
    out = tmp_path / 'out'
    with running(case, out, 'output.checkpoint_interval=2', ranks=2) as process:
        wait_for((out / 'checkpoint.nc').exists, process)
        for pid in ranks_of(process):
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (4096, 4096))
        said = process.communicate(timeout=120)[0]
    assert process.returncode == 1 and said.count('error: ') == 1 and 'space' in said
    strip.assert_whole(out)
    assert_goes_on(case, out)


def test_a_folder_that_cannot_be_written_is_refused(case, tmp_path):
    assert 'cannot write to this output folder' in refused(case, '--output', case / 'out', ranks=2)
    out = run(case, tmp_path / 'out')
    before = strip.contents(out)
    out.chmod(0o555)
    # Root writes anywhere unless it gives that right up.
    modest = ['setpriv', '--bounding-set', '-dac_override'] if os.geteuid() == 0 else []
    if modest and not (shutil.which('setpriv') and subprocess.call(modest + ['true']) == 0):
        pytest.skip('this root cannot give up its rights')
    with started(modest + command(case, '--output', out, '--overwrite')) as process:
        said = process.communicate(timeout=120)[0]
    out.chmod(0o755)
    assert process.returncode == 2 and 'Permission denied' in said
    assert strip.contents(out) == before


def test_a_second_run_into_a_folder_is_refused_and_the_first_goes_on(case, tmp_path):
    out = tmp_path / 'out'
    with running(case, out) as process:
        wait_for((out / 'ecg.csv').exists, process)
        process.send_signal(signal.SIGSTOP)
        for mode in ('--overwrite', '--resume'):
            assert 'another run is writing' in refused(case, '--output', out, mode)
        process.terminate()
        process.send_signal(signal.SIGCONT)
        assert process.wait(timeout=120) == 0
    assert_goes_on(case, out)


def test_a_viewer_keeps_what_it_holds_open_and_hinders_no_run(case, tmp_path):
    settings = ['output.field_interval=4', 'output.checkpoint_interval=4']
    out = run(case, tmp_path / 'out', *settings)
    before = strip.contents(out)
    with contextlib.ExitStack() as stack:
        held = {name: stack.enter_context(open(out / name, 'rb')) for name in before}
        for file in held.values():
            fcntl.flock(file, fcntl.LOCK_SH)
        run(case, out, *settings, 'time.end=20')
        assert {name: file.read() for name, file in held.items()} == before
    with open(out / 'fields.exo', 'rb') as file:
        fcntl.flock(file, fcntl.LOCK_SH)
        ecgsim(case, '--output', out, '--resume', *overrides(settings + ['time.end=24']))
    np.testing.assert_array_equal(columns(out / 'ecg.csv')['time_ms'], np.arange(193) / 8)
