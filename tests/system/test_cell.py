"""`ecgsim cell`, and ten Tusscher's cell against published traces."""
import xml.etree.ElementTree as xml

import numpy as np
import pytest

from harness import SHARED, columns, ecgsim, needs_shared, overrides, refused

CASE = """
[mesh]
model = box
[heart]
regions = heart
surface_to_volume = 500
capacitance = 1 uF/cm2
sigma_i = 1 mS/cm
sigma_e = 1 mS/cm
[cell]
model = mitchell_schaeffer
tau_close = 100 + 5 * x
[cell.far]
where = y > 5
tau_close = 50
[time]
step = 0.25
end = 1
"""


def pace(folder, *arguments):
    ecgsim('cell', *arguments, '--output', folder, '--overwrite')
    return np.genfromtxt(folder / 'beats.csv', delimiter=',', names=True, ndmin=1)


def apd90(folder, *arguments):
    return pace(folder, *arguments, '--beats', 1)['apd90_ms'][0]


@needs_shared
@pytest.mark.parametrize('name, column, pulse', [
    ('ten_tusscher_model_2006_epi.dat', 1, (50, 2, 40)),
    ('TenTusscherValidData.dat', 12, (5, 1, 38))])
def test_ten_tusscher_follows_the_published_traces(tmp_path, name, column, pulse):
    published = np.loadtxt(SHARED / 'data' / 'cells' / name, skiprows=1)
    start, duration, strength = pulse
    pace(tmp_path, 'ten_tusscher_2006', '--beats', 1, '--period', published[-1, 0], '--step', 0.001,
         '--start', start, '--duration', duration, '--strength', f'{strength} uA/cm2')
    ours = columns(tmp_path / 'cell.csv')
    error = np.interp(published[:, 0], ours['time_ms'], ours['vm']) - published[:, column]
    assert abs(error).max() < 1


@pytest.mark.parametrize('model', ['mitchell_schaeffer', 'mitchell_schaeffer_2003',
                                   'fitzhugh_nagumo', 'cubic', 'ten_tusscher_2006'])
def test_every_model_fires_and_its_duration_is_that_of_its_trace(tmp_path, model):
    beats = pace(tmp_path, model, '--beats', 2, '--record', 1)
    trace = columns(tmp_path / 'cell.csv')
    rest, peak = beats['rest_mV'][1], beats['peak_mV'][1]
    above = trace['time_ms'][trace['vm'] > rest + 0.1 * (peak - rest)]
    assert beats['apd90_ms'][1] == pytest.approx(above[-1] - beats['upstroke_ms'][1], rel=0.01)
    labels = {text.text for text in xml.parse(tmp_path / 'cell.svg').iter() if text.text}
    assert set(list(trace)[2:]) < labels


def test_a_passive_cell_charges_as_a_capacitor_does(tmp_path):
    pace(tmp_path, 'passive', '--set', 'resistance=2 kOhm*cm2', '--beats', 1, '--start', 0,
         '--duration', 10, '--strength', '3uA/cm2', '--step', 0.001)
    trace = columns(tmp_path / 'cell.csv')
    time = trace['time_ms']
    exact = 6 * (1 - np.exp(-np.minimum(time, 10) / 2)) * np.exp(-np.maximum(time - 10, 0) / 2)
    np.testing.assert_allclose(trace['vm'], exact, atol=1e-3)


def test_restitution_follows_the_map_of_mitchell_and_schaeffer(tmp_path):
    # With a sharp upstroke, APD = tau_close ln(w / w_min), and w recovers from w_min.
    pace(tmp_path, 'mitchell_schaeffer', '--set', 'tau_in=0.25', '--set', 'tau_out=5', '--beats', 1,
         '--duration', 0.02, '--step', 0.002, '--restitution')
    curve = columns(tmp_path / 'restitution.csv')
    gate = 1 - 0.8 * np.exp(-curve['diastolic_interval_ms'] / 100)
    np.testing.assert_allclose(curve['apd90_ms'], 140 * np.log(gate / 0.2), atol=10)
    assert np.ptp(curve['apd90_ms']) > 150
    xml.parse(tmp_path / 'restitution.svg')


@pytest.mark.parametrize('settings', [[], ['heart.capacitance=2 uF/cm2'],
                                      ['v_min=-90', 'v_max=40', 'v_gate=-73.1']])
