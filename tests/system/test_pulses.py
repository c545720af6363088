"""Every pulse delivers its charge, under every time scheme, wherever its edges fall in a step.

The membrane is passive and does not leak, so V_m counts the charge.
"""
import numpy as np
import pytest

from harness import columns, run, summary

ROD = """\
[mesh]
model = box
[geometry]
dimension = 1
length = 4
torso = 2
mesh_size = 0.5
[heart]
regions = heart
surface_to_volume = 250 1/cm
capacitance = 1 uF/cm2
sigma_i = 2 mS/cm
sigma_e = 3 mS/cm
[cell]
model = passive
resistance = 1e15
[initial]
vm = 0
[time]
step = 0.4 ms
end = 12 ms
[output]
ecg_interval = 0.4 ms
[probes]
""" + ''.join(f'node{k} = {k / 2}\n' for k in range(9))
STEP, CAPACITY, LENGTH = 0.4, 0.25, 0.4  # in ms, mF/cm3 and cm
SCHEMES = ['method=semi_implicit', 'method=semi_implicit theta=0.5', 'method=bdf2',
           'method=operator_splitting', 'method=operator_splitting split_fraction=0.5 theta=0.5',
           'method=implicit', 'method=implicit theta=0.5', 'method=linearly_implicit',
           'method=quasi_implicit']
# Pulses of every usual spelling, and their integrals over time: from t = 0, off the steps, shorter
# than a step, with both edges left out on steps, in a train, and decaying.
PULSES = {'(t < 0.5)': 0.5, '(t > 1.1 && t <= 1.7 ? 2 : 0)': 1.2,
          '50 * (abs(t - 2.23) < 0.004)': 0.4, '(t > 2.8) * (t < 3.6)': 0.8,
          '(t > 4 and t < 6.6 and mod(t - 4.1, 0.9) < 0.3)': 0.9,
          '(t >= 7.1 && t < 8.1) * exp(7.1 - t)': 1 - np.exp(-1)}
WAVEFORM, DOSE = '(' + ' + '.join(PULSES) + ')', sum(PULSES.values())


def potentials(folder, scheme, *settings, **options):
    """V_m at each time and node."""
    (folder / 'rod.ini').write_text(ROD)
    probes = columns(run(folder / 'rod.ini', folder / 'out', *settings,
                         *(f'scheme.{word}' for word in scheme.split()), **options) / 'probes.csv')
    return np.array([probes[f'node{k}.vm'] for k in range(9)]).T


def charge(vm):
    """On the whole rod at each time, in uC/cm2."""
    return CAPACITY * LENGTH * (vm[:, 1:] + vm[:, :-1]).mean(axis=1) / 2


def stimulus(name, **keys):
    return [f'stimulus.{name}.{key}={value}'
            for key, value in dict(where=1, strength='1 mA/cm3', **keys).items()]


@pytest.mark.parametrize('scheme', SCHEMES)
def test_stimuli_deliver_their_charge(tmp_path, scheme):
    vm = potentials(tmp_path, scheme, 'time.end=20', *stimulus('short', start=0.45, duration=0.1),
                    *stimulus('train', start=2.1, duration=1, period=1.5, count=2),
                    *stimulus('whole', start=6.1, duration=0.8),
                    *stimulus('spreading', start='8 + x / 3', duration=0.5))
    assert charge(vm)[-1] == pytest.approx(LENGTH * (0.1 + 2 + 0.8 + 0.5), rel=1e-8)


