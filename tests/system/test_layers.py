"""The includes of src/ keep to the layers that docs/architecture.md lists."""
import graphlib
import re

from harness import PROJECT

SOURCE = PROJECT / 'src'
# Each outside library, but MPI, is included in one folder only.
LIBRARIES = {'HYPRE': 'linear', 'cholmod': 'linear', 'gmsh': 'mesh', 'metis': 'mesh',
             'expat': 'mesh', 'netcdf': 'output', 'jansson': 'output', 'muParser': 'formula'}


def layers():
    """The row of each folder in the page's table of folders."""
    page = (PROJECT / 'docs' / 'architecture.md').read_text()
    table = page.split('## Folders')[1].split('\n## ')[0]
    cells = re.findall(r'^\| (`[a-z]+`(?:, `[a-z]+`)*) \|', table, re.MULTILINE)
    return {name: row for row, cell in enumerate(cells) for name in re.findall(r'\w+', cell)}


def modules():
    """The modules that each one includes. A module is a .c file together with its .h file."""
    graph = {}
    for path in SOURCE.rglob('*.[ch]'):
        name = str(path.relative_to(SOURCE).with_suffix(''))
        included = re.findall(r'^#include "(.*)\.h"', path.read_text(), re.MULTILINE)
        graph.setdefault(name, set()).update(
            other for other in included if other != name and (SOURCE / f'{other}.h').exists())
    return graph


def folder(module):
    return module.split('/')[0]


def test_the_page_lists_every_folder():
    assert set(layers()) == {path.name for path in SOURCE.iterdir()}


def test_no_include_points_upward_or_sideways():
    rows = layers()
    wrong = [(module, other) for module, others in modules().items() for other in others
             if folder(other) != folder(module) and rows[folder(other)] >= rows[folder(module)]]
    assert not wrong


def test_no_modules_include_each_other_in_a_circle():
    graphlib.TopologicalSorter(modules()).prepare()  # raises an error that names the circle


def test_each_library_is_included_in_one_folder():
    for library, home in LIBRARIES.items():
        pattern = re.compile(rf'^#include <[^>]*{library}', re.MULTILINE)
        users = {path.relative_to(SOURCE).parts[0] for path in SOURCE.rglob('*.[ch]')
                 if pattern.search(path.read_text())}
        assert users == {home}, library


def test_only_fem_asks_whether_a_space_is_discontinuous():
    pattern = re.compile(r'->continuous\b|\bSPACE_(DIS)?CONTINUOUS\b')
    users = {path.relative_to(SOURCE).parts[0] for path in SOURCE.rglob('*.[ch]')
             if pattern.search(path.read_text())}
    assert users == {'fem', 'case'}  # the second refuses settings that do not go together


def test_the_unit_tests_mirror_the_source_folders():
    tested = {path.parent.name for path in (PROJECT / 'tests').glob('*/*.c')}
    assert tested - {'support', 'fuzz'} <= set(layers())