def test_the_form_of_2003_gives_the_published_beat(tmp_path, settings):
    # The pulse takes the scaled potential to 0.2 at once.
    capacitance = 2 if 'heart.capacitance=2 uF/cm2' in settings else 1
    span = 130 if 'v_max=40' in settings else 100
    (beat,) = pace(tmp_path, 'mitchell_schaeffer_2003', *overrides(settings), '--beats', 1,
                   '--duration', 0.002, '--step', 0.002,
                   '--strength', f'{100 * span * capacitance} uA/cm2')
    assert (beat['peak_mV'] - beat['rest_mV']) / span == pytest.approx(0.945, abs=0.001)
    assert beat['ionic_upstroke_mV_per_ms'] / span == pytest.approx(0.38, abs=0.005)
    assert beat['apd90_ms'] == pytest.approx(287, rel=0.01)


def test_the_two_forms_differ_by_capacitance_times_span(tmp_path):
    times = overrides(['tau_in=0.45', 'tau_out=9', 'tau_open=100', 'tau_close=140'])
    for severity in (0, 1):
        assert apd90(tmp_path, 'mitchell_schaeffer_2003', *times, '--ischaemia', severity) == (
            pytest.approx(apd90(tmp_path, 'mitchell_schaeffer', '--ischaemia', severity), rel=1e-8))


@pytest.mark.parametrize('model, settings, words', [
    ('mitchell_schaeffer', ['tau_in=0.3ms', 'tau_out=6ms'], 'mitchell_schaeffer_2003'),
    ('mitchell_schaeffer', ['v_gate=0.13'], 'share of the span'),
    ('mitchell_schaeffer', ['tau_in=4', 'tau_close=120'], None),
    ('mitchell_schaeffer', ['tau_in=0.3', 'tau_out=6', 'v_min=0', 'v_max=1', 'v_gate=0.13',
                            'heart.capacitance=1'], None),
    ('mitchell_schaeffer_2003', ['tau_in=4.5', 'tau_out=90'], 'Fernandez and Zemzemi'),
    ('mitchell_schaeffer_2003', ['tau_in=0.3ms', 'tau_out=6ms'], None),
    ('fitzhugh_nagumo', ['epsilon=0.08', 'beta=0.7', 'gamma=0.8'], "FitzHugh's"),
    ('fitzhugh_nagumo', ['epsilon=0.08', 'beta=0.7', 'gamma=0.8', 'scale=0.1'], None)])
def test_published_values_that_mean_something_else_are_warned_of(tmp_path, model, settings, words):
    done = ecgsim('cell', model, *overrides(settings), '--beats', 1, '--period', 600, cwd=tmp_path)
    assert words in done.stderr if words else not done.stderr


def test_a_part_of_a_case_with_published_values_is_warned_of(tmp_path):
    (tmp_path / 'case.ini').write_text(CASE.replace('tau_close = 50', 'tau_in = 0.3\ntau_out = 6'))
    done = ecgsim('cell', 'case.ini', '--beats', 1, cwd=tmp_path)
    assert 'case.ini:13: tau_in and tau_out look like' in done.stderr


def test_a_case_gives_the_cell_of_a_place(tmp_path):
    case = tmp_path / 'case.ini'
    case.write_text(CASE)
    out = tmp_path / 'out'
    for tau_close, place in ((120, ('--at', 'x=4, y=1')), (50, ('--at', 'y=6')),
                             (50, ('--part', 'far'))):
        assert apd90(out, case, *place) == apd90(out, 'mitchell_schaeffer', '--set',
                                                 f'tau_close={tau_close}')
    assert 'varies in space' in ecgsim('cell', case, cwd=tmp_path).stderr
    assert '--overwrite' in refused('cell', case, cwd=tmp_path)
    assert "did you mean 'far'" in refused('cell', case, '--part', 'fat', cwd=tmp_path)


def test_block_lengthens_the_beat_and_ischaemia_shortens_it(tmp_path):
    normal = apd90(tmp_path, 'ten_tusscher_2006', '--set', 'type=endo')
    assert apd90(tmp_path, 'ten_tusscher_2006', '--set', 'type=endo', '--set',
                 'cell.g_kr_scale=0.5') > normal + 15
    assert apd90(tmp_path, 'ten_tusscher_2006', '--set', 'type=endo',
                 '--ischaemia', 1) < normal - 60


