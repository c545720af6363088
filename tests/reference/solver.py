#!/usr/bin/python3
"""The reference solver: a second implementation of the default discretisation, to check ecgsim.

It shares no code with ecgsim. It assembles linear simplices with NumPy, solves with SciPy's sparse
LU factorisation, and takes the semi-implicit steps of Fernandez and Zemzemi (2010), equations
(4.37) to (4.40); docs/theory.md has the notation. It reads only as much of the case format as the
cases beside it use, takes electrodes and probes at the nearest node, and checks no input. It runs
a case's formulas as Python, so give it only cases that you trust.

usage: solver.py CASE.ini FOLDER [SECTION.KEY=VALUE]...
"""
import configparser
import itertools
import math
import pathlib
import sys
from typing import Any, Callable, Iterator, Optional, Sequence

import meshio
import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import splu

Array = Any
Solve = Callable[[Array], Array]
UNITS = {'cm': 1, 'mm': 0.1, 'ms': 1, 'mV': 1, '1/cm': 1, 'uF/cm2': 1e-3, 'mS/cm': 1e-3,
         'mA/cm3': 1}
SIMPLICES = ['vertex', 'line', 'triangle', 'tetra']
LEADS = 'I II III aVR aVL aVF V1 V2 V3 V4 V5 V6'.split()
ELECTRODES = 'RA LA LL V1 V2 V3 V4 V5 V6'.split()


def field(text: str, points: Array, time: float = 0) -> Array:
    """A formula with an optional unit, at each point. It may have one `a ? b : c`, outermost."""
    formula, _, unit = text.rpartition(' ')
    if unit in UNITS:
        return field(formula, points, time) * UNITS[unit]
    if '?' in text:
        return np.where(*(field(part, points, time) for part in text.replace(':', '?').split('?')))
    names = {**vars(np), **dict(zip('xyz', points.T)), 't': time}
    return eval(text.strip().replace('^', '**'), names) + np.zeros(len(points))


def number(text: str) -> float:
    return float(field(text, np.zeros((1, 3)))[0])


def factorise(matrix: Any, unknowns: Array) -> Solve:
    """The solution is zero outside the unknowns."""
    factors = splu(matrix.tocsr()[unknowns][:, unknowns].tocsc(), permc_spec='MMD_AT_PLUS_A',
                   diag_pivot_thresh=0, options={'SymmetricMode': True})

    def solve(load: Array) -> Array:
        solution = np.zeros(len(load))
        solution[unknowns] = factors.solve(load[unknowns])
        return solution
    return solve


