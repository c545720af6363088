"""A setting changes the results unless a warning says that it cannot, and then it does not."""
import csv
import re

import numpy as np
import pytest

import square
from harness import columns, ecgsim, run

# For each key, a value that differs from the one in the square case.
CHANGES = {
    'heart.surface_to_volume': '250 1/cm', 'heart.capacitance': '1.2 uF/cm2',
    'heart.sigma_i': '2 mS/cm', 'heart.sigma_e': '2 mS/cm', 'torso.tissue.sigma': '1 mS/cm',
    'stimulus.edge.start': '0.3', 'stimulus.edge.duration': '0.5',
    'stimulus.edge.strength': '9 mA/cm3', 'initial.vm': '-70 - x', 'source.membrane': 'x',
    'activation.v_min': '-70', 'activation.v_max': '30', 'activation.upstroke': '1',
    'activation.downstroke': '100', 'activation.apd': '20',
    'space.variant': 'nonsymmetric', 'space.penalty': '3',
    'scheme.method': 'bdf2', 'scheme.splitting': 'jacobi', 'scheme.coupling': 'uncoupled',
    'scheme.robin_gamma': '0.5', 'scheme.flux': 'facewise', 'scheme.theta': '0.6',
    'scheme.split_fraction': '0', 'scheme.reaction': 'euler', 'scheme.reaction_substeps': '3',
    'scheme.mass': 'lumped', 'solver.tolerance': '0.01', 'solver.max_iterations': '1',
    'solver.max_newton_iterations': '1',
}
# The other keys of those sections choose the model under test, or change only the rounding.
NOT_TRIED = {'space.method', 'space.degree', 'space.basis', 'scheme.allow_unstable',
             'solver.linear', 'activation.file'}
AMG = ['solver.linear=amg']
MODELS = {
    'bidomain_robin': ['scheme.coupling=robin', 'solver.linear=direct'],
    'monodomain_full': ['heart.model=monodomain', 'scheme.coupling=full',
                        'scheme.method=operator_splitting', *AMG],
    'newton': ['scheme.method=implicit', 'scheme.coupling=full', 'solver.linear=direct'],
    'discontinuous': ['space.method=discontinuous', 'scheme.method=linearly_implicit', *AMG],
    'eikonal': ['heart.model=eikonal', 'scheme.coupling=lead_field', 'solver.linear=direct'],
}


def test_every_numerical_key_is_tried():
    page = ecgsim('keys', '--markdown').stdout
    for section in ('activation', 'space', 'scheme', 'solver'):
        table = page.split(f'### `[{section}]`')[1].split('###')[0]
        keys = re.findall(r'^\| `(\w+)`', table, re.MULTILINE)
        assert keys and {f'{section}.{key}' for key in keys} <= set(CHANGES) | NOT_TRIED


def leads_of(folder):
    """None if the run failed or was refused, which is an effect too."""
    finished = (folder / 'member.csv').exists()
    return np.array(list(columns(folder / 'ecg.csv').values())) if finished else None


@pytest.mark.parametrize('model', MODELS)
def test_a_setting_is_warned_of_exactly_when_it_changes_nothing(model, tmp_path):
    case, table = square.write_case(tmp_path), tmp_path / 'table.csv'
    with open(table, 'w', newline='') as stream:
        rows = csv.DictWriter(stream, ['name', *CHANGES])
        rows.writeheader()
        rows.writerows([{'name': 'base'}] + [{'name': k, k: v} for k, v in CHANGES.items()])
    words = [word for setting in MODELS[model] + ['time.end=2'] for word in ('--set', setting)]
    # Some of the changes make a run fail, or are refused, except with the first model.
    status = int(model != 'bidomain_robin')
    ecgsim('sweep', case, table, '--output', tmp_path / 'out', *words, status=status)
    runs = tmp_path / 'out' / 'runs'
    base = leads_of(runs / 'base')
    assert base is not None and len(list(runs.glob('*/member.csv'))) > len(CHANGES) - 5
    for line, name in enumerate(CHANGES, start=3):
        leads = leads_of(runs / name)
        if leads is None:
            continue
        warnings = (runs / name / 'member.csv').read_text()
        section = name.rsplit('.', 1)[0]
        warned = any(f'table.csv:{line}: {what} has no effect' in warnings
                     for what in (name, f'[{section}]'))
        assert warned == np.array_equal(leads, base), name


CABLE = """\
[mesh]
model = box
[geometry]
dimension = 1
length = 20
mesh_size = 0.5
[heart]
regions = heart
model = monodomain
surface_to_volume = 240 1/cm
capacitance = 1 uF/cm2
sigma_i = 1.8 mS/cm
sigma_e = 3.0 mS/cm
[time]
step = 0.1 ms
end = 3 ms
[probes]
end = 20
"""


def vm_at_end(folder):
    return next(trace for name, trace in columns(folder / 'probes.csv').items() if 'vm' in name)


def test_a_shock_reaches_the_membrane_only_in_a_bidomain_as_the_warning_says(tmp_path):
    case = tmp_path / 'case.ini'
    case.write_text(CABLE + '[cell]\nmodel = mitchell_schaeffer\n'
                    '[boundary.plus]\nsurface = left\npotential = 0\n'
                    '[boundary.minus]\nsurface = right\npotential = t > 1 ? -3000 : 0\n')
    done = ecgsim(case, '--output', tmp_path / 'mono')
    assert 'case.ini:26: boundary.minus.potential changes only the potential u' in done.stderr
    assert np.ptp(vm_at_end(tmp_path / 'mono')) < 1e-6
    done = ecgsim(case, '--output', tmp_path / 'bi', '--set', 'heart.model=bidomain')
    assert 'changes only' not in done.stderr and vm_at_end(tmp_path / 'bi').max() > 0


def test_overlapping_stimuli_add_as_the_reference_says(tmp_path):
    case = tmp_path / 'case.ini'
    case.write_text(CABLE + '[cell]\nmodel = passive\nresistance = 1e12\n' + ''.join(
        f'[stimulus.s{n}]\nwhere = 1\nduration = 1 ms\nstrength = {2.4 * n} mA/cm3\n'
        for n in (1, 2)))
    assert vm_at_end(run(case, tmp_path / 'out'))[-1] == pytest.approx(10 + 20, rel=1e-6)
    assert 'their currents add up' in ecgsim('keys', 'stimulus', '--markdown').stdout
