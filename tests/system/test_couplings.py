"""The couplings and solvers against exact potentials, and against each other."""
import os
import resource

import numpy as np
import pytest

from harness import PROJECT, columns, difference, ecgsim, overrides, run, summary

SHELL = PROJECT / 'benchmarks' / 'shell.ini'
SHORT = ['geometry.mesh_size=2', 'time.end=40']

SPHERES = """\
[mesh]
model = shell
[geometry]
wall = 30
[heart]
regions = heart
surface_to_volume = 1000 1/cm
capacitance = 1 uF/cm2
sigma_i = 1.7 mS/cm
sigma_e = 3.0 mS/cm
[cell]
model = passive
resistance = 1e9
[initial]
vm = 50 * z / 30 mV
[torso.bath]
regions = torso
sigma = 2 mS/cm
[time]
step = 0.1
end = 0
[probes]
heart_top = 0, 0, 30
heart_bottom = 0, 0, -30
skin_top = 0, 0, 100
skin_bottom = 0, 0, -100
"""


def sphere_error(folder):
    a, r, inside, outside, torso = 3, 10, 1.7, 3.0, 2
    on_heart = 2 * a / r**3 + 1 / a**2
    c = inside * 50 / a / (torso * (2 / r**3 - 2 / a**3) - (inside + outside) * on_heart / a)
    u = columns(folder / 'probes.csv')
    return max(abs((u[f'{name}_top.u'][0] - u[f'{name}_bottom.u'][0]) / (2 * c * shape) - 1)
               for name, shape in [('heart', on_heart), ('skin', 3 / r**2)])


def apart(first, second):
    return difference(first / 'probes.csv', second / 'probes.csv')


def leads(folder):
    u = columns(folder / 'probes.csv')
    return np.array([u['east.u'] - u['west.u'], u['north.u'] - u['south.u']])


def test_concentric_spheres_converge_on_the_exact_potentials(tmp_path):
    (tmp_path / 'spheres.ini').write_text(SPHERES)
    coarse, fine = (sphere_error(run(tmp_path / 'spheres.ini', tmp_path / 'out',
                                     f'geometry.mesh_size={size}')) for size in (7, 3.5))
    assert fine < 0.02 and fine < coarse / 2


@pytest.mark.parametrize('scheme', [
    ['coupling=robin2'], ['coupling=robin', 'splitting=jacobi'], ['coupling=uncoupled'],
    ['coupling=robin', 'flux=facewise'], ['coupling=full', 'splitting=coupled']], ids=' '.join)
def test_solvers_and_ranks_give_one_result(tmp_path, scheme):
    settings = [*SHORT, 'time.end=10', 'solver.tolerance=1e-8', *(f'scheme.{s}' for s in scheme)]
    exact = run(SHELL, tmp_path / 'exact', *settings, 'solver.linear=direct')
    assert np.ptp(columns(exact / 'probes.csv')['north.u']) > 0.5
    for linear, ranks in [('amg', 2), ('direct', 3)]:
        other = run(SHELL, tmp_path / 'other', *settings, f'solver.linear={linear}', ranks=ranks)
        assert summary(other)['linear_solver'] == linear
        assert apart(other, exact) < 1e-5


@pytest.mark.parametrize('linear', ['amg', 'direct'])
def test_eight_ranks_on_tcp_outnumber_the_nodes(tmp_path, linear):
    case = tmp_path / 'rod.ini'
    case.write_text(SPHERES.split('[probes]')[0].replace('shell', 'box').replace('* z', '* x')
                    .replace('wall = 30', 'dimension = 1\nlength = 2\ntorso = 2')
                    + '[probes]\nheart = 0.5\ntorso = 4\n')
    settings = ['time.end=1', f'solver.linear={linear}']
    tcp = dict(os.environ, OMPI_MCA_btl='self,tcp', OMPI_MCA_btl_tcp_if_include='lo')
    assert apart(run(case, tmp_path / 'many', *settings, ranks=8, env=tcp),
                 run(case, tmp_path / 'one', *settings)) < 1e-6


def test_the_default_tolerance_keeps_the_result(tmp_path):
    exact = run(SHELL, tmp_path / 'exact', *SHORT, 'time.end=150', 'solver.linear=direct')
    assert apart(run(SHELL, tmp_path / 'amg', *SHORT, 'time.end=150', 'solver.linear=amg'),
                 exact) < 0.005


@pytest.mark.parametrize('ratio, wall, size', [(0.01, 8, 2), (1, 8, 2), (100, 8, 2), (0.1, 1.5, 1)])
def test_robin2_follows_full_coupling_whatever_the_body(tmp_path, ratio, wall, size):
    settings = ['time.end=300', f'constants.ratio={ratio}', f'geometry.wall={wall}',
                f'geometry.mesh_size={size}']
    full = run(SHELL, tmp_path / 'full', *settings, 'scheme.coupling=full')
    ours, theirs = leads(run(SHELL, tmp_path / 'robin2', *settings)), leads(full)
    assert np.linalg.norm(ours - theirs) < 0.02 * np.linalg.norm(theirs)


