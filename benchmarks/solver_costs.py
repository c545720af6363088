#!/usr/bin/env python3
"""Measures the constants with which `solver.linear = auto` predicts time and memory.

They are in src/linear/plan.c, and the rows of the table have their names. The body is the isolated
3D heart of shell.ini, at several mesh sizes. The constants are rates per unit of the sizes that the
program estimates before it assembles anything, so the same estimates are used here.
"""
import dataclasses

from measure import HERE, Json, Setup, parser, print_table

SPHERE = ['geometry.dimension=3', 'geometry.skin_size=30']
ISOLATED = ['torso.tissue=', 'torso.blood=', 'probes=']
FLOAT_BYTES = 4  # of an entry of the factor that is kept


@dataclasses.dataclass
class Body:
    """A mesh, and its estimated sizes: those of continuous_size in the program."""
    setup: Setup
    settings: list[str]
    nodes: float
    elements: float
    entries: float
    factor_entries: float

    @staticmethod
    def of(setup: Setup, size: float) -> 'Body':
        setup.output.mkdir(parents=True, exist_ok=True)
        settings = [*SPHERE, f'geometry.mesh_size={size}',
                    f"mesh.cache_file={setup.output.resolve() / f'shell_{size}.nc'}"]
        mesh = setup.ecgsim('costs', [*settings, 'time.end=0', 'solver.linear=amg'])[1]['mesh']
        nodes = mesh['heart_nodes']
        fill = min(30 + 28 * 4 * nodes / mesh['interface_faces'], nodes / 2)
        return Body(setup, [*settings, *ISOLATED], nodes, mesh['heart_elements'], 14 * nodes,
                    fill * nodes)

    def run(self, *settings: str) -> Json:
        """The summary, with each stage's time in nanoseconds of the processor."""
        usage, summary = self.setup.ecgsim('costs', [*self.settings, *settings])
        for stage in summary['stages'].values():
            stage['ns'] = 1e9 * stage['seconds'] * min(usage.cpu / usage.wall, 1)
        return summary


def peak(summary: Json) -> float:
    return float(summary['memory']['total_bytes'])


def measure_body(body: Body, end: float, per_rank: float) -> dict[str, float]:
    multigrid = body.run(f'time.end={end}', 'solver.linear=amg')
    direct = body.run(f'time.end={end}')
    if direct['linear_solver'] != 'direct':
        raise SystemExit('auto chose multigrid; give a later --end')
    first = body.run('time.end=0', 'solver.linear=amg', 'initial.vm=-80 + 100 * (y > 14)',
                     'probes.wall=15, 16, 0')
    membrane = body.run('heart.model=monodomain', 'time.end=1')
    cycles, sweeps = multigrid['solvers']['ue'], direct['solvers']['ue']

    def time(summary: Json, stage: str) -> float:
        return float(summary['stages'][stage]['ns'])

    return {
        'HIERARCHY': time(multigrid, 'solver_setup') / body.entries,
        'CYCLE': time(multigrid, 'ue') / cycles['iterations'] / body.entries,
        'FIRST_CYCLES': first['solvers']['ue']['iterations'],
        'LATER_CYCLES': cycles['iterations_per_solve'],
        'ORDERING + MULTIPLICATION * pairs': time(direct, 'solver_setup') / body.nodes,
        'pairs in a row of the factor': (body.factor_entries / body.nodes)**2,
        'SWEEPS': time(direct, 'ue') / sweeps['iterations'] / body.factor_entries,
        'LATER_SWEEPS': sweeps['iterations_per_solve'],
        'PER_RANK, in MB': per_rank / 1e6,
        'PER_ELEMENT + MEMBRANE_ENTRY * entries': (peak(membrane) - per_rank) / body.elements,
        'entries for an element': body.entries / body.elements,
        'POTENTIAL_ENTRY + POTENTIAL_ROW / 14 + HIERARCHY_ENTRY':
            (peak(multigrid) - peak(membrane)) / body.entries,
        'FACTORISING_ENTRY, at most':
            (peak(direct) - peak(membrane)) / body.factor_entries - FLOAT_BYTES,
        **{f'predicted / measured memory, {name}': run['memory']['predicted_bytes'] / peak(run)
           for name, run in [('amg', multigrid), ('direct', direct)]},
    }


def main() -> None:
    made = parser(str(__doc__), takes_case=False)
    made.add_argument('--sizes', nargs='+', type=float, default=[1.2, 0.9], metavar='MM',
                      help="of the heart's elements")
    made.add_argument('--end', type=float, default=100, metavar='MS', help='of the long runs')
    options = made.parse_args()
    setup = Setup.of(options, HERE / 'shell.ini')
    per_rank = peak(Body.of(setup, 8).run('time.end=1'))
    bodies = [Body.of(setup, size) for size in options.sizes]
    results = [measure_body(body, options.end, per_rank) for body in bodies]
    print_table(['constant', *(f'{body.nodes} nodes' for body in bodies)],
                [[name, *(f'{result[name]:.3g}' for result in results)] for name in results[0]])


if __name__ == '__main__':
    main()