class Problem:
    """A case, its mesh and its matrices. Every vector has an entry for each node of the body."""

    def __init__(self, path: pathlib.Path, settings: Sequence[str]) -> None:
        self.folder = path.parent
        self.case = configparser.ConfigParser(interpolation=None)
        self.case.read(path)
        for setting in settings:
            name, value = setting.split('=', 1)
            section, key = name.rsplit('.', 1)
            self.case.read_dict({section: {key: value}})
        self.mesh = meshio.read(self.folder / self.case['mesh']['file'], 'gmsh')
        self.dimension = max(SIMPLICES.index(kind) for kind in self.mesh.cells_dict)
        self.points, self.size = self.mesh.points, len(self.mesh.points)
        self.points_cm = self.points[:, :self.dimension] * UNITS[self.case['mesh']['unit']]
        self.assemble_heart()
        self.assemble_torso()

    def assemble_heart(self) -> None:
        heart = self.case['heart']
        self.heart = self.elements(heart['regions'], self.dimension)
        centroids = self.points[self.heart].mean(1)
        direction = self.case.get('fibres', 'direction', fallback='1, 0, 0').split(',')
        fibres = np.stack([field(text, centroids) for text in direction[:self.dimension]], 1)
        fibres /= np.linalg.norm(fibres, axis=1, keepdims=True)
        inner, outer = (np.array([
            field(heart.get(f'sigma_{space}_{axis}') or heart[f'sigma_{space}'], centroids)
            for axis in ('along', 'across')]) for space in 'ie')
        self.intracellular, self.bulk, self.harmonic = (
            self.stiffness(self.heart, across, (along - across, fibres))
            for along, across in (inner, inner + outer, inner * outer / (inner + outer)))
        self.heart_mass = self.mass(self.heart, 1)

    def assemble_torso(self) -> None:
        self.torso, self.torso_sigma = self.heart[:0], np.zeros(0)
        for section in self.sections('torso'):
            elements = self.elements(section['regions'], self.dimension)
            self.torso = np.concatenate([self.torso, elements])
            self.torso_sigma = np.append(self.torso_sigma,
                                         field(section['sigma'], self.points[elements].mean(1)))
        self.torso_stiffness = self.stiffness(self.torso, self.torso_sigma)

    def sections(self, kind: str) -> list[configparser.SectionProxy]:
        return [self.case[name] for name in self.case if name.startswith(kind + '.')]

    def elements(self, names: str, dimension: int) -> Array:
        kind = SIMPLICES[dimension]
        tags = [self.mesh.field_data[name.strip()][0] for name in names.split(',')]
        chosen = np.isin(self.mesh.get_cell_data('gmsh:physical', kind), tags)
        return self.mesh.get_cells_type(kind)[chosen]

    def edges(self, elements: Array) -> Array:
        return self.points_cm[elements[:, 1:]] - self.points_cm[elements[:, :1]]

    def assemble(self, elements: Array, local: Array) -> Any:
        """Sums the local matrices, each multiplied by its element's measure."""
        corners, edges = elements.shape[1], self.edges(elements)
        measure = np.sqrt(np.linalg.det(edges @ edges.transpose(0, 2, 1)))
        entries = local * measure[:, None, None] / math.factorial(corners - 1)
        places = np.repeat(elements, corners, 1).ravel(), np.tile(elements, corners).ravel()
        return sparse.csr_matrix((entries.ravel(), places), (self.size, self.size))

    def mass(self, elements: Array, weight: Array) -> Any:
        corners = elements.shape[1]
        local = (1 + np.eye(corners)) / (corners * (corners + 1))
        return self.assemble(elements, np.reshape(weight, (-1, 1, 1)) * local)

    def stiffness(self, elements: Array, sigma: Array,
                  extra: Optional[tuple[Array, Array]] = None) -> Any:
        """`extra` is a further conductivity, and the direction in which it acts."""
        gradients = np.linalg.inv(self.edges(elements)).transpose(0, 2, 1)
        gradients = np.concatenate([-gradients.sum(1, keepdims=True), gradients], 1)
        local = np.einsum('eai,ebi,e->eab', gradients, gradients, sigma)
        if extra:
            slopes = np.einsum('eai,ei->ea', gradients, extra[1])
            local += np.einsum('ea,eb,e->eab', slopes, slopes, extra[0])
        return self.assemble(elements, local)

    def robin_matrix(self, gamma: float) -> Any:
        """The interface's mass matrix, weighted by gamma sigma_T / h."""
        corners = self.dimension + 1
        of_heart, of_torso = (np.sort(np.concatenate([np.delete(elements, k, 1)
                                                      for k in range(corners)]), 1)
                              for elements in (self.heart, self.torso))
        known = set(map(tuple, of_heart))
        shared = np.array([tuple(face) in known for face in of_torso])
        # A face in 1D is a point, so h is then the length of the torso's element.
        sized = (of_torso if self.dimension > 1 else np.tile(self.torso, (2, 1)))[shared]
        h = np.mean([np.linalg.norm(self.points_cm[a] - self.points_cm[b], axis=1)
                     for a, b in itertools.combinations(sized.T, 2)], 0)
        return self.mass(of_torso[shared], gamma * np.tile(self.torso_sigma, corners)[shared] / h)

    def nearest_node(self, text: str) -> int:
        point = np.array(text.split(','), float)
        return int(np.linalg.norm(self.points[:, :len(point)] - point, axis=1).argmin())

    def nodal(self, section: str, key: str, time: float = 0) -> Array:
        return field(self.case.get(section, key, fallback='0'), self.points, time)


