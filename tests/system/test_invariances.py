"""The results do not depend on what must not matter.

That is the choice of a single ground point, the position, numbering and unit of the mesh, a start
that is whole steps later, and a common factor on the conductivities, A_m and the applied currents.
Every coupling and scheme gets all of these changes at once. The default scheme also gets them one
by one, which shows which of them is to blame.
"""
import itertools

import numpy as np
import pytest

from harness import ecgsim, overrides, summary
from jittered import Body, results

# The solvers are direct unless a test says otherwise, and the files have ten digits.
EXACT = 1e-8
CHANGES = {'moved': True, 'renumbered': True, 'unit': 'cm', 'delay': 0.75, 'factor': 37}
PLACES = ['skin', 'torso', 'interface', 'heart']
COUPLINGS = ['coupling=robin2', 'coupling=robin', 'coupling=full', 'coupling=uncoupled',
             'coupling=dirichlet_neumann allow_unstable=true']
METHODS = ['method=semi_implicit', 'method=bdf2', 'method=implicit theta=0.5',
           'method=operator_splitting split_fraction=0.5 theta=0.5', 'method=linearly_implicit',
           'method=quasi_implicit', 'splitting=jacobi']
DISCONTINUOUS = 'space.method=discontinuous'
SCHEMES = [
    *((2, f'{coupling} {method}') for coupling in COUPLINGS for method in METHODS),
    *((2, f'heart.model={model} coupling={coupling}') for model in ('monodomain', 'eikonal')
      for coupling in ('robin2', 'full', 'uncoupled', 'lead_field')),
    (2, 'coupling=robin flux=facewise mass=lumped'),
    (2, f'{DISCONTINUOUS} space.degree=2'),
    (2, f'{DISCONTINUOUS} space.degree=2 space.basis=nodal coupling=robin splitting=coupled'),
    (2, f'{DISCONTINUOUS} space.variant=nonsymmetric heart.model=monodomain '
        'solver.tolerance=1e-11'),
    (3, 'coupling=robin2'), (3, 'heart.model=eikonal coupling=lead_field'), (3, DISCONTINUOUS)]


def settings(scheme):
    return [word if '.' in word.split('=')[0] else f'scheme.{word}' for word in scheme.split()]


def observables(result):
    """What no constant in the potentials changes: the leads, V_m, and differences of u."""
    return [np.array([result['I'], result['II']]),
            np.array([result['near.vm'], result['far.vm']]),
            np.array([result['near.u'], result['far.u']]) - result['outside.u']]


def distances(result, reference):
    """The relative difference of each observable. The ends of the two runs are aligned."""
    assert np.ptp(reference['near.vm']) > 10 and np.ptp(reference['I']) > 0.1
    return np.array([np.linalg.norm(ours[:, -theirs.shape[1]:] - theirs) / np.linalg.norm(theirs)
                     for ours, theirs in zip(observables(result), observables(reference))])


@pytest.fixture(scope='module')
def plain(tmp_path_factory):
    return Body().run(tmp_path_factory.mktemp('plain'))


@pytest.mark.parametrize('change', CHANGES)
def test_each_change_leaves_the_default_scheme_alone(tmp_path, plain, change):
    assert max(distances(Body(**{change: CHANGES[change]}).run(tmp_path), plain)) < EXACT


@pytest.mark.parametrize('dimension, scheme, place', [
    (*scheme, place) for scheme, place in zip(SCHEMES, itertools.cycle(PLACES))])
def test_all_changes_together_leave_every_scheme_alone(tmp_path, dimension, scheme, place):
    def run(body, *more):
        shock = [] if 'lead_field' in scheme else [*body.shock('left', 0.02),
                                                   *body.shock('right', -0.02)]
        # An eikonal upstroke begins before its time, and both runs must start from rest.
        late = [f'stimulus.edge.start={20 + body.delay}', f'time.end={28 + body.delay}']
        return body.run(tmp_path, *settings(scheme), *shock, *more, *late * ('eikonal' in scheme))
    changed = Body(dimension, **CHANGES)
    ground = changed.ground(place, '30 + 20 * sin(t)')
    assert max(distances(run(changed, *ground), run(Body(dimension)))) < EXACT


@pytest.mark.parametrize('scheme, place, ranks', [
    ('', 'skin', 0), ('', 'torso', 0), ('', 'interface', 2), ('', 'heart', 3),
    ('coupling=full splitting=coupled', 'torso', 2), ('coupling=uncoupled', 'interface', 0)])
