"""Conduction velocity: the one asked for is the one that probes time, and the one reported."""
import pytest

from harness import overrides, refused, run, summary

SHEET = """
[mesh]
model = box
[geometry]
dimension = 2
length = 60
width = 10
mesh_size = 1
[heart]
regions = heart
model = monodomain
surface_to_volume = 300 1/cm
capacitance = 1 uF/cm2
sigma_i_along = 3 mS/cm
sigma_i_across = 0.3 mS/cm
sigma_e_along = 3 mS/cm
sigma_e_across = 1.2 mS/cm
[fibres]
direction = 1, 0, 0
[cell]
model = mitchell_schaeffer
[stimulus.edge]
where = x < 3.1
duration = 2 ms
strength = 10 mA/cm3
[probes]
near = 20, 5
far = 40, 5
[time]
step = 0.25 ms
end = 150 ms
"""
ASKED = ('heart.velocity_along=0.7 m/s', 'heart.velocity_across=0.35 m/s')
TURNED = 'fibres.direction=0, 1, 0'
BATH = """
[mesh]
file = bath.pts
unit = mm
[heart]
regions = 1
surface_to_volume = 240 1/cm
capacitance = 1 uF/cm2
sigma_i_along = 1.8 mS/cm
sigma_i_across = 0.6 mS/cm
sigma_e_along = 3.0 mS/cm
sigma_e_across = 1.6 mS/cm
[fibres]
direction = 1, 0, 0
[cell]
model = mitchell_schaeffer
[torso.bath]
regions = 2
sigma = 2 mS/cm
[stimulus.edge]
where = x < 8.1
duration = 2 ms
strength = 8 mA/cm3
[time]
step = 0.25 ms
end = 60 ms
[scheme]
coupling = full
"""


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / 'sheet.ini').write_text(SHEET)
    return tmp_path / 'sheet.ini'


@pytest.fixture
def bath(tmp_path):
    """A strip of 20 by 10 mm in the middle of a bath of 30 by 20 mm."""
    points = [f'{x} {y} 0' for y in range(21) for x in range(31)]
    triangles = [f'Tr {n} {n + a} {n + b} {1 if 5 <= x < 25 and 5 <= y < 15 else 2}'
                 for y in range(20) for x in range(30) for n in [31 * y + x]
                 for a, b in ((1, 32), (32, 31))]
    for name, rows in (('bath.pts', points), ('bath.elem', triangles)):
        (tmp_path / name).write_text('\n'.join([str(len(rows)), *rows, '']))
    (tmp_path / 'bath.ini').write_text(BATH)
    return tmp_path / 'bath.ini'


def velocities(sheet, *settings, ranks=0):
    """The velocity between the probes, and the reported ones."""
    figures = summary(run(sheet, sheet.parent / 'out', *settings, ranks=ranks))
    times = figures['probe_activation_ms']
    return 20 / (times['far'] - times['near']), figures['velocity']


def test_a_plane_front_shows_its_own_axis_only(sheet):
    timed, reported = velocities(sheet)
    assert reported['along_m_per_s'] == pytest.approx(timed, rel=0.01)
    assert reported['across_m_per_s'] is None


@pytest.mark.parametrize('setting, ranks', [('geometry.mesh_size=2', 0), ('scheme.mass=lumped', 2),
                                            ('heart.model=bidomain', 0)])
def test_the_velocities_asked_for_are_reached(sheet, setting, ranks):
    along, _ = velocities(sheet, *ASKED, setting, ranks=ranks)
    across, reported = velocities(sheet, *ASKED, setting, TURNED, ranks=ranks)
    assert along == pytest.approx(0.7, rel=0.03)
    assert across == pytest.approx(0.35, rel=0.03)
    assert reported['across_m_per_s'] == pytest.approx(across, rel=0.01)


def test_an_elliptic_front_shows_both_axes(sheet):
    """Every node is told when to fire, and sooner than the muscle's own front would reach it."""
    _, reported = velocities(
        sheet, 'heart.model=eikonal', 'geometry.width=40', 'fibres.direction=0.8, 0.6, 0',
        'stimulus.edge.where=1',
        'stimulus.edge.start=sqrt(((0.8*x + 0.6*y) / 0.9)^2 + ((0.8*y - 0.6*x) / 0.5)^2)')
    assert reported['along_m_per_s'] == pytest.approx(0.9, rel=0.01)
    assert reported['across_m_per_s'] == pytest.approx(0.5, rel=0.01)


@pytest.mark.parametrize('setting, ranks, along', [
    ('mesh.refine=0', 0, 0.594), ('mesh.refine=1', 2, 0.594),
    ('torso.bath.sigma=20 mS/cm', 0, 0.594), ('heart.velocity_across=0.37 m/s', 0, 0.594),
    ('fibres.direction=1, 1, 0', 0, None)])
def test_a_front_that_a_bath_bends_shows_no_other_axis(bath, setting, ranks, along):
    figures = summary(run(bath, bath.parent / 'out', setting, ranks=ranks))
    assert figures['velocity']['across_m_per_s'] is None
    assert figures['velocity']['along_m_per_s'] == (along and pytest.approx(along, rel=0.03))
    assert any('across_m_per_s is left empty' in warning for warning in figures['warnings'])


@pytest.mark.parametrize('where', ['y < 7.1', 'x < 8.1 && y < 8.1'])
def test_a_front_that_crosses_the_fibres_in_a_bath_shows_that_velocity(bath, where):
    figures = summary(run(bath, bath.parent / 'out', f'stimulus.edge.where={where}'))
    assert figures['velocity']['across_m_per_s'] == pytest.approx(0.37, rel=0.04)


def test_a_velocity_that_the_mesh_cannot_carry_is_refused(sheet):
    message = refused(sheet, '--output', sheet.parent / 'out',
                      *overrides(['geometry.mesh_size=3', 'heart.velocity_along=0.005 m/s']))
    assert 'heart.velocity_along cannot be reached' in message and 'finer mesh' in message
