"""A potential that nothing grounds is solved to any tolerance, as a direct solver does it."""
import numpy as np
import pytest

from harness import columns, run

# V_m = t cos(pi x) cos(2 pi y) and u_e = 2 V_m, with x and y in cm.
CASE = """\
[mesh]
model = box
[geometry]
dimension = 2
length = 10
width = 10
mesh_size = 0.625
[heart]
regions = heart
surface_to_volume = 1
capacitance = 1
sigma_i_along = 0.4
sigma_i_across = 0.1
sigma_e_along = 0.5
sigma_e_across = 0.3
[fibres]
direction = 1, 0, 0
[cell]
model = passive
resistance = 1e12
[source]
membrane = (1 + 3*t*0.8*pi^2) * cos(pi*x/10)*cos(2*pi*y/10)
extracellular = t*pi^2*(3*0.8 + 2*1.7) * cos(pi*x/10)*cos(2*pi*y/10)
[time]
step = 0.25
end = 1
[scheme]
splitting = coupled
[probes]
inside = 3, 3
"""
DISCONTINUOUS = ['space.method=discontinuous', 'space.degree=2']


@pytest.mark.parametrize('settings, tolerance, ranks', [
    (DISCONTINUOUS, 1e-11, 0), (DISCONTINUOUS, 1e-15, 2), ([], 1e-15, 0),
    (['scheme.splitting=gauss_seidel'], 1e-18, 3)])
def test_multigrid_converges_on_a_floating_potential(tmp_path, settings, tolerance, ranks):
    case = tmp_path / 'case.ini'
    case.write_text(CASE)
    direct = columns(run(case, tmp_path / 'direct', *settings, 'solver.linear=direct')
                     / 'probes.csv')
    found = columns(run(case, tmp_path / 'amg', *settings, 'solver.linear=amg',
                        f'solver.tolerance={tolerance}', ranks=ranks) / 'probes.csv')
    for name, values in direct.items():
        np.testing.assert_allclose(found[name], values, atol=1e-8)
    if settings == DISCONTINUOUS:
        exact = found['time_ms'] * np.cos(0.3 * np.pi) * np.cos(0.6 * np.pi)
        np.testing.assert_allclose(found['inside.vm'], exact, atol=1e-3)