class Cells:
    """The state w is advanced implicitly from V^n, and the current then follows explicitly."""

    def __init__(self, problem: Problem) -> None:
        self.model = problem.case['cell']['model']
        self.parameters = {key: problem.nodal('cell', key)
                           for key in problem.case['cell'] if key != 'model'}
        self.w, self.initial_v = problem.nodal('initial', 'w'), problem.nodal('initial', 'vm')
        if self.model == 'mitchell_schaeffer':
            self.w, self.initial_v = np.ones(problem.size), self.parameters['v_min']

    def current(self, v: Array, dt: float) -> Array:
        p = self.parameters
        if self.model == 'passive':
            return v / p['resistance']
        if self.model == 'fitzhugh_nagumo':
            rate = dt * p['epsilon']
            self.w = (self.w + rate * (v + p['beta'])) / (1 + rate * p['gamma'])
            return self.w + v**3 / 3 - v
        opening = dt / p['tau_open']
        self.w = np.where(v < p['v_gate'], (self.w + opening) / (1 + opening),
                          self.w / (1 + dt / p['tau_close']))
        scaled = (v - p['v_min']) / (p['v_max'] - p['v_min'])
        return scaled / p['tau_out'] - self.w * scaled**2 * (1 - scaled) / p['tau_in']


class Potentials:
    """The elliptic problems of the coupling `full`, `robin` or `uncoupled`."""

    def __init__(self, problem: Problem, v: Array) -> None:
        self.problem = problem
        self.coupling = problem.case.get('scheme', 'coupling', fallback='full')
        heart, torso = np.unique(problem.heart), np.unique(problem.torso)
        grounded = [node for section in problem.sections('boundary') for node in
                    problem.elements(section['surface'], problem.dimension - 1).ravel()]
        pinned = grounded or heart[:1]  # a floating potential is fixed at one node
        self.on_interface = np.isin(np.arange(problem.size), np.intersect1d(heart, torso))
        self.matrix = problem.bulk + problem.torso_stiffness
        self.unknowns = np.setdiff1d(np.union1d(heart, torso), pinned)
        self.ue = self.ut = factorise(self.matrix, self.unknowns)(-problem.intracellular @ v)
        if self.coupling == 'robin':
            self.robin = problem.robin_matrix(number(problem.case['scheme']['robin_gamma']))
            self.matrix, self.unknowns = problem.bulk + self.robin, np.setdiff1d(heart, grounded)
            self.solve_torso = factorise(problem.torso_stiffness + self.robin,
                                         np.setdiff1d(torso, grounded))
        elif self.coupling == 'uncoupled':
            self.matrix, self.unknowns = problem.bulk, np.setdiff1d(heart, pinned)
            self.solve_torso = factorise(problem.torso_stiffness,
                                         np.setdiff1d(torso, np.union1d(heart, grounded)))

    def torso_current(self) -> Array:
        return self.on_interface * (self.problem.torso_stiffness @ self.ut)

    def load_from_torso(self) -> Array:
        return self.robin @ self.ut - self.torso_current() if self.coupling == 'robin' else 0

    def accept(self, ue: Array) -> None:
        """Takes the new u_e, and finds the new u_T."""
        self.ue = ue
        if self.coupling == 'robin':
            self.ut = self.solve_torso(self.robin @ ue + self.torso_current())
        elif self.coupling == 'uncoupled':
            trace = self.on_interface * ue
            self.ut = trace + self.solve_torso(-self.problem.torso_stiffness @ trace)
        else:
            self.ut = ue