@pytest.mark.parametrize('scheme', ['method=semi_implicit', 'method=linearly_implicit'])
def test_the_conduction_system_delivers_its_charge(tmp_path, scheme):
    """The layer covers the whole slab, whose parts it reaches at different times."""
    vm = potentials(tmp_path, scheme, 'geometry.dimension=3', 'geometry.torso=0', 'time.end=60',
                    'geometry.mesh_size=2', 'geometry.width=6', 'heart.model=monodomain',
                    'heart.surface_to_volume=1e12', 'anatomy.lv_endo=left', 'anatomy.epi=right',
                    'conduction.thickness=100 mm', 'conduction.duration=1 ms',
                    'conduction.strength=1e9 mA/cm3',
                    *(f'probes.node{k}={k / 2}, {k / 2}, 1' for k in range(9)))
    np.testing.assert_allclose(vm[-1], 1, rtol=1e-6)


@pytest.mark.parametrize('scheme', SCHEMES)
def test_formulas_for_the_membrane_deliver_their_charge(tmp_path, scheme):
    vm = potentials(tmp_path, scheme, 'time.end=20', 'heart.model=monodomain',
                    f'source.membrane={WAVEFORM} mA/cm3', 'boundary.end.surface=left',
                    f'boundary.end.flux_i={WAVEFORM} mA/cm2',
                    f'boundary.end.flux_e=-{WAVEFORM} mA/cm2')
    assert charge(vm)[-1] == pytest.approx(DOSE * (LENGTH + 1), rel=1e-7)


@pytest.mark.parametrize('scheme', [
    'splitting=gauss_seidel', 'splitting=jacobi', 'splitting=coupled', 'theta=0.5', 'method=bdf2',
    'method=operator_splitting', 'method=implicit theta=0.5'])
@pytest.mark.parametrize('kind', ['flux_e', 'potential'])
def test_a_shock_through_the_torso_delivers_its_charge(tmp_path, scheme, kind):
    """The membrane is so large that V_m barely diffuses, and the charge stays where it crosses."""
    def polarisation(waveform, *settings):
        return potentials(tmp_path, scheme + ' coupling=full', 'heart.surface_to_volume=1e12',
                          'torso.bath.regions=torso', 'torso.bath.sigma=2 mS/cm',
                          'boundary.ground.surface=left', 'boundary.ground.potential=0',
                          'boundary.shock.surface=right', f'boundary.shock.{kind}={waveform}',
                          *settings)[-1, 0]
    steady = polarisation(1, f'time.end={STEP}') / STEP
    assert polarisation(WAVEFORM, 'time.end=20') == pytest.approx(DOSE * steady, rel=1e-5)


@pytest.mark.parametrize('pulses', [
    stimulus('train', start=0.5, duration=0.8, period=2.1, count=2),
    ['source.membrane=(t > 0.5 && t < 4 && mod(t - 0.5, 2.1) < 0.8) mA/cm3']],
    ids=['stimulus', 'formula'])
def test_a_pulse_of_whole_steps_acts_in_whole_steps(tmp_path, pulses):
    rises = np.diff(potentials(tmp_path, '', *pulses)[:12, 0]) * CAPACITY / STEP
    np.testing.assert_allclose(rises, [0, 1, 1, 0, 0, 0, 1, 1, 0, 0, 0], atol=1e-8)


@pytest.mark.parametrize('pulse', [
    stimulus('one', start=0.5, duration=1), ['source.membrane=(t > 0.5 && t < 1.5) mA/cm3']],
    ids=['stimulus', 'formula'])
def test_any_other_pulse_is_weighted_by_its_overlap_even_if_the_run_ends_in_it(tmp_path, pulse):
    for steps, ranks in [(5, 2), (2, 0)]:
        vm = potentials(tmp_path, '', *pulse, f'time.end={steps * STEP}', ranks=ranks)
        np.testing.assert_allclose(np.diff(vm[:, 0]) * CAPACITY / STEP,
                                   [0, 0.75, 1, 0.75, 0][:steps], atol=1e-8)


def test_a_formula_whose_pulses_cannot_be_found_is_warned_of(tmp_path):
    potentials(tmp_path, '', 'source.membrane=t > x && t < x + 1')
    assert 'depend on the place' in ' '.join(summary(tmp_path / 'out')['warnings'])
