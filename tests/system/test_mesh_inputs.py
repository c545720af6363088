"""Meshes with ghosts or duplicates, in every encoding, and scripts that ask for too much."""
import resource

import meshio
import numpy as np
import pytest
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersParallel import vtkExtractUnstructuredGridPiece
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter

from harness import ecgsim, refused
from test_formats import CELLS, FIBRES, POINTS, TAGS, with_meshio, write_rows


def contents(path, fibres=None):
    """The number of nodes, and each element's corners in 64ths, region and fibre, sorted."""
    out = path.parent / 'out'
    ecgsim('mesh', path, '--output', out, '--overwrite',
           *([f'--set=fibres.file={fibres}'] if fibres else []))
    mesh = meshio.read(out / 'mesh.msh')
    elements = np.concatenate([block.data for block in mesh.cells])
    tags = np.concatenate(mesh.cell_data['gmsh:physical'])
    rows = np.loadtxt(out / 'mesh.lon', skiprows=1).tolist() if fibres else len(tags) * [None]
    return len(mesh.points), sorted(
        (sorted(np.rint(64 * mesh.points[nodes]).tolist()), tag, row)
        for nodes, tag, row in zip(elements, tags, rows))


@pytest.fixture(scope='module', name='whole')
def whole_mesh(tmp_path_factory):
    path = with_meshio(tmp_path_factory.mktemp('whole') / 'm.vtu')
    mesh = contents(path, path)
    assert (mesh[0], len(mesh[1])) == (len(POINTS), 6 * len(CELLS))
    return mesh


def splitter(folder):
    """A VTK filter that gives the block in pieces, with ghost cells and points on request."""
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(with_meshio(folder / 'source.vtu')))
    reader.Update()
    pieces = vtkExtractUnstructuredGridPiece()
    pieces.SetInputData(reader.GetOutput())
    return pieces


def piece(folder, number):
    pieces = splitter(folder)
    pieces.UpdatePiece(number, 3, 1)
    assert pieces.GetOutput().HasAnyGhostCells()
    return pieces.GetOutput()


def write(writer, grid, path):
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    assert writer.Write()
    return path


def test_ghost_cells_in_the_pieces_of_one_file_are_left_out(tmp_path, whole):
    pieces, writer, path = splitter(tmp_path), vtkXMLUnstructuredGridWriter(), tmp_path / 'm.vtu'
    writer.SetInputConnection(pieces.GetOutputPort())
    writer.SetFileName(str(path))
    writer.SetNumberOfPieces(3)
    writer.SetGhostLevel(1)
    assert writer.Write()
    listing = ecgsim('mesh', path)
    assert 'ghost cells left out' in listing.stdout and not listing.stderr
    assert contents(path, path) == whole


def test_a_pvtu_is_the_sum_of_its_pieces_however_each_is_encoded(tmp_path, whole):
    (tmp_path / 'pieces').mkdir()
    (tmp_path / 'pieces' / '0.vtu').write_text(
        '<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="0" '
        'NumberOfCells="0"/></UnstructuredGrid></VTKFile>')
    for number, choice in enumerate(['DataModeToAscii', 'ByteOrderToBigEndian',
                                     'HeaderTypeToUInt64']):
        writer = vtkXMLUnstructuredGridWriter()
        getattr(writer, 'Set' + choice)()
        write(writer, piece(tmp_path, number), tmp_path / 'pieces' / f'{number + 1}.vtu')
    path = tmp_path / 'm.pvtu'
    sources = ''.join(f'<Piece Source="pieces/{number}.vtu"/>' for number in range(4))
    path.write_text(f'<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid GhostLevel="1">{sources}'
                    '</PUnstructuredGrid></VTKFile>')
    assert contents(path, path) == whole
    (tmp_path / 'pieces' / '2.vtu').write_text(path.read_text())
    assert 'PUnstructuredGrid' in refused('mesh', path)
    (tmp_path / 'pieces' / '2.vtu').unlink()
    assert "cannot open" in refused('mesh', path)


@pytest.mark.parametrize('marks, binary', [('vtkGhostType', False), ('vtkGhostType', True),
                                           ('vtkGhostLevels', False), ('avtGhostZones', True)])
def test_ghosts_in_a_legacy_file_of_appended_pieces(tmp_path, whole, marks, binary):
    appended = vtkAppendFilter()
    for number in range(3):
        appended.AddInputData(piece(tmp_path, number))
    appended.Update()
    grid = appended.GetOutput()
    assert grid.GetNumberOfCells() > len(CELLS) and grid.GetNumberOfPoints() > len(POINTS)
    grid.GetCellData().GetArray('vtkGhostType').SetName(marks)
    writer = vtkUnstructuredGridWriter()
    writer.SetFileType(1 + binary)
    path = write(writer, grid, tmp_path / 'm.vtk')
    assert contents(path, path) == whole