def simulate(problem: Problem) -> Iterator[tuple[float, Array, Potentials]]:
    """Gives the time, V_m and the potentials at t = 0 and after each step."""
    case, heart, inner = problem.case, np.unique(problem.heart), problem.intracellular
    dt, splitting = number(case['time']['step']), case['scheme']['splitting']
    area, capacitance = (number(case['heart'][key]) for key in ('surface_to_volume', 'capacitance'))
    bidomain = case['heart']['model'] == 'bidomain'
    cells = Cells(problem)
    v = cells.initial_v
    u = Potentials(problem, v)
    parabolic = (area * capacitance / dt * problem.heart_mass
                 + (inner if bidomain else problem.harmonic))
    solve_v, solve_ue = factorise(parabolic, heart), factorise(u.matrix, u.unknowns)
    if splitting == 'coupled':
        solve_both = factorise(sparse.bmat([[parabolic, inner], [inner, u.matrix]]),
                               np.append(heart, problem.size + u.unknowns))
    pulses = [(number(section['start']), number(section['duration']),
               number(section['strength']) * field(section['where'], problem.points))
              for section in problem.sections('stimulus')]
    yield 0, v, u
    for step in range(1, round(number(case['time']['end']) / dt) + 1):
        time = step * dt
        applied = problem.nodal('source', 'membrane', time) + sum(
            current for start, duration, current in pulses if 0 < time - dt / 2 - start < duration)
        v_load = problem.heart_mass @ (area * (capacitance / dt * v - cells.current(v, dt))
                                       + applied)
        u_load = (problem.heart_mass @ problem.nodal('source', 'extracellular', time)
                  + u.load_from_torso())
        if splitting == 'coupled':
            v, ue = np.split(solve_both(np.append(v_load, u_load)), 2)
        else:
            old, v = v, solve_v(v_load - bidomain * (inner @ u.ue))
            ue = solve_ue(u_load - inner @ (old if splitting == 'jacobi' else v))
        u.accept(ue)
        yield time, v, u


def twelve_leads(potentials: Array) -> Array:
    ra, la, ll = potentials[:3]
    return np.append([la - ra, ll - ra, ll - la, ra - (la + ll) / 2, la - (ra + ll) / 2,
                      ll - (ra + la) / 2], potentials[3:] - (ra + la + ll) / 3)


def run(case: pathlib.Path, folder: pathlib.Path, *settings: str) -> None:
    """Writes ecg.csv if the case has leads, and else probes.csv, with a row for every step."""
    problem = Problem(case, settings)
    rows: list[dict[str, float]] = []
    if 'leads' in problem.case:
        lines = (problem.folder / problem.case['leads']['electrodes']).read_text().split()
        places = dict(line.split(',', 1) for line in lines)
        nodes = [problem.nearest_node(places[name]) for name in ELECTRODES]
        rows = [{'time_ms': time, **dict(zip(LEADS, twelve_leads(u.ut[nodes])))}
                for time, _, u in simulate(problem)]
    else:
        probes = {name: problem.nearest_node(text) for name, text in problem.case['probes'].items()}
        volumes = problem.heart_mass @ np.ones(problem.size)
        for time, v, u in simulate(problem):
            mean = 0 if problem.sections('boundary') else np.average(u.ue, weights=volumes)
            rows.append({'time_ms': time})
            for name, node in probes.items():
                if volumes[node] > 0:
                    rows[-1][f'{name}.vm'] = v[node]
                rows[-1][f'{name}.u'] = (u.ue if volumes[node] > 0 else u.ut)[node] - mean
    folder.mkdir(parents=True, exist_ok=True)
    np.savetxt(folder / ('ecg.csv' if 'leads' in problem.case else 'probes.csv'),
               [list(row.values()) for row in rows], '%.10g', ',', header=','.join(rows[0]),
               comments='')


if __name__ == '__main__':
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    run(pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2]), *sys.argv[3:])
