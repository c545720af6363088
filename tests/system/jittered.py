"""A tiny heart inside a torso, on an irregular mesh that can be moved, renumbered and rescaled.

The torso is a square or a cube with 1 mm elements. No two nodes or elements are alike, so no result
hangs on how a tie is broken.
"""
import dataclasses
import functools
import itertools

import numpy as np

from harness import columns, run

SIDE = {2: 12, 3: 6}
HEART = {2: (3, 9), 3: (1, 4)}  # its extent along each axis
MILLIMETRES = {'mm': 1, 'cm': 10, 'um': 1e-3}
# The nodes that can be grounded, and the places of electrodes and probes, as shares of the side.
NODES = {'skin': (0, 0.5, 0.5), 'torso': (0.84, 0.84, 0.84), 'heart': (0.5, 0.34, 0.34)}
ELECTRODES = {'RA': (0, 0.77, 0.3), 'LA': (1, 0.71, 0.6), 'LL': (0.62, 0, 0.45)}
PROBES = {'near': (0.38, 0.45, 0.39), 'far': (0.61, 0.55, 0.44), 'outside': (0.93, 0.21, 0.56)}


def number(index):
    """Of the node with these indices along the axes."""
    return functools.reduce(lambda sum_, k: sum_ * (SIDE[len(index)] + 1) + int(k), index, 0)


def surfaces(face, corner):
    """Two whole sides of the skin, and a patch of one element's size on skin and heart."""
    low = HEART[len(corner)][0]
    spot = all(k == low + 1 for k in corner[1:])
    for name, x, holds in [('left', 0, True), ('right', SIDE[len(corner)], True),
                           ('patch', 0, spot), ('heart_patch', low, spot and corner[0] == low)]:
        if holds and all(index[0] == x for index in face):
            yield name


@functools.cache
def simplices(dimension):
    """Each as its physical group and its nodes."""
    low, high = HEART[dimension]
    found = []
    for corner in itertools.product(range(SIDE[dimension]), repeat=dimension):
        region = 'heart' if low <= min(corner) and max(corner) < high else 'torso'
        for order in itertools.permutations(np.eye(dimension, dtype=int)):
            indices = np.cumsum([corner, *order], axis=0).tolist()
            found.append((region, indices))
            for face in itertools.combinations(indices, dimension):
                found += [(name, face) for name in surfaces(face, corner)]
    return [(group, [number(index) for index in indices]) for group, indices in found]


