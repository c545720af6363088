"""The benchmark scripts, on a case that takes no time. No time is judged."""
import os
import pathlib
import subprocess
import sys

import pytest

import square
from harness import PROJECT

BUILD = pathlib.Path(os.environ.get('ECGSIM_BUILD', PROJECT / 'build'))
needs_petsc = pytest.mark.skipif(not (BUILD / 'benchmarks' / 'baseline').exists(),
                                 reason='PETSc is not here')


def table(script, folder, *words):
    """The rows that a script prints, each by the names in the header."""
    done = subprocess.run([sys.executable, PROJECT / 'benchmarks' / script,
                           square.write_case(folder), '--build', BUILD, *words],
                          cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    header, _, *rows = ([cell.strip() for cell in line.split('|')[1:-1]]
                        for line in done.stdout.splitlines() if line.startswith('|'))
    return [dict(zip(header, row)) for row in rows]


@needs_petsc
def test_the_baseline_and_ecgsim_solve_the_same_scheme(tmp_path):
    rows = table('run.py', tmp_path, '--set', 'scheme.coupling=robin', '--set',
                 'solver.tolerance=1e-8', '--only', 'petsc_amg', 'petsc_cholmod', 'auto', 'amg_2')
    assert rows.pop(1)['ECG error'] == 'reference' and len(rows) == 3
    assert all(float(row['ECG error'].rstrip('%')) < 0.01 for row in rows)


@needs_petsc
def test_the_like_for_like_speed_up_needs_a_baseline_with_the_same_solver(tmp_path):
    _, direct, amg = table('run.py', tmp_path, '--set', 'scheme.coupling=robin', '--only',
                           'petsc_cholmod', 'auto', 'amg')
    assert '(direct)' in direct['run'] and direct['speed-up, same solver']
    assert amg['speed-up, same solver'] == direct['speed-up over BoomerAMG'] == ''


@needs_petsc
def test_a_sampled_baseline_says_so_and_iterates_as_the_whole_one_does(tmp_path):
    words = ['--set', 'scheme.coupling=robin', '--only', 'petsc_amg']
    whole, sampled = (table('run.py', tmp_path, *words, *more)[0] for more in ([], ['--sample=4']))
    assert 'EXTRAPOLATED from 50 of 200 steps' in sampled['run']
    counts = [[float(part.split()[1]) for part in row['iterations per solve'].split(',')]
              for row in (whole, sampled)]
    assert counts[1] == pytest.approx(counts[0], rel=0.1)


def test_growth_has_a_row_for_each_size_and_each_number_of_ranks(tmp_path):
    sizes = table('growth.py', tmp_path, '--ranks')
    assert [row['elements'] for row in sizes] == ['512', '2,048', '8,192']
    one, three = table('growth.py', tmp_path, '--sizes', '--ranks', '1', '3')
    assert float(one['messages per step']) == 0 < float(three['messages per step'])


def test_each_kernel_has_a_rate_and_single_precision_shrinks_the_factor(tmp_path):
    rows = table('run.py', tmp_path, '--set', 'mesh.refine=4', '--only', 'bandwidth')
    assert len(rows) == 4 and all(float(row['GB/s']) > 0 for row in rows)
    assert float(rows[3]['data, MB']) < 0.8 * float(rows[2]['data, MB'])
