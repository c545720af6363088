#!/usr/bin/env python3
"""Measures the speeds that the README and docs/performance.md quote, on the built-in thorax.

It compares ecgsim with the PETSc baseline on thorax.ini, as run.py does, and then times the
examples. It takes a few minutes, and needs PETSc (Debian: libpetsc-real-dev) and an idle machine.
"""
import dataclasses

from measure import HERE, THORAX, Setup, parser, print_table
from run import BASELINES, VARIANTS, print_rows, run_baseline, run_variant

EXAMPLES = HERE.parent / 'examples'


def time_examples(setup: Setup) -> None:
    home = setup.output.resolve()
    mesh = f"mesh.cache_file={home / 'examples_mesh.nc'}"
    caches = [mesh, f"leads.lead_field_file={home / 'examples_lead_fields.nc'}"]

    def seconds(name: str, settings: list[str], ranks: int = 1) -> str:
        example = dataclasses.replace(setup, case=EXAMPLES / f'{name}.ini')
        return f'{example.ecgsim(name, settings, ranks)[0].wall:.1f}'

    seconds('eikonal', caches)  # fills the caches
    print_table(['example', 'seconds'], [
        ['`normal.ini` on 2 ranks, including the meshing',
         seconds('normal', ['mesh.cache_file='], ranks=2)],
        ['`normal.ini` on one core, with a cached mesh', seconds('normal', [mesh])],
        ['`eikonal.ini` on one core, with a cached mesh and lead fields',
         seconds('eikonal', caches)],
        ['`strip.ini`, 10 s of ECG, with the same caches', seconds('strip', caches)]])


def main() -> None:
    setup = Setup.of(parser(str(__doc__), takes_case=False).parse_args(), THORAX)
    rows = {name: run_baseline(setup, name) for name in BASELINES}
    rows.update((name, run_variant(setup, name)) for name in VARIANTS)
    print_rows(setup, rows)
    time_examples(setup)


if __name__ == '__main__':
    main()