def test_robin2_is_of_second_order_and_robin_of_first(tmp_path):
    errors = {'robin': [], 'robin2': []}
    for step in (0.1, 0.05):
        settings = [*SHORT, 'heart.model=monodomain', f'time.step={step}', 'time.end=20',
                    'stimulus.pace.strength=0',
                    'source.membrane=1e-3 * t^3 * exp(-t / 2) * (y > 10)']
        full = run(SHELL, tmp_path / 'full', *settings, 'scheme.coupling=full')
        for name, found in errors.items():
            found.append(apart(run(SHELL, tmp_path / name, *settings, f'scheme.coupling={name}'),
                               full))
    assert np.log2(errors['robin'][0] / errors['robin'][1]) == pytest.approx(1, abs=0.2)
    assert np.log2(errors['robin2'][0] / errors['robin2'][1]) == pytest.approx(2, abs=0.2)


def test_robin2_relaxes_where_a_thin_grounded_bath_would_upset_it(tmp_path):
    case = tmp_path / 'bath.ini'
    case.write_text(SHELL.read_text().split('[probes]')[0] + '[probes]\nwall = 16, 0\n'
                    '[boundary.bath]\nsurface = skin\npotential = 0\n')
    settings = ['time.end=30', 'geometry.offset=0', 'geometry.torso_radius=20.3',
                'geometry.skin_size=1', 'constants.ratio=0.02']
    folder = run(case, tmp_path / 'robin2', *settings)
    assert summary(folder)['interface']['largest_gain'] > 2
    assert apart(folder, run(case, tmp_path / 'full', *settings, 'scheme.coupling=full')) < 0.02


@pytest.mark.parametrize('scheme', ['splitting=gauss_seidel', 'splitting=jacobi',
                                    'splitting=coupled', 'method=bdf2'])
def test_robin2_is_stable_where_vm_follows_ue_closely(tmp_path, scheme):
    folder = run(SHELL, tmp_path, 'time.end=200', 'constants.ratio=4', f'scheme.{scheme}',
                 'heart.sigma_e_along=1 mS/cm', 'heart.sigma_e_across=0.2 mS/cm')
    assert summary(folder)['interface']['mismatch'] < 0.05


def test_dirichlet_neumann_fails_where_robin_holds(tmp_path):
    settings = [*SHORT, 'constants.ratio=2']
    robin = run(SHELL, tmp_path / 'robin', *settings, 'scheme.coupling=robin')
    assert abs(columns(robin / 'probes.csv')['north.u']).max() < 100
    unstable = [SHELL, '--output', tmp_path / 'out',
                *overrides([*settings, 'scheme.coupling=dirichlet_neumann'])]
    assert 'allow_unstable' in ecgsim(*unstable, status=2).stderr
    failed = ecgsim(*unstable, '--set', 'scheme.allow_unstable=true', status=1)
    assert 'at t = ' in failed.stderr and 'unstable' in failed.stderr


def test_dirichlet_neumann_is_right_where_the_torso_barely_conducts(tmp_path):
    settings = [*SHORT, 'constants.ratio=0.01']
    lagged = run(SHELL, tmp_path / 'lagged', *settings, 'scheme.coupling=dirichlet_neumann',
                 'scheme.allow_unstable=true')
    assert apart(lagged, run(SHELL, tmp_path / 'full', *settings, 'scheme.coupling=full')) < 0.01


def test_a_lagging_coupling_is_warned_of(tmp_path):
    lagging = summary(run(SHELL, tmp_path / 'a', *SHORT, 'scheme.coupling=robin',
                          'scheme.robin_gamma=0.01'))
    following = summary(run(SHELL, tmp_path / 'b', *SHORT))
    assert lagging['interface']['dipole_mismatch'] > 3 * following['interface']['dipole_mismatch']
    assert ['two sides' in ' '.join(s['warnings']) for s in (lagging, following)] == [True, False]


@pytest.mark.parametrize('settings, model, scheme', [
    ([], 'bidomain, with mitchell_schaeffer cells',
     'method semi_implicit, splitting gauss_seidel, coupling robin2'),
    (['scheme.method=implicit', 'torso.tissue=', 'torso.blood=', 'probes='],
     'bidomain, with mitchell_schaeffer cells, isolated', 'method implicit, splitting coupled'),
    (['heart.model=eikonal'], 'eikonal', 'coupling full')])
def test_the_header_names_what_is_solved_and_how(settings, model, scheme):
    lines = ecgsim('check', SHELL, *overrides([*SHORT, *settings])).stdout.splitlines()
    assert {f'model   {model}', f'scheme  {scheme}',
            'solver  direct (chosen by auto), on 1 rank'} <= set(lines)


def test_auto_factorises_only_what_fits_and_predicts_its_memory(tmp_path):
    case = tmp_path / 'spheres.ini'
    case.write_text(SPHERES)
    for linear in ('amg', 'direct'):
        memory = summary(run(case, tmp_path / 'out', 'time.end=0.5', f'solver.linear={linear}'))
        assert 1 / 1.5 < memory['memory']['predicted_bytes'] / memory['memory']['total_bytes'] < 1.5
    long_run = ['check', case, *overrides(['time.end=1000', 'mesh.refine=1'])]
    assert 'solver  direct' in ecgsim(*long_run).stdout
    tight = ecgsim(*long_run, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA,
                                                                    (900 << 20, 900 << 20)))
    assert 'solver  amg' in tight.stdout


def test_noise_at_rest_is_no_mismatch(tmp_path):
    case = PROJECT / 'tests' / 'fixtures' / 'version_1' / 'case.ini'
    beating = summary(run(case, tmp_path / 'beat'))
    resting = summary(run(case, tmp_path / 'rest', 'stimulus.corner.strength=1e-8 mA/cm3'))
    assert beating['interface']['mismatch'] > 0 and resting['interface']['mismatch'] == 0
