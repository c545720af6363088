#!/usr/bin/env python3
"""Runs ecgsim and the baseline on one case, one after the other, and compares them.

The baseline is the paper's scheme as it is usually solved: PETSc's CG with BoomerAMG to 1e-6, from
the last step's solution; or PETSc with CHOLMOD. It needs PETSc (Debian: libpetsc-real-dev).
Times are of whole runs, set-up included, on one core unless a row says 2 ranks. The built-in thorax
is meshed once beforehand, so that no row includes the meshing.
"""
import argparse
import csv
import dataclasses
import json
import pathlib
import sys
from typing import Optional

from measure import Json, Setup, Usage, iterations, measure, parser, print_table

BASELINES = {'petsc_amg': 'baseline, CG + BoomerAMG', 'petsc_cholmod': 'baseline, CHOLMOD'}
SAME_SOLVER = {'amg': 'petsc_amg', 'direct': 'petsc_cholmod'}
# The label, the settings and the ranks.
VARIANTS = {
    'auto': ('ecgsim', ['solver.linear=auto'], 1),
    'amg': ('ecgsim, amg', ['solver.linear=amg'], 1),
    'auto_2': ('ecgsim, 2 ranks', ['solver.linear=auto'], 2),
    'amg_2': ('ecgsim, amg, 2 ranks', ['solver.linear=amg'], 2),
    'lead_field': ('ecgsim, monodomain, lead_field',
                   ['heart.model=monodomain', 'scheme.coupling=lead_field'], 1),
}
PARTS = [*BASELINES, *VARIANTS, 'bandwidth']


@dataclasses.dataclass
class Row:
    label: str
    usage: Usage
    iterations: str
    ecg: Optional[pathlib.Path]  # None for an estimate
    baseline: Optional[str] = None  # the baseline with the same model and kind of linear solver


def call_baseline(setup: Setup, name: str, method: str, *settings: str) -> tuple[Usage, Json]:
    program = setup.build / 'benchmarks' / 'baseline'
    if not program.exists():
        sys.exit('The baseline needs PETSc. Install it (Debian: libpetsc-real-dev), or leave the '
                 'baseline out with --only.')
    (setup.output / name).mkdir(parents=True, exist_ok=True)
    usage = measure(program, method, setup.output / name / 'ecg.csv', setup.case, *setup.settings,
                    *settings)
    return usage, json.loads(usage.output)


def run_baseline(setup: Setup, name: str) -> Row:
    method = name.removeprefix('petsc_')
    usage, costs = call_baseline(setup, name, method)
    return Row(BASELINES[name], usage, iterations(costs[method]), setup.output / name / 'ecg.csv')


def sample_baselines(setup: Setup, every: int) -> dict[str, Row]:
    """One run gives both rows: CHOLMOD solves every step, and multigrid a few of them as well."""
    whole, costs = call_baseline(setup, 'petsc_cholmod', str(every))
    shared = whole.cpu - sum(cost['setup_seconds'] + cost['seconds'] for cost in costs.values())
    rows = {}
    for name, label in BASELINES.items():
        method = name.removeprefix('petsc_')
        cost, share = costs[method], costs[method]['steps'] / costs['cholmod']['steps']
        cpu = shared + cost['setup_seconds'] + cost['seconds'] / share
        alone, _ = call_baseline(setup, 'petsc_memory', method, 'time.end=0')
        rows[name] = Row(label, Usage(cpu * whole.wall / whole.cpu, cpu, alone.peak_bytes, ''),
                         iterations(cost), setup.output / name / 'ecg.csv')
    rows['petsc_amg'].ecg = None
    rows['petsc_amg'].label += (f", EXTRAPOLATED from {costs['amg']['steps']} of "
                                f"{costs['cholmod']['steps']} steps")
    return rows


def run_variant(setup: Setup, name: str) -> Row:
    label, settings, ranks = VARIANTS[name]
    usage, summary = setup.ecgsim(name, settings, ranks)
    usage.peak_bytes = max(usage.peak_bytes, summary['memory']['total_bytes'])
    if 'solver.linear=amg' not in settings:
        label += f" ({summary['linear_solver']})"
    baseline = None if name == 'lead_field' else SAME_SOLVER[summary['linear_solver']]
    return Row(label, usage, iterations(summary), setup.output / name / 'ecg.csv', baseline)


