"""VTK's Exodus reader, which ParaView uses, finds in our files what should be there."""
import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOExodus import vtkExodusIIReader

import boxes
from harness import PROJECT, columns, ecgsim, overrides, refused, run

FIELDS = ['output.field_interval=0.5']


def read(path, frame=0):
    """The number of frames, and each block, side set and node set by its name."""
    reader = vtkExodusIIReader()
    reader.SetFileName(str(path))
    reader.UpdateInformation()
    for kind in (reader.NODAL, reader.ELEM_BLOCK):
        reader.SetAllArrayStatus(kind, 1)
    for i in range(reader.GetNumberOfSideSetArrays()):
        reader.SetSideSetArrayStatus(reader.GetSideSetArrayName(i), 1)
    for i in range(reader.GetNumberOfNodeSetArrays()):
        reader.SetNodeSetArrayStatus(reader.GetNodeSetArrayName(i), 1)
    reader.SetTimeStep(frame)
    reader.Update()
    grids, walk = {}, reader.GetOutput().NewIterator()
    while not walk.IsDoneWithTraversal():
        name = walk.GetCurrentMetaData().Get(vtkCompositeDataSet.NAME())
        grids[name] = walk.GetCurrentDataObject()
        walk.GoToNextItem()
    return reader.GetNumberOfTimeSteps(), grids


def points(grid):
    return vtk_to_numpy(grid.GetPoints().GetData())


def field(data, name):
    return vtk_to_numpy(data.GetArray(name))


def measure(grid, dimension):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return field(sizes.GetOutput().GetCellData(), ['Length', 'Area', 'Volume'][dimension - 1]).sum()


@pytest.mark.parametrize('dimension, ranks', [(1, 2), (2, 3), (3, 0), (3, 3)])
def test_regions_surfaces_fibres_and_fields(tmp_path, dimension, ranks):
    out = run(boxes.write(tmp_path, dimension), tmp_path / 'out', *FIELDS, ranks=ranks)
    frames, grids = read(out / 'fields.exo')
    heart, section = grids['heart'], 10 ** (dimension - 1)
    assert frames == 3
    assert not points(heart)[:, dimension:].any()
    assert measure(heart, dimension) == pytest.approx(20 * section)
    assert measure(grids['torso'], dimension) == pytest.approx(10 * section)
    np.testing.assert_allclose(field(heart.GetPointData(), 'vm'), points(heart) @ [2, 1, -1],
                               atol=1e-4)
    if dimension == 1:
        assert points(grids['left']).tolist() == [[0, 0, 0]]
        assert points(grids['right']).tolist() == [[30, 0, 0]]
    else:
        assert np.all(points(grids['right'])[:, 0] == 30)
        assert measure(grids['right'], dimension - 1) == pytest.approx(section)
        assert measure(grids['sides'], dimension - 1) == pytest.approx([60, 1200][dimension - 2])

    grids = read(out / 'fields.exo', frame=2)[1]
    assert np.all(field(grids['heart'].GetCellData(), 'fibre_') == [1, 0, 0])
    assert not field(grids['torso'].GetCellData(), 'fibre_').any()
    end = np.linalg.norm(points(grids['torso']) - [30, 0, 0], axis=1).argmin()
    assert field(grids['torso'].GetPointData(), 'u')[end] == pytest.approx(
        columns(out / 'probes.csv')['end.u'][-1], rel=1e-6)


@pytest.mark.parametrize('ranks', [0, 3])
def test_curves_and_points_of_a_solid_are_node_sets(tmp_path, ranks):
    case = boxes.write(tmp_path)
    (tmp_path / 'm.geo').write_text(
        (PROJECT / 'geometry' / 'box.geo').read_text()
        + 'Physical Curve("edge", 21) = {101}; Physical Point("tip", 22) = {13};\n')
    out = run(case, tmp_path / 'out', *FIELDS, f'mesh.file={tmp_path / "m.geo"}', 'time.end=0',
              'geometry.length=20', 'geometry.torso=10', 'geometry.mesh_size=2.5', ranks=ranks)
    grids = read(out / 'fields.exo')[1]
    np.testing.assert_allclose(sorted(points(grids['edge']).tolist()),
                               [[2.5 * i, 0, 0] for i in range(9)], atol=1e-6)
    assert points(grids['tip']).tolist() == [[20, 10, 10]]


def test_a_mesh_larger_than_a_window_arrives_whole(tmp_path):
    case = boxes.write(tmp_path, 2)
    out = run(case, tmp_path / 'out', *FIELDS, 'mesh.refine=5', 'time.end=0', ranks=2)
    heart = read(out / 'fields.exo')[1]['heart']
    assert heart.GetNumberOfPoints() == 257 * 129
    assert measure(heart, 2) == pytest.approx(200)
    np.testing.assert_allclose(field(heart.GetPointData(), 'vm'), points(heart) @ [2, 1, 0],
                               atol=1e-4)


def test_resuming_drops_later_frames_and_leaves_a_foreign_file_alone(tmp_path):
    case, settings = boxes.write(tmp_path, 2), FIELDS + ['output.checkpoint_interval=1']
    longer = run(case, tmp_path / 'longer', *settings, 'time.end=4', ranks=2)
    out = run(case, tmp_path / 'out', *settings)
    resume = [case, '--output', out, '--resume', *overrides(settings + ['time.end=2'])]
    (out / 'fields.exo').write_text('notes')
    assert 'move it away' in refused(*resume)
    assert (out / 'fields.exo').read_text() == 'notes'
    (out / 'fields.exo').write_bytes((longer / 'fields.exo').read_bytes())
    ecgsim(*resume)
    frames, grids = read(out / 'fields.exo', frame=4)
    assert frames == 5
    np.testing.assert_allclose(
        field(grids['heart'].GetPointData(), 'vm'),
        field(read(longer / 'fields.exo', frame=4)[1]['heart'].GetPointData(), 'vm'), atol=1e-3)
