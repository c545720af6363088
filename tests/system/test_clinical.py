"""The clinical examples, read as a cardiologist would. To be quick they run on a coarse heart."""
import numpy as np
import pytest

from harness import (EXAMPLES, SHARED, columns, difference, ecgsim, needs_shared, overrides,
                     refused, run, summary)

COARSE_THORAX = ('[mesh]\nfile = thorax.msh\nunit = mm\n[leads]\n'
                 '[anatomy]\nlv_endo = lv_endo\nrv_endo = rv_endo\nepi = epi\nbase = base\n')
# The same heart from activation times, with the action potential of eikonal.ini.
EIKONAL = ('heart.model=eikonal', 'scheme.coupling=lead_field', 'time.step=1',
           'activation.downstroke=20', 'activation.apd=280 - 23 * depth - 14 * (1 - height)')


@pytest.fixture(scope='module')
def example(tmp_path_factory):
    """Runs an example on a mesh that is made once, and returns the output folder."""
    home = tmp_path_factory.mktemp('clinical')
    ecgsim('mesh', EXAMPLES / 'normal.ini', '--output', home / 'thorax.msh',
           *overrides(['geometry.heart_mesh_size=4', 'geometry.torso_mesh_size=32']))

    def run_example(name, *settings, **options):
        (home / 'case.ini').write_text(f'include = "{EXAMPLES / name}.ini"\n{COARSE_THORAX}')
        return run(home / 'case.ini', home / name, *settings, **options)
    return run_example


def reading(folder):
    ecg = summary(folder)['ecg']
    return ecg, ecg['leads']


@pytest.mark.parametrize('name, side', [('lbbb', 'left'), ('rbbb', 'right')])
def test_a_blocked_beat_is_the_normal_one_but_for_the_block(name, side):
    lines = (EXAMPLES / f'{name}.ini').read_text().splitlines()
    assert lines[1:] == ['include = normal.ini', '', '[conduction]', f'block = {side}']


def test_the_bidomain_beat_is_normal(example):
    folder = example('normal', 'time.end=430')
    ecg, leads = reading(folder)
    assert summary(folder)['settings']['scheme']['coupling']['value'] == 'robin2'
    assert summary(folder)['activation']['share_of_nodes'] == 1
    assert 60 <= ecg['qrs_ms'] <= 110 and 300 <= ecg['qt_ms'] <= 440
    assert -30 <= ecg['axis_degrees'] <= 90
    for name in ('I', 'II', 'V5', 'V6'):
        assert leads[name]['r_mV'] > 0.5 > -leads[name]['s_mV'] and leads[name]['t_mV'] > 0.1
    assert -leads['V1']['s_mV'] > leads['V1']['r_mV'] > 0.05
    assert all(abs(lead['st_mV']) < 0.1 for lead in leads.values())


def test_a_blocked_bundle_delays_its_own_ventricle(example):
    late = {}
    for name in ('lbbb', 'rbbb'):
        folder = example(name, *EIKONAL)
        assert 120 <= reading(folder)[0]['qrs_ms'] <= 170
        late[name] = {lead: trace[100:130].mean()
                      for lead, trace in columns(folder / 'ecg.csv').items()}
    assert late['lbbb']['V1'] < -0.3 and late['lbbb']['I'] > 0.3 and late['lbbb']['V6'] > 0.3
    assert late['rbbb']['V1'] > 0.3 and late['rbbb']['I'] < -0.1 and late['rbbb']['V6'] < -0.1


def test_ischaemia_raises_the_st_segment_in_the_leads_that_face_it(example):
    _, leads = reading(example('ischaemia', *EIKONAL))
    assert all(leads[name]['st_mV'] > 0.2 for name in ('V2', 'V3', 'V4'))
    assert leads['III']['st_mV'] < -0.05


def test_an_inferior_scar_gives_q_waves_in_the_inferior_leads(example):
    _, leads = reading(example('infarct', *EIKONAL))
    assert all(leads[name]['q_mV'] < -0.2 for name in ('II', 'III', 'aVF'))


def test_an_ectopic_beat_is_followed_by_a_compensatory_pause(example):
    ecg = columns(example('strip') / 'ecg.csv')
    deep = ecg['V2'] < -0.7
    beats = ecg['time_ms'][1:][deep[1:] & ~deep[:-1]]
    intervals = np.diff(beats) / (60000 / 70)
    assert len(beats) == 12 and intervals[4] < 0.8
    np.testing.assert_allclose(np.delete(intervals, [4, 5]), 1, atol=0.002)
    assert intervals[4] + intervals[5] == pytest.approx(2, abs=0.002)


@pytest.mark.parametrize('setting, words', [
    ('heart_x=25', 'with the sternum'), ('heart_x=-75', 'with the spine'),
    ('heart_y=55', 'with the left lung'), ('lv_wall=2', 'lv_wall is 2')])
def test_a_thorax_that_cannot_be_is_refused_by_name(setting, words):
    message = refused('check', EXAMPLES / 'normal.ini',
                      *overrides(['geometry.torso_mesh_size=30', f'geometry.{setting}']))
    assert words in message and f'geometry.{setting}' in message


@needs_shared
def test_a_published_activation_map_gives_the_subjects_ecg(tmp_path):
    ecg = run(SHARED / 'cases/human_map.ini', tmp_path, 'scheme.coupling=lead_field') / 'ecg.csv'
    assert difference(ecg, SHARED / 'cases/expected/human_map.csv') < 0.01
    ours, theirs = columns(ecg), columns(SHARED / 'data/human/reference_12lead_mV.csv')
    times, their_times = ours.pop('time_ms'), theirs.pop(next(iter(theirs)))
    pairs = [(trace, np.interp(times, their_times, theirs[name])) for name, trace in ours.items()]
    assert np.corrcoef(np.concatenate(pairs, axis=1))[0, 1] >= 0.93
