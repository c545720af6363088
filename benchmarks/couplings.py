#!/usr/bin/python3
"""How far robin2 is from full coupling, and whether it is stable, over a range of bodies.

Each entry of the table is the relative L2 difference of the potentials on the skin over three
beats of shell.ini, against `full` with the same step and splitting. In brackets is the mismatch on
the interface, which shows a slow instability long before the skin does.
"""
import pathlib

import numpy as np
from numpy.typing import NDArray

from measure import HERE, Setup, parser, print_table

SPHERE = ['geometry.dimension=3', 'geometry.mesh_size=3', 'geometry.skin_size=20']
LIMIT = ['time.step=1']  # the explicit reaction is stable up to 1.06 ms
GROUNDED = ['boundary.bath.surface=skin', 'boundary.bath.potential=0']
BATH = ['geometry.offset=0', 'geometry.torso_radius=22', 'geometry.skin_size=1', *GROUNDED,
        'probes.east=21,0', 'probes.north=0,21', 'probes.west=-21,0', 'probes.south=0,-21']
WEAK_OUTSIDE = ['heart.sigma_e_along=1 mS/cm', 'heart.sigma_e_across=0.2 mS/cm']
BODIES: dict[str, list[str]] = {
    'ring, 8 mm wall, 1 mm mesh': [],
    'coarse mesh, 2.5 mm': ['geometry.mesh_size=2.5'],
    'fine mesh, 0.5 mm': ['geometry.mesh_size=0.5'],
    'thin wall, 1.5 mm': ['geometry.wall=1.5'],
    'a quarter of the size': ['constants.size=0.25', 'geometry.mesh_size=0.25'],
    'jacobi': ['scheme.splitting=jacobi'],
    'jacobi, σ_e a third of σ_i': ['scheme.splitting=jacobi', *WEAK_OUTSIDE],
    'coupled': ['scheme.splitting=coupled'],
    'bdf2': ['scheme.method=bdf2'],
    'bdf2, σ_e a third of σ_i': ['scheme.method=bdf2', *WEAK_OUTSIDE],
    'in a grounded bath of 2 mm': BATH,
    'sphere, 8 mm wall, 3 mm mesh': SPHERE,
    'sphere, 2 mm wall': [*SPHERE, 'geometry.wall=2'],
    'sphere, jacobi, σ_e a third of σ_i': [*SPHERE, 'scheme.splitting=jacobi', *WEAK_OUTSIDE],
    'step of 1 ms: ring': LIMIT,
    'step of 1 ms: jacobi, σ_e a third of σ_i': [*LIMIT, 'scheme.splitting=jacobi', *WEAK_OUTSIDE],
    'step of 1 ms: thin wall': [*LIMIT, 'geometry.wall=1.5'],
    'step of 1 ms: sphere, 2 mm wall': [*LIMIT, *SPHERE, 'geometry.wall=2'],
}


def leads(folder: pathlib.Path) -> NDArray[np.float64]:
    potentials = np.loadtxt(folder / 'probes.csv', delimiter=',', skiprows=1)[:, 1:]
    return np.asarray(potentials - potentials.mean(axis=1, keepdims=True))


def cell(setup: Setup, settings: list[str]) -> str:
    setup.ecgsim('full', [*settings, 'scheme.coupling=full'])
    summary = setup.ecgsim('robin2', [*settings, 'scheme.coupling=robin2'])[1]
    full = leads(setup.output / 'full')
    error = np.linalg.norm(leads(setup.output / 'robin2') - full) / np.linalg.norm(full)
    return f"{100 * error:.2f}% ({summary['interface']['mismatch']:.2f})"


def main() -> None:
    made = parser(str(__doc__), takes_case=False)
    made.add_argument('--ratios', nargs='+', type=float, default=[0.01, 0.1, 1, 10, 100],
                      help="the ratios of the torso's conductivity to the heart's")
    options = made.parse_args()
    setup = Setup.of(options, HERE / 'shell.ini')
    print_table(['body', *(f'{ratio:g}' for ratio in options.ratios)],
                [[name, *(cell(setup, [*settings, f'constants.ratio={ratio}'])
                          for ratio in options.ratios)] for name, settings in BODIES.items()])


if __name__ == '__main__':
    main()
