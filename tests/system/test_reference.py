"""ecgsim against the two independent programs in tests/reference: a solver, and an ECG reader."""
import shutil
import sys

import meshio
import numpy as np
import pytest

from harness import EXAMPLES, PROJECT, difference, ecgsim, overrides, run

REFERENCE = PROJECT / 'tests' / 'reference'
sys.path.insert(0, str(REFERENCE))
import criteria  # noqa: E402
import solver  # noqa: E402


def write_mesh(source, path, *geometry):
    ecgsim('mesh', source, '--output', path, *overrides(f'geometry.{one}' for one in geometry))


def differences(case, result, *settings):
    """From the reference solver: with exact solves, and with multigrid at its default tolerance."""
    solver.run(case, case.parent / 'reference', *settings)
    found = [difference(run(case, case.parent / linear, *settings, f'solver.linear={linear}')
                        / result, case.parent / 'reference' / result)
             for linear in ('direct', 'amg')]
    print(*settings, f'direct {found[0]:.1e}, amg {found[1]:.1e}')
    return found


@pytest.fixture(scope='module')
def thorax(tmp_path_factory):
    """The reference solver does not interpolate, so each electrode moves to a node of the skin."""
    home = tmp_path_factory.mktemp('thorax')
    write_mesh('thorax', home / 'mesh', 'heart_mesh_size=5', 'torso_mesh_size=40')
    mesh = meshio.read(shutil.copy(home / 'mesh' / 'mesh.msh', home / 'thorax.msh'), 'gmsh')
    on_skin = mesh.get_cell_data('gmsh:physical', 'triangle') == mesh.field_data['skin'][0]
    skin = mesh.points[np.unique(mesh.get_cells_type('triangle')[on_skin])]
    header, *rows = (home / 'mesh' / 'electrodes.csv').read_text().split()
    moved = [header]
    for name, *point in (row.split(',') for row in rows):
        node = skin[np.linalg.norm(skin - np.array(point, float), axis=1).argmin()]
        moved.append(','.join([name, *map(str, node)]))
    (home / 'electrodes.csv').write_text('\n'.join(moved))
    shutil.copy(REFERENCE / 'thorax.ini', home)
    return home / 'thorax.ini'


@pytest.mark.parametrize('model, splitting, coupling', [
    ('bidomain', 'gauss_seidel', 'robin'), ('bidomain', 'jacobi', 'robin'),
    ('bidomain', 'coupled', 'robin'), ('bidomain', 'gauss_seidel', 'full'),
    ('bidomain', 'coupled', 'full'), ('bidomain', 'gauss_seidel', 'uncoupled'),
    ('monodomain', 'gauss_seidel', 'full')])
def test_the_thorax_has_the_ecg_of_the_reference_solver(thorax, model, splitting, coupling):
    direct, amg = differences(thorax, 'ecg.csv', f'heart.model={model}',
                              f'scheme.splitting={splitting}', f'scheme.coupling={coupling}')
    assert direct < 1e-5 and amg < 0.005


def test_lead_fields_give_the_ecg_of_the_reference_solvers_full_coupling(thorax, tmp_path):
    solver.run(thorax, tmp_path, 'heart.model=monodomain', 'scheme.coupling=full')
    ours = run(thorax, tmp_path / 'ours', 'heart.model=monodomain', 'scheme.coupling=lead_field')
    assert difference(ours / 'ecg.csv', tmp_path / 'ecg.csv') < 0.005


@pytest.mark.parametrize('name, source, geometry', [
    ('line', EXAMPLES / 'convergence_1d' / 'line.geo', []),
    ('square', 'box', ['dimension=2', 'length=1', 'width=1', 'mesh_size=0.03125'])])
def test_probes_follow_the_reference_solver(tmp_path, name, source, geometry):
    write_mesh(source, tmp_path / f'{name}.msh', *geometry)
    shutil.copy(REFERENCE / f'{name}.ini', tmp_path)
    direct, amg = differences(tmp_path / f'{name}.ini', 'probes.csv')
    assert direct < 1e-5 and amg < 0.005


@pytest.fixture(scope='module')
def mesh_cache(tmp_path_factory):
    return tmp_path_factory.mktemp('examples') / 'thorax.nc'


@pytest.mark.parametrize('name, count', [('normal', 11), ('lbbb', 8), ('rbbb', 7)])
def test_an_example_meets_the_criteria_of_its_own_diagnosis_only(tmp_path, mesh_cache, name, count):
    folder = run(EXAMPLES / f'{name}.ini', tmp_path, f'mesh.cache_file={mesh_cache}')
    beat = criteria.Beat(folder / 'ecg.csv')
    results = criteria.DIAGNOSES[name](beat)
    assert len(results) == count and [text for text, met in results.items() if not met] == []
    assert not any(all(read(beat).values())
                   for other, read in criteria.DIAGNOSES.items() if other != name)