def error(setup: Setup, ecg: Optional[pathlib.Path], reference: Optional[pathlib.Path]) -> str:
    if not ecg or not reference:
        return ''
    if ecg == reference:
        return 'reference'
    table = measure(setup.build / 'ecgsim', 'compare', '--csv', ecg, reference).output
    overall = list(csv.DictReader(table.splitlines()))[-1]
    return f"{100 * float(overall['relative_l2']):.2g}%"


def speed_up(row: Row, baseline: Optional[Row]) -> str:
    return f'{baseline.usage.wall / row.usage.wall:.1f}' if baseline else ''


def print_rows(setup: Setup, rows: dict[str, Row], reference: Optional[pathlib.Path] = None,
               monodomain_reference: Optional[pathlib.Path] = None) -> None:
    exact = rows.get('petsc_cholmod')
    reference = reference or (exact.ecg if exact else None)
    table = []
    for name, row in rows.items():
        against = monodomain_reference if name == 'lead_field' else reference
        table.append([row.label, f'{row.usage.wall:.1f}', f'{row.usage.cpu:.1f}',
                      speed_up(row, rows.get(row.baseline or '')),
                      speed_up(row, rows.get('petsc_amg')), f'{row.usage.peak_bytes / 1e6:.0f}',
                      row.iterations, error(setup, row.ecg, against)])
    print_table(['run', 'wall, s', 'CPU, s', 'speed-up, same solver', 'speed-up over BoomerAMG',
                 'peak, MB', 'iterations per solve', 'ECG error'], table)
    print("A speed-up is a baseline's wall time over this row's. CPU time and memory are summed "
          'over the ranks.')
    if reference:
        print(f'The error is the relative L2 difference over all leads from {reference}.')
    if 'lead_field' in rows:
        print('The monodomain is another model; its reference is',
              f"{monodomain_reference or 'not given (run.py --monodomain-reference)'}.")


def print_bandwidth(setup: Setup) -> None:
    rates = json.loads(measure(setup.build / 'benchmarks' / 'bandwidth', setup.case,
                               *setup.settings).output)
    memory = rates['memory_bytes_per_second']
    print_table(['kernel', 'data, MB', 'GB/s', "share of memory's rate", 'share of a plain read'],
                [[name, f"{kernel['held_bytes'] / 1e6:.1f}",
                  f"{kernel['bytes_per_second'] / 1e9:.1f}",
                  f"{kernel['bytes_per_second'] / memory:.0%}",
                  f"{kernel['bytes_per_second'] / kernel['stream_bytes_per_second']:.0%}"]
                 for name, kernel in rates['kernels'].items()])
    print(f"One core reads memory at {memory / 1e9:.1f} GB/s ({rates['simd']}). The plain read is "
          "of as many bytes as the kernel's data, which may fit in a cache.")


def parse_options() -> argparse.Namespace:
    made = parser(str(__doc__))
    made.add_argument('--only', nargs='+', choices=PARTS, default=PARTS, metavar='PART',
                      help='from ' + ', '.join(PARTS))
    made.add_argument('--sample', type=int, metavar='N',
                      help='times the multigrid baseline at every Nth step only, while CHOLMOD '
                      'carries the run, and extrapolates')
    made.add_argument('--reference', type=pathlib.Path, metavar='ECG.csv',
                      help="for the errors; by default the CHOLMOD baseline's ECG")
    made.add_argument('--monodomain-reference', type=pathlib.Path, metavar='ECG.csv')
    return made.parse_args()


def main() -> None:
    options = parse_options()
    setup = Setup.of(options)
    if options.sample and 'petsc_amg' in options.only:
        rows = sample_baselines(setup, options.sample)
    else:
        rows = {name: run_baseline(setup, name) for name in BASELINES if name in options.only}
    rows.update((name, run_variant(setup, name)) for name in VARIANTS if name in options.only)
    print(setup.case, *setup.settings)
    if rows:
        print_rows(setup, rows, options.reference, options.monodomain_reference)
    if 'bandwidth' in options.only:
        print_bandwidth(setup)


if __name__ == '__main__':
    main()