@dataclasses.dataclass
class Body:
    dimension: int = 2
    moved: bool = False  # rotated and shifted
    renumbered: bool = False
    unit: str = 'mm'
    delay: float = 0  # of everything that is applied, in ms
    factor: float = 1  # on the conductivities, A_m and the applied currents

    def __post_init__(self):
        random = np.random.default_rng(7)
        self.side = SIDE[self.dimension]
        grid = np.array(list(itertools.product(range(self.side + 1), repeat=self.dimension)))
        inner = (grid > 0) & (grid < self.side)
        self.nodes = grid + inner * random.uniform(-0.15, 0.15, grid.shape)
        self.rotation, self.shift = np.eye(self.dimension), np.zeros(self.dimension)
        if self.moved:
            self.rotation = np.linalg.qr(random.normal(size=self.rotation.shape))[0]
            self.rotation[0] *= np.linalg.det(self.rotation)
            self.shift = random.uniform(-100, 100, self.dimension)

    def place(self, point):
        return (self.rotation @ point + self.shift) / MILLIMETRES[self.unit]

    def text(self, shares):
        return listed(self.place(self.side * np.array(shares[:self.dimension])))

    def node(self, name):
        """Where one of NODES is, or with 'interface' a node between heart and torso."""
        index = np.rint(self.side * np.array(NODES.get(name, NODES['heart'])[:self.dimension]))
        if name == 'interface':
            index[0] = HEART[self.dimension][1]
        return listed(self.place(self.nodes[number(index)]))

    def ground(self, name, potential=0):
        return [f'boundary.ground.point={self.node(name)}',
                f'boundary.ground.potential={potential}']

    def shock(self, surface, strength):
        """A pulse of current into the skin, in mA/cm2."""
        return [f'boundary.{surface}.surface={surface}',
                f'boundary.{surface}.flux_e={strength * self.factor} * '
                f'(t > {2.3 + self.delay} && t < {3.4 + self.delay}) mA/cm2']

    def coordinate(self, axis):
        """A formula for a coordinate of the body before it was moved, in mm."""
        terms = zip(self.rotation[:, axis], 'xyz', self.shift)
        return '(' + ' + '.join(f'({weight:.17g}) * ({name} * {MILLIMETRES[self.unit]} - '
                                f'({shift:.17g}))' for weight, name, shift in terms) + ')'

    def mesh(self):
        random = np.random.default_rng(11)
        shuffle = random.permutation if self.renumbered else np.array
        tags = 1 + shuffle(np.arange(len(self.nodes)))
        groups = ['heart', 'torso', 'left', 'right', 'patch', 'heart_patch']
        rows = []
        for group, nodes in simplices(self.dimension):
            kind, tag = {2: 1, 3: 2, 4: 4}[len(nodes)], groups.index(group) + 1
            rows.append(f'{kind} 2 {tag} {tag} ' + ' '.join(map(str, tags[shuffle(nodes)])))
        points = [f'{tags[n]} ' + listed([*self.place(self.nodes[n]), 0][:3], ' ')
                  for n in np.argsort(tags)]
        names = [f'{self.dimension - (k > 1)} {k + 1} "{name}"' for k, name in enumerate(groups)]
        elements = [f'{k + 1} {row}' for k, row in enumerate(shuffle(rows))]
        sections = {'PhysicalNames': names, 'Nodes': points, 'Elements': elements}
        return '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n' + ''.join(
            '\n'.join([f'${name}', str(len(lines)), *lines, f'$End{name}\n'])
            for name, lines in sections.items())

    def case(self):
        fibre = self.rotation @ np.array([0.8, 0.6, 0.3][:self.dimension])
        probes = ''.join(f'{name} = {self.text(shares)}\n' for name, shares in PROBES.items())
        return f"""\
[mesh]
file = body.msh
unit = {self.unit}
[heart]
regions = heart
surface_to_volume = {200 * self.factor} 1/cm
capacitance = 1 uF/cm2
sigma_i_along = {2 * self.factor} mS/cm
sigma_i_across = {0.6 * self.factor} mS/cm
sigma_e_along = {3 * self.factor} mS/cm
sigma_e_across = {1.6 * self.factor} mS/cm
[fibres]
direction = {listed([*fibre, 0][:3])}
[cell]
model = mitchell_schaeffer
[torso.bath]
regions = torso
sigma = {0.3 * self.factor} mS/cm
[stimulus.edge]
where = {self.coordinate(0)} < {HEART[self.dimension][0] + 1.5}
start = {self.delay} ms
duration = 1.6 ms
strength = {8 * self.factor} mA/cm3
[time]
step = 0.25 ms
end = {8 + self.delay} ms
[output]
ecg_interval = 0.25 ms
[leads]
system = limbs.csv
electrodes = electrodes.csv
[probes]
{probes}"""

    def write(self, folder):
        folder.mkdir(exist_ok=True)
        (folder / 'body.msh').write_text(self.mesh())
        padding = ',0' * (3 - self.dimension)
        (folder / 'electrodes.csv').write_text('name,x,y,z\n' + ''.join(
            f'{name},{self.text(shares)}{padding}\n' for name, shares in ELECTRODES.items()))
        (folder / 'limbs.csv').write_text('lead,RA,LA,LL\nI,-1,1,0\nII,-1,0,1\n')
        (folder / 'case.ini').write_text(self.case())
        return folder / 'case.ini'

    def run(self, folder, *settings, **options):
        """Returns the leads and the probes' columns, by name."""
        return results(run(self.write(folder), folder / 'out', *settings, **options))


def listed(numbers, separator=', '):
    return separator.join(f'{number:.17g}' for number in numbers)


def results(folder):
    return columns(folder / 'ecg.csv') | columns(folder / 'probes.csv')
