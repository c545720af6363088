"""A figure whose premise fails is empty, and a warning says why."""
import numpy as np
import pytest

from harness import convergence, overrides, refused, run, summary

CABLE = """
[mesh]
model = box
[geometry]
dimension = 1
length = 10
mesh_size = 0.25
[heart]
regions = heart
model = monodomain
surface_to_volume = 300 1/cm
capacitance = 1 uF/cm2
sigma_i = 1.8 mS/cm
sigma_e = 3 mS/cm
[cell]
model = mitchell_schaeffer
[stimulus.end]
where = x < 2.1
duration = 2 ms
strength = 10 mA/cm3
[time]
step = 0.25 ms
end = 30 ms
[probes]
near = 1
far = 8
"""
# Linear in space and in time, so every mesh and step gives it exactly.
EXACT_STUDY = """
[mesh]
model = box
[geometry]
dimension = 1
mesh_size = 2 / 2^level
[heart]
regions = heart
model = monodomain
surface_to_volume = 1
capacitance = 1
sigma_i = 1
sigma_e = 1
[cell]
model = passive
resistance = 1e30
[source]
membrane = 0.7
[exact]
vm = 0.7 * t
[time]
step = 0.1
end = 1
[study]
levels = 3
"""


@pytest.fixture
def cable(tmp_path):
    (tmp_path / 'cable.ini').write_text(CABLE)
    return tmp_path / 'cable.ini'


def figures_of(case, *settings, ranks=0):
    figures = summary(run(case, case.parent / 'out', *settings, ranks=ranks))
    return figures, '\n'.join(figures['warnings'])


@pytest.mark.parametrize('model, beats, period', [('ten_tusscher_2006', 9, 250),
                                                  ('mitchell_schaeffer', 1, 100)])
def test_tissue_does_not_start_in_the_middle_of_a_beat(cable, model, beats, period):
    message = refused(cable, '--output', cable.parent / 'out', *overrides([
        f'cell.model={model}', 'time.step=0.02', f'initial.paced_beats={beats}',
        f'initial.paced_period={period}']))
    assert 'initial.paced_period' in message and 'not recovered' in message


def test_one_part_that_has_not_recovered_is_found_on_any_rank(cable):
    message = refused(cable, '--output', cable.parent / 'out', *overrides([
        'cell.tau_close=x > 9 ? 400 : 100', 'initial.paced_beats=1', 'initial.paced_period=400']),
        ranks=2)
    assert 'initial.paced_period' in message


@pytest.mark.parametrize('beats, period, words', [(10, 250, 'does not answer every pulse'),
                                                  (1, 278, 'partly refractory')])
def test_pacing_that_the_cell_cannot_follow_is_warned_of(cable, beats, period, words):
    _, warnings = figures_of(cable, f'initial.paced_beats={beats}',
                             f'initial.paced_period={period}')
    assert words in warnings and 'initial.paced_period' in warnings


def test_pacing_that_the_cell_follows_is_not(cable):
    figures, warnings = figures_of(cable, 'initial.paced_beats=10', 'initial.paced_period=500')
    assert not warnings and figures['activation']['share_of_nodes'] == 1


def test_the_paced_state_does_not_depend_on_the_ranks(cable):
    settings = ('cell.tau_in=x > 9 ? 0.9 : 4.5', 'cell.tau_out=x > 9 ? 18 : 90',
                'initial.paced_beats=2', 'initial.paced_period=600', 'time.step=0.05',
                'time.end=400')
    one, two = (figures_of(cable, *settings, ranks=ranks)[0]['probe_repolarisation_ms']['near']
                for ranks in (0, 2))
    assert one == pytest.approx(two, abs=1e-5)


@pytest.mark.parametrize('start', ['-50', '-50 + 0.1 * x'])
def test_tissue_that_fires_at_once_has_no_velocity(cable, start):
    figures, warnings = figures_of(cable, f'initial.vm={start}', 'stimulus.end.start=20')
    assert figures['velocity']['along_m_per_s'] is None and 'not by conduction' in warnings


def test_the_recovery_of_a_later_beat_is_not_taken_for_that_of_the_first(cable):
    lone, _ = figures_of(cable, 'time.end=400')
    again = lone['probe_repolarisation_ms']['near'] - 6
    figures, warnings = figures_of(cable, 'time.end=400', f'stimulus.end.period={again}',
                                   'stimulus.end.strength=20 mA/cm3')
    assert figures['probe_repolarisation_ms']['near'] is None and 'excited again' in warnings


def test_rounding_has_no_order_of_convergence(tmp_path):
    (tmp_path / 'study.ini').write_text(EXACT_STUDY)
    _, warnings = figures_of(tmp_path / 'study.ini')
    (series,) = convergence(tmp_path / 'out').values()
    assert (series['error_vm'] < 1e-11).all() and np.isnan(series['order_vm']).all()
    assert 'rounding' in warnings
