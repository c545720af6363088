"""Every time scheme against exact solutions, against its order, and against itself in parallel."""
import itertools

import numpy as np
import pytest

from harness import EXAMPLES, PROJECT, columns, convergence, run, summary

STRANG = ['scheme.method=operator_splitting', 'scheme.split_fraction=0.5', 'scheme.theta=0.5']
CRANK_NICOLSON = ['scheme.method=implicit', 'scheme.theta=0.5']
SECOND_ORDER = {'bdf2': ['scheme.method=bdf2'], 'strang': STRANG, 'crank_nicolson': CRANK_NICOLSON}
FIRST_ORDER = {
    'semi_implicit': ['scheme.method=semi_implicit'],
    'godunov': ['scheme.method=operator_splitting'],
    'diffusion_first': ['scheme.method=operator_splitting', 'scheme.split_fraction=0'],
    'backward_euler': ['scheme.method=implicit'],
    'linearly_implicit': ['scheme.method=linearly_implicit'],
    'quasi_implicit': ['scheme.method=quasi_implicit']}
SCHEMES = {**FIRST_ORDER, **SECOND_ORDER}
MODELS = {'gauss_seidel': ['scheme.splitting=gauss_seidel'],
          'coupled': ['scheme.splitting=coupled'],
          'monodomain': ['heart.model=monodomain', 'constants.mono=1']}
SURROUNDINGS = {'full': [], 'robin2': ['scheme.coupling=robin2'],
                'isolated': ['geometry.torso=0', 'torso.block=', 'exact.ut=', 'scheme.coupling=']}
MANUFACTURED = EXAMPLES / 'manufactured.ini'
FITZHUGH_NAGUMO = EXAMPLES / 'fitzhugh_nagumo.ini'


def study(case, folder, *settings, series=None, **options):
    """For each series, its columns. `series` adds some, as lists of settings by name."""
    added = [line for name, own in (series or {}).items() for line in (f'[study.{name}]', *own)]
    (folder / 'case.ini').write_text('\n'.join([f'include = "{case}"', *added]))
    return convergence(run(folder / 'case.ini', folder / 'out', *settings, **options))


def order_of(name):
    return 2 if name.startswith(tuple(SECOND_ORDER)) else 1


def assert_orders(results, order, *errors):
    found = {(name, error): table[f'order_{error}'][-1]
             for name, table in results.items() for error in errors}
    assert found == pytest.approx({key: order(key[0]) for key in found}, abs=0.2)


@pytest.mark.parametrize('toy', [1, 2])
def test_the_toy_problems_are_of_second_order_in_space(tmp_path, toy):
    results = study(EXAMPLES / 'toy' / f'space_{toy}.ini', tmp_path, 'study.levels=3')
    assert len(results) == 6
    assert_orders(results, lambda name: 2, 'vm', 'ue')


@pytest.mark.parametrize('toy, dimension', [(1, 1), (1, 3), (2, 1), (2, 2)])
def test_each_scheme_has_its_order_on_the_toy_problems(tmp_path, toy, dimension):
    results = study(EXAMPLES / 'toy' / f'time_{toy}.ini', tmp_path, f'constants.n={dimension}',
                    'geometry.mesh_size=2.5')
    assert_orders(results, order_of, 'vm', 'ue')


def test_each_scheme_has_its_order_and_one_limit_with_fitzhugh_nagumo(tmp_path):
    results = study(FITZHUGH_NAGUMO, tmp_path, 'geometry.mesh_size=10/6')
    assert {order_of(name) for name in results} == {1, 2}
    assert_orders(results, order_of, 'vm', 'ue')


def combinations(schemes):
    return {'_'.join(names): schemes[names[0]] + MODELS[names[1]] + SURROUNDINGS[names[2]]
            for names in itertools.product(schemes, MODELS, SURROUNDINGS)}