def test_a_ground_point_has_its_potential_and_moves_nothing_else(tmp_path, scheme, place, ranks):
    body = Body()
    result = body.run(tmp_path, *settings(scheme), *body.ground(place, '5 * t'),
                      f'probes.ground={body.node(place)}', ranks=ranks)
    assert max(distances(result, body.run(tmp_path, *settings(scheme)))) < EXACT
    np.testing.assert_allclose(result['ground.u'], 5 * result['time_ms'], atol=1e-7)


@pytest.mark.parametrize('scheme', ['coupling=robin2', 'coupling=full splitting=coupled',
                                    f'{DISCONTINUOUS} coupling=robin'])
def test_multigrid_keeps_the_invariances_to_its_tolerance(tmp_path, scheme):
    tolerance, changed = 1e-7, Body(**CHANGES)
    chosen = [*settings(scheme), 'solver.linear=amg', f'solver.tolerance={tolerance}']
    ground = changed.ground('interface', '1e3 * cos(t)')
    # The tolerance bounds residuals. Errors are larger by up to the condition number, which is
    # about the square of the number of elements across the body.
    assert max(distances(changed.run(tmp_path, *chosen, *ground),
                         Body().run(tmp_path, *chosen))) < tolerance * changed.side**2


@pytest.mark.parametrize('place', ['skin', 'heart'])
def test_injected_current_leaves_by_the_ground_point(tmp_path, place):
    """In a steady state the couplings have no lag, so all that are consistent agree."""
    body = Body()
    steady = [*body.ground(place), 'boundary.in.surface=right', 'boundary.in.flux_e=0.02 mA/cm2',
              'source.extracellular=0.1 mA/cm3', 'heart.model=eikonal', 'time.end=2',
              'stimulus.edge.start=1000']
    full = body.run(tmp_path, *steady, 'scheme.coupling=full')
    assert full['I'][-1] > 1
    for coupling in ('robin', 'robin2'):
        result = body.run(tmp_path, *steady, f'scheme.coupling={coupling}')
        for name in ('I', 'II', 'near.u', 'outside.u'):
            np.testing.assert_allclose(result[name], full[name], rtol=EXACT)


def test_a_small_grounded_patch_costs_the_coupling_no_accuracy(tmp_path):
    def error(*ground):
        body, longer = Body(), ['torso.bath.sigma=2 mS/cm', 'time.end=20', *ground]
        return distances(body.run(tmp_path, *longer),
                         body.run(tmp_path, *longer, 'scheme.coupling=full'))
    floating = error()
    for surface in ('patch', 'heart_patch'):
        assert all(error(f'boundary.ground.surface={surface}', 'boundary.ground.potential=0')
                   < 1.5 * floating)


def test_an_uncoupled_heart_sends_no_current_to_a_small_patch(tmp_path):
    """So the patch's potential only sets the constant, although the heart's own floats."""
    low, high = (Body().run(tmp_path, 'scheme.coupling=uncoupled', 'boundary.ground.surface=patch',
                            f'boundary.ground.potential={potential}') for potential in (0, 100))
    assert max(distances(high, low)) < EXACT
    np.testing.assert_allclose(high['near.u'] - low['near.u'], 100, rtol=EXACT)


def test_the_relaxation_of_robin2_does_not_depend_on_the_numbering(tmp_path):
    """The power method that finds it starts from noise, which goes with the nodes' numbers."""
    def relaxation(body):
        body.run(tmp_path, 'torso.bath.sigma=0.04 mS/cm', 'scheme.robin_gamma=0.9', 'time.end=1',
                 'boundary.ground.surface=left, right', 'boundary.ground.potential=0',
                 'solver.tolerance=1e-10')
        return summary(tmp_path / 'out')['interface']['relaxation']
    first = relaxation(Body(3))
    assert first < 0.65
    assert relaxation(Body(3, moved=True, renumbered=True)) == pytest.approx(first, rel=1e-9)


@pytest.mark.parametrize('ground', ['point', 'patch'])
def test_a_grounded_run_resumes_as_if_it_had_not_stopped(tmp_path, ground):
    body = Body()
    chosen = ['output.checkpoint_interval=2', *body.shock('right', 0.02), *(
        body.ground('skin', '100 + t') if ground == 'point'
        else ['boundary.ground.surface=patch', 'boundary.ground.potential=0'])]
    whole = body.run(tmp_path, *chosen)
    body.run(tmp_path, *chosen, 'time.end=3')
    ecgsim(tmp_path / 'case.ini', '--output', tmp_path / 'out', '--resume', *overrides(chosen))
    for name, values in results(tmp_path / 'out').items():
        np.testing.assert_allclose(values, whole[name], rtol=EXACT, atol=EXACT)
