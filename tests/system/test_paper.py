"""The results of Fernandez and Zemzemi, through smaller versions of their examples."""
import csv

import numpy as np
import pytest

from harness import EXAMPLES, PROJECT, columns, convergence, ecgsim, overrides, refused, run

LINE = EXAMPLES / 'convergence_1d'
# This cheap second-order reference run is accurate enough for the coarser levels.
QUICK_REFERENCE = ['study.reference.geometry.elements=4000', 'study.reference.time.step=0.004',
                   'study.reference.scheme.method=bdf2']


@pytest.mark.parametrize('name, levels, settings', [
    ('time', 2, ['geometry.elements=4000']), ('hyperbolic', 1, []), ('parabolic', 1, [])])
def test_the_first_levels_have_the_expected_errors(tmp_path, name, levels, settings):
    table = convergence(run(LINE / f'{name}.ini', tmp_path, *QUICK_REFERENCE, *settings,
                            f'study.levels={levels}'))
    expected = convergence(PROJECT / 'tests' / 'reference' / f'convergence_{name}.csv')
    assert list(table) == list(expected)
    for series in table:
        for column in 'step', 'error_vm', 'error_grad_ue', 'error_grad_ut':
            np.testing.assert_allclose(table[series][column], expected[series][column][:levels],
                                       rtol=0.03, err_msg=f'{series} {column}')


def test_robin2_converges_where_robin_stalls(tmp_path):
    table = convergence(run(LINE / 'robin2.ini', tmp_path, *QUICK_REFERENCE, 'study.levels=2'))
    assert table['robin']['order_grad_ut'][1] < 0.1
    for name in 'robin2', 'gauss_seidel_robin2':
        assert table[name]['order_grad_ut'][1] > 0.8
        assert table[name]['error_grad_ut'][1] < 1.1 * table['full']['error_grad_ut'][1]


def test_the_profile_has_its_fronts_in_place(tmp_path):
    profile = columns(run(LINE / 'profile.ini', tmp_path, 'time.step=0.004') / 'profile.csv')
    heart = profile['x'] <= 40
    x, vm = profile['x'][heart], profile['vm'][heart]
    assert x[np.flatnonzero(vm[1:] * vm[:-1] < 0)] == pytest.approx([15.126, 23.534], abs=0.03)
    assert profile['u'][heart][-1] == pytest.approx(-0.1533, rel=0.005)


def test_table_4_on_a_block_of_heart(tmp_path):
    case, table = EXAMPLES / 'paper_3d' / 'isolated.ini', EXAMPLES / 'paper_3d' / 'table4.csv'
    block = overrides([
        'mesh.model=box', 'geometry=', 'geometry.mesh_size=1.25', 'geometry.height=5',
        'heart.regions=heart', 'fibres=', 'fibres.direction=2, 1, 0', 'cell.tau_close=120',
        'conduction=', 'stimulus.s.where=x < 3', 'stimulus.s.duration=3', 'stimulus.s.strength=12',
        'probes.epicardium=9, 9, 4', 'time.end=90'])
    ecgsim('sweep', case, table, '--output', tmp_path, *block, status=1)
    with open(tmp_path / 'sweep.csv', newline='') as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 15
    for row in rows:
        if float(row['time.step']) <= 1:
            assert row['status'] == 'done'
            vm = columns(tmp_path / 'runs' / row['name'] / 'probes.csv')['epicardium.vm']
            assert 0 < vm[-1] < 20
        else:
            assert row['status'] == 'failed' and 'oscillates' in row['message']
    assert '1.06 ms' in refused('check', case, *block, *overrides(
        ['time.step=1.25', 'scheme.allow_unstable=false']))