@pytest.mark.parametrize('dimension, ranks', [(1, 3), (2, 2), (3, 2)])
def test_every_combination_converges_and_is_the_same_in_parallel(tmp_path, dimension, ranks):
    series = combinations(SCHEMES)
    # Beyond 1D a share of them, in which each scheme still has each model and each surrounding.
    series = {name: own for k, (name, own) in enumerate(series.items())
              if dimension == 1 or (k + k // 3 + k // 9 + dimension) % 3 == 0}
    settings = f'constants.n={dimension}', 'study.levels=2', 'time.end=1/16'
    alone = study(MANUFACTURED, tmp_path, *settings, series=series)
    shared = study(MANUFACTURED, tmp_path, *settings, 'study.levels=1', series=series, ranks=ranks)
    for name, error in itertools.product(series, ['error_vm', 'error_ue']):
        coarse, fine = alone[name][error]
        assert fine < 0.6 * coarse, (name, error)
        assert shared[name][error][0] == pytest.approx(coarse, rel=1e-6), (name, error)


def test_second_order_survives_flux_data_a_torso_and_lumping(tmp_path):
    series = combinations(SECOND_ORDER)
    series.update({f'{name}_lumped': own + ['scheme.mass=lumped']
                   for name, own in SECOND_ORDER.items()})
    results = study(MANUFACTURED, tmp_path, 'constants.n=1', 'study.levels=5', series=series)
    assert_orders(results, order_of, 'vm', 'ue')
    assert results['bdf2_lumped']['error_vm'][0] != results['bdf2_gauss_seidel_full']['error_vm'][0]


def test_second_order_survives_pulses_whose_edges_fall_between_steps(tmp_path):
    pulse = ['where=1', 'start=0.1 + x/70', 'duration=0.17', 'strength=2', 'period=0.31', 'count=2']
    results = study(FITZHUGH_NAGUMO, tmp_path, 'geometry.dimension=1', 'fibres.direction=1,0,0',
                    *[f'stimulus.pulse.{setting}' for setting in pulse])
    # The constant varies with where in a step an edge falls, so the order is fitted to all levels.
    for name in filter(lambda name: order_of(name) == 2, results):
        fit = np.polyfit(np.log(results[name]['step']), np.log(results[name]['error_vm']), 1)
        assert fit[0] == pytest.approx(2, abs=0.2), name


def test_second_order_survives_the_switch_of_mitchell_and_schaeffer(tmp_path):
    sheet = PROJECT / 'benchmarks' / 'sheet_in_torso.ini'

    def errors(coupling, levels):
        reference = STRANG + [f'time.step=1/2^{levels + 5}', 'scheme.coupling=full']
        return study(sheet, tmp_path, 'geometry.length=10', 'geometry.width=5', 'geometry.torso=5',
                     'probes=', 'time.end=15', 'time.step=1 / 2^(level + 3)',
                     f'study.levels={levels}', f'scheme.coupling={coupling}',
                     series={**SECOND_ORDER, 'reference': reference})

    assert_orders(errors('full', 2), order_of, 'vm')
    # robin2's constant varies with where in a step the gate switches, so its order is fitted.
    for name, table in errors('robin2', 5).items():
        for error in ('error_vm', 'error_ut'):
            fit = np.polyfit(np.log(table['step']), np.log(table[error]), 1)
            assert fit[0] == pytest.approx(2, abs=0.2), (name, error)


def test_without_diffusion_sub_steps_are_as_good_as_steps(tmp_path):
    settings = ['study.levels=0', 'heart.model=monodomain', 'initial.vm=0.3', 'probes.p=5, 5',
                'scheme.method=operator_splitting', 'scheme.reaction=euler']
    ends = [columns(run(FITZHUGH_NAGUMO, tmp_path, *settings, f'time.step={step}',
                        f'scheme.reaction_substeps={count}') / 'probes.csv')['p.vm'][-1]
            for step, count in ((1 / 64, 1), (1 / 8, 8), (1 / 8, 1))]
    assert ends[1] == pytest.approx(ends[0], abs=1e-6)
    assert abs(ends[2] - ends[0]) > 0.01


@pytest.mark.parametrize('ranks, solver', [(0, 'direct'), (2, 'amg')])
def test_newton_converges_quadratically(tmp_path, ranks, solver):
    run(FITZHUGH_NAGUMO, tmp_path, 'study.levels=0', 'scheme.method=implicit', 'time.step=0.4',
        'time.end=0.4', f'solver.linear={solver}', ranks=ranks)
    newton = summary(tmp_path)['newton']
    residuals = np.array([newton[f'residual_{k}'] for k in range(int(newton['most_iterations']))])
    falls = np.diff(np.log(residuals))
    assert len(falls) >= 3
    assert falls[-1] / falls[-2] == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize('ranks', [0, 2])
def test_a_step_that_newton_cannot_finish_is_reported(tmp_path, ranks):
    run(FITZHUGH_NAGUMO, tmp_path, 'study.levels=0', 'scheme.method=implicit', 'time.step=0.25',
        'solver.max_newton_iterations=2', ranks=ranks, status=1)
    assert summary(tmp_path)['status'] == 'failed'
    assert "Newton's method did not converge" in summary(tmp_path)['error']
