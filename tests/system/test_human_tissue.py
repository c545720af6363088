"""Tissue of ten Tusscher's cells: the Niederer slab, and a cable cut from it."""
import numpy as np
import pytest

from harness import EXAMPLES, PROJECT, columns, ecgsim, overrides, refused, run, summary

NIEDERER = EXAMPLES / 'niederer.ini'
CABLE = ['geometry.dimension=1', 'geometry.length=5', 'stimulus.corner.where=x < 1.501', 'probes=',
         'probes.near=1', 'probes.far=4', 'time.end=8', 'output.ecg_interval=1', 'scheme=']


def arrival(folder, *settings):
    return summary(run(NIEDERER, folder, *CABLE, *settings))['probe_activation_ms']['far']


def test_the_slab_is_activated_as_published_and_the_same_in_parallel(tmp_path):
    # This mesh is too coarse for the wave across the fibres, but not for the one along them.
    coarse = 'geometry.mesh_size=0.5', 'time.end=65'
    alone, shared = (summary(run(NIEDERER, tmp_path, *coarse, ranks=ranks))['probe_activation_ms']
                     for ranks in (0, 3))
    assert alone['P1'] == pytest.approx(1.25, abs=0.1)
    assert alone['P3'] == pytest.approx(33, abs=3)
    assert max(alone, key=alone.get) == 'P8'
    assert shared == pytest.approx(alone, abs=0.01)


@pytest.mark.parametrize('order, settings', [
    (1, ['scheme.method=semi_implicit']),
    (1, ['scheme.method=operator_splitting']),
    (2, ['scheme.method=bdf2']),
    (2, ['scheme.method=operator_splitting', 'scheme.split_fraction=0.5', 'scheme.theta=0.5']),
    (2, ['scheme.method=implicit', 'scheme.theta=0.5'])])
def test_every_scheme_carries_the_wave_at_one_speed(tmp_path, order, settings):
    limit = arrival(tmp_path, 'scheme.method=operator_splitting', 'scheme.split_fraction=0.5',
                    'scheme.theta=0.5', 'scheme.reaction=rk4', 'time.step=0.001')
    coarse, fine = (arrival(tmp_path, *settings, f'time.step={step}') for step in (0.01, 0.005))
    assert fine + (fine - coarse) / (2**order - 1) == pytest.approx(limit, abs=0.004)


def test_newton_gets_through_calcium_release_at_a_long_step(tmp_path):
    sheet = PROJECT / 'benchmarks' / 'human_sheet.ini'
    run(sheet, tmp_path, 'scheme.method=implicit', 'time.step=0.1', 'time.end=3.5')
    assert summary(tmp_path)['newton']['most_iterations'] < 10


def test_a_paced_cell_starts_the_tissue(tmp_path):
    paced = 'initial.paced_beats=3', 'initial.paced_period=400 ms'
    beats = ['--beats', 4, '--period', 400, '--start', 0]
    ecgsim('cell', 'ten_tusscher_2006', *beats, '--output', tmp_path / 'cell')
    lone = np.genfromtxt(tmp_path / 'cell' / 'beats.csv', delimiter=',', names=True)
    folder = run(NIEDERER, tmp_path / 'tissue', *CABLE, *paced, ranks=2)
    rest = columns(folder / 'probes.csv')['far.vm'][0]
    assert rest == pytest.approx(lone['rest_mV'][3], abs=0.02)
    # The sodium gates have not yet recovered, so the wave is slower than in rested tissue.
    assert summary(folder)['probe_activation_ms']['far'] > arrival(tmp_path / 'rested') + 0.1


def test_a_part_of_the_tissue_can_have_another_type_of_cell(tmp_path):
    apart = ['heart.sigma_i_along=1e-9', 'heart.sigma_i_across=1e-9', 'stimulus.corner.where=1',
             'time.end=450', 'cell.wall.where=x > 2.5', 'cell.wall.type=mid']
    ends = summary(run(NIEDERER, tmp_path, *CABLE, *apart))['probe_repolarisation_ms']
    for probe, kind in ('near', 'epi'), ('far', 'mid'):
        ecgsim('cell', 'ten_tusscher_2006', '--set', f'type={kind}', '--beats', 1, '--overwrite',
               '--output', tmp_path / 'cell')
        lone = np.genfromtxt(tmp_path / 'cell' / 'beats.csv', delimiter=',', names=True)
        assert ends[probe] == pytest.approx(lone['apd90_ms'], abs=4)


def test_the_block_of_the_example_delays_the_end_of_the_beat(tmp_path):
    drug = (EXAMPLES / 'kr_block.ini').read_text().split('[cell]\n')[1]
    ends = [summary(run(NIEDERER, tmp_path, *CABLE, 'time.end=450', *more))['repolarisation']
            for more in ([], ['cell.' + drug.split('#')[0]])]
    assert ends[1]['first_ms'] > ends[0]['last_ms'] + 20


@pytest.mark.parametrize('settings, words', [
    (['scheme.method=operator_splitting', 'scheme.reaction=rk4'], 'scheme.reaction_substeps'),
    (['scheme.method=bdf2', 'time.step=0.2'], 'limits it to 0.167 ms'),
    (['scheme.theta=0.4'], 'below 0.5 is unstable'),
    (['heart.model=bidomain', 'scheme.splitting=jacobi', 'scheme.theta=0.5'], 'lags both')])
def test_unstable_settings_are_refused(tmp_path, settings, words):
    assert words in refused(NIEDERER, *overrides(CABLE + settings), cwd=tmp_path)
