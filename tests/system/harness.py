"""Runs ecgsim as a user would, and reads what it writes."""
import csv
import json
import os
import pathlib
import subprocess

import numpy as np
import pytest

PROJECT = pathlib.Path(__file__).resolve().parents[2]
SHARED = PROJECT.parent / 'shared'
EXAMPLES = PROJECT / 'examples'
ECGSIM = os.environ.get('ECGSIM', str(PROJECT / 'build' / 'ecgsim'))
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason='needs published data in ../shared, which the repository does not '
    'ship; CONTRIBUTING.md lists the files')


def command(*arguments, ranks=0):
    """With 0 ranks, the program runs without mpirun."""
    launcher = ['mpirun', '-n', str(ranks)] if ranks else []
    return launcher + [ECGSIM] + [str(argument) for argument in arguments]


def ecgsim(*arguments, ranks=0, status=0, timeout=600, **options):
    done = subprocess.run(command(*arguments, ranks=ranks), capture_output=True, text=True,
                          errors='replace', timeout=timeout, stdin=subprocess.DEVNULL, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def refused(*arguments, ranks=0, **options):
    """Returns the one message with which the input was refused."""
    done = ecgsim(*arguments, ranks=ranks, status=2, **options)
    assert done.stderr.count('error: ') == 1, done.stderr
    return done.stderr[done.stderr.index('error: '):]


def overrides(settings):
    return [word for setting in settings for word in ('--set', setting)]


def run(case, folder, *settings, **options):
    """Runs a case with settings such as 'time.end=5', and returns the output folder."""
    ecgsim(case, '--output', folder, '--overwrite', *overrides(settings), **options)
    return folder


def columns(path):
    """A CSV file of numbers, by column name."""
    names = pathlib.Path(path).read_text().split('\n', 1)[0].split(',')
    return dict(zip(names, np.loadtxt(path, delimiter=',', skiprows=1, ndmin=2).T))


def summary(folder):
    return json.loads((folder / 'summary.json').read_text())


def difference(path, reference):
    """The relative L2 difference over all columns but the time."""
    ours, theirs = columns(path), columns(reference)
    assert list(ours) == list(theirs)
    np.testing.assert_allclose(ours.pop('time_ms'), theirs.pop('time_ms'), atol=1e-6)
    ours, theirs = np.array(list(ours.values())), np.array(list(theirs.values()))
    return np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)


def convergence(path):
    """A study's table, from its folder or its file, by series and column. Empty fields are NaN."""
    table = {}
    with open(path / 'convergence.csv' if path.is_dir() else path, newline='') as stream:
        for row in csv.DictReader(stream):
            series = table.setdefault(row.pop('series'), {})
            for name, text in row.items():
                series[name] = np.append(series.get(name, []), float(text or 'nan'))
    return table
