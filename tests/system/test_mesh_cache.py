"""The mesh of a model, kept from one run to the next."""
import shutil

import pytest

from harness import PROJECT, difference, ecgsim, overrides, refused, run, summary

SHELL = ['geometry.mesh_size=3', 'time.end=10']
CACHED = overrides([*SHELL, 'mesh.cache_file=mesh.nc'])


@pytest.fixture
def case(tmp_path):
    return tmp_path / shutil.copy(PROJECT / 'benchmarks' / 'shell.ini', tmp_path)


def reads_back(case, *settings, ranks=0):
    done = ecgsim(case, '--output', case.parent / 'out', '--overwrite', *CACHED,
                  *overrides(settings), ranks=ranks, cwd=case.parent)
    return 'read from' in done.stdout


def test_a_kept_mesh_gives_the_same_result_at_any_refinement(case, tmp_path):
    settings = ['mesh.refine=1', 'solver.linear=direct', 'boundary.bath.surface=skin',
                'boundary.bath.potential=x']
    assert not reads_back(case, ranks=2) and reads_back(case, *settings, ranks=3)
    fresh = run(case, tmp_path / 'fresh', *SHELL, *settings)
    assert difference(tmp_path / 'out' / 'probes.csv', fresh / 'probes.csv') < 1e-8


def test_a_stale_or_damaged_mesh_is_made_again(case, tmp_path):
    reads_back(case)
    assert not reads_back(case, 'geometry.wall=6') and reads_back(case, 'geometry.wall=6')
    whole = (tmp_path / 'mesh.nc').read_bytes()
    (tmp_path / 'mesh.nc').write_bytes(whole[:len(whole) // 2])
    assert not reads_back(case, 'geometry.wall=6') and (tmp_path / 'mesh.nc').read_bytes() == whole


def test_no_other_file_is_replaced(case, tmp_path):
    before = case.read_bytes()
    assert 'holds no mesh' in refused(case, '--set', 'mesh.cache_file=shell.ini', cwd=tmp_path,
                                      ranks=2)
    assert case.read_bytes() == before


def test_a_stopped_run_goes_on_with_a_cache(case, tmp_path):
    out = run(case, tmp_path / 'out', *SHELL, 'output.checkpoint_interval=5', 'time.end=5')
    ecgsim(case, '--output', out, '--resume', *CACHED, cwd=tmp_path)
    assert summary(out)['resumed_from_ms'] == 5


def test_the_eikonal_example_reads_its_thorax_and_lead_fields_back(tmp_path):
    case = tmp_path / 'eikonal.ini'
    ecgsim('new', 'eikonal', case)
    first, second = (run(case, tmp_path / name, 'geometry.heart_mesh_size=5')
                     for name in ('first', 'second'))
    assert (tmp_path / 'thorax_mesh.nc').exists()
    assert 'lead_fields' not in summary(second)['solvers']
    assert (first / 'ecg.csv').read_text() == (second / 'ecg.csv').read_text()
