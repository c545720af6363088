"""Files that earlier releases wrote still serve."""
import shutil

import pytest

from harness import PROJECT, difference, ecgsim, run, summary


@pytest.fixture(params=['version_1'])
def case(request, tmp_path):
    return shutil.copytree(PROJECT / 'tests' / 'fixtures' / request.param,
                           tmp_path / 'old') / 'case.ini'


def test_an_old_checkpoint_goes_on(case, tmp_path):
    ecgsim(case, '--output', case.parent, '--resume')
    assert summary(case.parent)['resumed_from_ms'] == 2
    whole = run(case, tmp_path / 'whole')
    for name in ('ecg.csv', 'probes.csv'):
        assert difference(case.parent / name, whole / name) < 1e-7


def test_an_old_checkpoint_of_a_mesh_with_accented_names_goes_on(case):
    mesh = case.parent / 'strip.msh'
    mesh.write_bytes(mesh.read_text().replace('"torso"', '"K\u00f6rper"').encode('cp1252'))
    (case.parent / 'checkpoint_windows_1252.nc').replace(case.parent / 'checkpoint.nc')
    ecgsim(case, '--output', case.parent, '--resume', '--set', 'torso.body.regions=2')
    assert summary(case.parent)['resumed_from_ms'] == 2


def test_old_lead_fields_are_used(case, tmp_path):
    settings = ['heart.model=monodomain', 'scheme.coupling=lead_field']
    kept = run(case, tmp_path / 'kept', *settings, 'leads.lead_field_file=lead_fields.nc')
    assert 'lead_fields' not in summary(kept)['solvers']
    fresh = run(case, tmp_path / 'fresh', *settings)
    assert difference(kept / 'ecg.csv', fresh / 'ecg.csv') < 1e-7


def test_an_old_mesh_is_read(case):
    assert 'read from' in ecgsim('check', case.parent / 'model.ini').stdout