def test_a_weak_pulse_is_reported(tmp_path):
    weak = ('cell', 'mitchell_schaeffer', '--strength', '1 uA/cm2', '--overwrite')
    assert 'did not fire' in ecgsim(*weak, cwd=tmp_path).stderr
    assert 'no restitution' in ecgsim(*weak, '--restitution', cwd=tmp_path, status=1).stderr


@pytest.mark.parametrize('period, cell', [
    (250, ['ten_tusscher_2006']), (300, ['ten_tusscher_2006']), (250, ['mitchell_schaeffer']),
    (400, ['ten_tusscher_2006', '--set', 'type=mid', '--set', 'g_kr_scale=0.25'])])
def test_blocked_pulses_have_no_duration(tmp_path, period, cell):
    arguments = ('cell', *cell, '--period', period, '--beats', 6, '--output', tmp_path,
                 '--overwrite')
    done = ecgsim(*arguments)
    assert '2:1 capture' in done.stderr and f'every {2 * period} ms' in done.stderr
    assert 'APD' not in done.stdout
    beats = np.genfromtxt(tmp_path / 'beats.csv', delimiter=',', names=True)
    for name in ('upstroke_ms', 'apd50_ms', 'apd90_ms'):
        assert np.isnan(beats[name][1::2]).all()
    assert np.isfinite(beats['upstroke_ms'][::2]).all() and not (beats['rest_mV'] > -60).any()
    assert 'no restitution' in ecgsim(*arguments, '--restitution', status=1).stderr


def test_a_cell_that_a_pulse_only_lifts_has_not_fired(tmp_path):
    beats = pace(tmp_path, 'mitchell_schaeffer', '--set', 'tau_in=40', '--strength', '60uA/cm2')
    assert (beats['peak_mV'] > -30).all() and np.isnan(beats['apd90_ms']).all()


def test_a_pulse_that_overshoots_the_upstroke_still_fires(tmp_path):
    usual = apd90(tmp_path, 'mitchell_schaeffer')
    assert apd90(tmp_path, 'mitchell_schaeffer', '--duration', 0.01, '--step', 0.005,
                 '--strength', '11000uA/cm2') == pytest.approx(usual, rel=0.02)


def test_a_cell_that_fires_by_itself_has_no_paced_duration(tmp_path):
    done = ecgsim('cell', 'fitzhugh_nagumo', '--set', 'beta=0.1', '--period', 200, cwd=tmp_path)
    assert 'more than once' in done.stderr and 'APD' not in done.stdout


def test_a_beat_may_recover_in_the_next_period(tmp_path):
    early, late = (pace(tmp_path, 'mitchell_schaeffer', '--beats', 2, '--start', start)
                   for start in (10, 900))
    assert late['apd90_ms'][0] == pytest.approx(early['apd90_ms'][0], abs=0.01)


@pytest.mark.parametrize('start, duration', [(0, 1), (0.3, 1), (1.1, 0.5), (0.45, 0.1), (2, 0.8)])
def test_every_pulse_delivers_its_charge(tmp_path, start, duration):
    beats = pace(tmp_path, 'passive', '--set', 'resistance=1e20', '--beats', 3, '--period', 4.1,
                 '--step', 0.4, '--start', start, '--duration', duration, '--strength', '30uA/cm2')
    np.testing.assert_allclose(beats['peak_mV'] - beats['rest_mV'], 30 * duration, rtol=1e-8)


@pytest.mark.parametrize('arguments, words', [
    (['ten_tuscher_2006'], "did you mean 'ten_tusscher_2006'"),
    (['missing.ini'], 'missing.ini'),
    (['passive'], 'resistance'),
    (['cubic', '--set', 'gama=1'], "did you mean 'gamma'"),
    (['cubic', '--ischaemia', '0.5'], 'no ischaemic form'),
    (['cubic', '--beats', '2.5'], 'whole number'),
    (['cubic', '--at', 'q=1'], 'names no place'),
    (['mitchell_schaeffer', '--step', '2'], 'below 1.06 ms'),
    (['mitchell_schaeffer', '--period', '0.5'], 'not within the period'),
    (['mitchell_schaeffer', '--step', '1e-12'], 'steps, and the limit'),
    (['mitchell_schaeffer', '--beats', '9000', '--record', '9000'], 'rows, and the limit'),
    (['ten_tusscher_2006', '--set', 'type=0.5'], 'epi, mid, endo')])
def test_bad_input_is_refused(tmp_path, arguments, words):
    assert words in refused('cell', *arguments, cwd=tmp_path)
    assert not list(tmp_path.iterdir())