def test_a_cell_that_is_only_marked_as_exterior_stays(tmp_path, whole):
    pieces = splitter(tmp_path)
    pieces.Update()
    marks = numpy_to_vtk(np.full(len(CELLS), 16, np.uint8), deep=True)
    marks.SetName('vtkGhostType')
    pieces.GetOutput().GetCellData().AddArray(marks)
    path = write(vtkXMLUnstructuredGridWriter(), pieces.GetOutput(), tmp_path / 'm.vtu')
    assert contents(path, path) == whole


@pytest.mark.parametrize('name, own_nodes', [('m.msh', False), ('m.vtk', True), ('m.elem', False)])
def test_duplicate_elements_count_once(tmp_path, whole, name, own_nodes):
    again = [30, 2, 2]
    copies = CELLS[again][:, [1, 2, 3, 0, 5, 6, 7, 4]] + own_nodes * len(POINTS)
    points, cells = np.vstack([POINTS, POINTS]), np.vstack([CELLS, copies])
    tags, path = np.append(TAGS, TAGS[again]), tmp_path / name
    write_rows(tmp_path / 'm.lon', [1], np.vstack([FIBRES, -FIBRES[again]]))
    if name == 'm.elem':
        write_rows(tmp_path / 'm.pts', [len(points)], points)
        write_rows(path, [len(cells)], [['Hx', *cell, tag] for cell, tag in zip(cells, tags)])
    else:
        arrays = ['gmsh:physical', 'gmsh:geometrical'] if name == 'm.msh' else ['tag']
        mesh = meshio.Mesh(points, [('hexahedron', cells)],
                           cell_data={array: [tags] for array in arrays})
        meshio.write(path, mesh, file_format='gmsh22' if name == 'm.msh' else 'vtk')
    assert '3 duplicate elements are left out' in ecgsim('mesh', path).stderr
    assert contents(path, tmp_path / 'm.lon') == whole


def test_a_face_that_a_surface_lists_twice_counts_once(tmp_path):
    (tmp_path / 'm.pts').write_text('4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n')
    (tmp_path / 'm.elem').write_text('1\nTt 0 1 2 3 1\n')
    (tmp_path / 'm.epi.surf').write_text('2\nTr 0 1 2\nTr 2 1 0\n')
    assert '1 triangles, area 0.5\n' in ecgsim('mesh', tmp_path / 'm.pts').stdout


MSH = ('$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n3 7 "Höhle"\n$EndPhysicalNames\n'
       '$Nodes\n4\n1 0 0 0\n2 -6 0 0\n3 0 1 0\n4 0 0 2\n$EndNodes\n'
       '$Elements\n1\n1 4 2 7 1 1 2 3 4\n$EndElements\n')
TEXTS = {
    'm.msh': {'m.msh': MSH},
    'm.geo': {'m.geo': '// Größe\nInclude "parts/size.geo";\nSetFactory("OpenCASCADE");\n'
                       'Box(1) = {-6, 0, 0, side, 1, 1};\nPhysical Volume("Höhle", 7) = {1};\n',
              'parts/size.geo': '// in mm\nInclude "side.geo";\nMesh.MeshSizeMin = 1;\n',
              'parts/side.geo': 'side = 2;\n'},
    'm.pts': {'m.pts': '4\n0 0 0\n-6 0 0\n0 1 0\n0 0 2\n', 'm.elem': '1\nTt 0 1 2 3 7\n'},
    'm.node': {'m.node': '# Höhle\n4 3\n1 0 0 0\n2 -6 0 0\n3 0 1 0\n4 0 0 2\n',
               'm.ele': '1 4 1\n1 1 2 3 4 7\n'},
    'm.vtk': {'m.vtk': '# vtk DataFile Version 3.0\nHöhle\nASCII\nDATASET UNSTRUCTURED_GRID\n'
                       'POINTS 4 float\n0 0 0 -6 0 0 0 1 0 0 0 2\nCELLS 1 5\n4 0 1 2 3\n'
                       'CELL_TYPES 1\n10\nCELL_DATA 1\nSCALARS tag int\nLOOKUP_TABLE default\n7\n'},
}
SAVED = {
    'utf-8 with a mark': lambda text: text.encode('utf-8-sig'),
    'utf-16 from Notepad': lambda text: text.replace('\n', '\r\n').encode('utf-16'),
    'utf-16, big-endian, no mark': lambda text: text.encode('utf-16-be'),
    'utf-32': lambda text: text.encode('utf-32'),
    'windows-1252': lambda text: text.replace('\n', '\r\n').encode('cp1252') + b'\x1a',
    'returns alone': lambda text: text.replace('\n', '\r').encode(),
    'pasted from a page': lambda text: text.replace(' -6', '\u00a0\u22126').encode(),
}


@pytest.mark.parametrize('name', TEXTS)
def test_text_is_read_as_people_save_it(tmp_path, name):
    (tmp_path / 'parts').mkdir()

    def listing(save):
        for file, text in TEXTS[name].items():
            (tmp_path / file).write_bytes(save(text))
        done = ecgsim('mesh', tmp_path / name, encoding='utf-8')
        assert not done.stderr
        return done.stdout

    plain = listing(str.encode)
    region = next(line.split() for line in plain.splitlines() if line.startswith('      7 '))
    assert region[1] in ('Höhle', '-') and region[3] == '2'
    for how, save in SAVED.items():
        assert listing(save) == plain, how


def test_an_error_in_a_converted_script_has_its_file_and_line(tmp_path):
    (tmp_path / 'a.geo').write_text('Include "b.geo";\n')
    (tmp_path / 'b.geo').write_text('x = 1;\n\ny = z;\n', encoding='utf-16')
    assert 'b.geo:3: Unknown variable' in refused('mesh', tmp_path / 'a.geo')


CUBE = 'SetFactory("OpenCASCADE");\nBox(1) = {0, 0, 0, 100, 100, 100};\n'
SQUARE = 'SetFactory("OpenCASCADE");\nRectangle(1) = {0, 0, 0, 100, 100};\n'
LINE = 'Point(1) = {0, 0, 0}; Point(2) = {100, 0, 0}; Line(1) = {1, 2};\n'
ABSURD = {
    'option': CUBE + 'Mesh.MeshSizeMax = 0.01;',
    'three times the limit': CUBE + 'Mesh.CharacteristicLengthMax = 0.18;',
    'factor': CUBE + 'Mesh.MeshSizeFactor = 1e-20;',
    'points': CUBE + 'MeshSize{PointsOf{Volume{1};}} = 0.01;',
    'field inside': CUBE + 'Field[1] = Ball; Field[1].Radius = 30; Field[1].XCenter = 50;\n'
                           'Field[1].YCenter = 50; Field[1].ZCenter = 50; Field[1].VIn = 0.01;\n'
                           'Field[1].VOut = 10; Background Field = 1;',
    'curvature': 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1};\n'
                 'Mesh.MeshSizeFromCurvature = 1e5;',
    'transfinite': CUBE + 'Transfinite Curve{:} = 1e4 Using Progression 1;\n'
                          'Transfinite Surface{:}; Transfinite Volume{1};',
    'layers': LINE + 'n = 1e4; Transfinite Curve{1} = n;\n'
                     'a[] = Extrude{0, 100, 0}{Curve{1}; Layers{n};};\n'
                     'Extrude{0, 0, 100}{Surface{a[1]}; Layers{{n, 2 * n}, {0.5, 1}};}',
    'meshes itself': CUBE + 'Mesh.MeshSizeMax = 0.01;\nMesh 3;',
    'refines itself': CUBE + 'Mesh 3;\nFor i In {1:10}\nRefineMesh;\nEndFor',
    'included': 'Include "cube.geo";',
    '2D': SQUARE + 'Mesh.MeshSizeMax = 1e-3;',
    '1D': LINE + 'Mesh.MeshSizeMax = 1e-8;',
}


def cap():
    """Without the check, Gmsh would fill the machine."""
    resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))


@pytest.mark.parametrize('how', ABSURD)
def test_a_script_that_asks_for_too_many_elements_is_refused(tmp_path, how):
    (tmp_path / 'cube.geo').write_text(ABSURD['meshes itself'] + '\n')
    (tmp_path / 'm.geo').write_text(ABSURD[how] + '\n')
    assert 'limit of 100 million nodes' in refused('mesh', tmp_path / 'm.geo', preexec_fn=cap)


def test_so_is_a_model():
    assert 'limit of 100 million nodes' in refused(
        'mesh', 'shell', '--set=geometry.dimension=2', '--set=geometry.torso_radius=1e6',
        preexec_fn=cap)


@pytest.mark.parametrize('script, volume', [
    (CUBE + 'MeshSize{PointsOf{Volume{1};}} = 30; MeshSize{1} = 0.01;', '1e+06'),
    ('Point(1) = {0, 0, 0}; a[] = Extrude{1, 0, 0}{Point{1}; Layers{4};};\n'
     'b[] = Extrude{0, 1, 0}{Curve{a[1]}; Layers{4};};\n'
     'Extrude{500, 500, 500}{Surface{b[1]}; Layers{600};}', '500')])
def test_small_elements_in_a_small_part_of_the_bounding_box_are_meshed(tmp_path, script, volume):
    (tmp_path / 'm.geo').write_text(script + '\nPrintf("once") >> "log.txt";\n')
    assert f' {volume} ' in ecgsim('mesh', tmp_path / 'm.geo').stdout
    assert (tmp_path / 'log.txt').read_text() == 'once\n'
