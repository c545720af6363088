"""The frame round the subcommands: help, options, templates and the reference page."""
import fcntl
import os
import re
import subprocess

import pytest

import square
from harness import ECGSIM, EXAMPLES, PROJECT, ecgsim, refused

TEMPLATES = sorted(str(path.relative_to(EXAMPLES).with_suffix(''))
                   for path in EXAMPLES.rglob('*.ini'))


def test_every_command_has_help_and_a_place_in_the_man_page():
    listing = ecgsim('--help').stdout.split('Commands:\n')[1].split('\n\n')[0]
    commands = [line.split()[0] for line in listing.splitlines()]
    assert set(commands) >= {'run', 'check', 'compare', 'plot', 'mesh', 'cell', 'sweep', 'new'}
    page = subprocess.run(['groff', '-man', '-Tascii', '-P-cbu', '-rLL=200n', '-ww'], text=True,
                          input=ecgsim('--manual').stdout, capture_output=True, check=True)
    assert page.stderr == ''
    for name in commands:
        usage = ecgsim(name, '--help').stdout.splitlines()[0]
        assert name in usage and usage.removeprefix('Usage: ') in page.stdout


def test_the_version_is_the_cited_one_and_names_the_libraries():
    text = ecgsim('--version').stdout
    assert f'\nversion: {text.split()[1]}\n' in (PROJECT / 'CITATION.cff').read_text()
    for library in ('MPI', 'hypre', 'CHOLMOD', 'Gmsh', 'METIS', 'muParser', 'netCDF'):
        assert re.search(library + r'\D*\d+\.\d+', text)


@pytest.mark.parametrize('words, message', [
    ([], 'ecgsim new normal'),
    (['chek', 'a.ini'], "did you mean 'check'?"),
    (['a.ini', '--overwirte'], "did you mean '--overwrite'?"),
    (['a.ini', '--output'], 'write --output DIR'),
    (['a.ini', '--quiet=1'], 'takes no value'),
    (['a.ini', '--set', 'time.end'], 'write --set section.key=value'),
    (['a.ini', '--set', 'time.end=5', 'ms'], "'ms' is one argument too many"),
    (['check'], 'an argument is missing'),
    (['a.ini'], "cannot open 'a.ini'"),
    (['keys', 'sheme'], "did you mean 'scheme'?"),
    (['new', 'nromal'], "did you mean 'normal'?"),
])
def test_a_wrong_command_line_is_refused(words, message, tmp_path):
    assert message in refused(*words, cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_ranks_speak_once(tmp_path):
    case = square.write_case(tmp_path)
    assert "did you mean 'step'?" in refused(case, '--set=time.stpe=1', ranks=3, cwd=tmp_path)
    assert 'no option' in refused(case, '--fast', ranks=3)
    assert ecgsim('keys', 'time', ranks=3).stdout.count('[time]') == 1


def test_lone_runs_share_no_scratch_folder(tmp_path):
    case, scratch = square.write_case(tmp_path), tmp_path / 'scratch'
    scratch.mkdir()
    os.utime(scratch, (0, 0))
    ecgsim('check', case, env=dict(os.environ, OMPI_MCA_orte_tmpdir_base=str(scratch)))
    assert scratch.stat().st_mtime == 0


def test_the_reference_page_is_current():
    page = (PROJECT / 'docs' / 'case-reference.md').read_text()
    is_current = ecgsim('keys', '--markdown').stdout == page
    assert is_current, 'run: build/ecgsim keys --markdown > docs/case-reference.md'


def test_each_template_is_listed_with_a_whole_sentence():
    listed = re.findall(r'^  (\S+)\n((?:      .*\n)+)', ecgsim('new').stdout, re.MULTILINE)
    assert sorted(name for name, _ in listed) == TEMPLATES
    assert all(sentence.endswith('.\n') for _, sentence in listed)


@pytest.mark.parametrize('name', TEMPLATES)
def test_a_template_stands_alone_with_its_comments_and_the_files_that_it_needs(name, tmp_path):
    ecgsim('new', name, tmp_path / 'case.ini')
    text = (tmp_path / 'case.ini').read_text()
    assert not re.search(r'^(include|remove) *=', text, re.MULTILINE) and '\n\n\n' not in text
    example = (EXAMPLES / f'{name}.ini').read_text()
    assert text.splitlines()[0] == example.splitlines()[0]
    assert set(re.findall('#.*', example)) <= set(re.findall('#.*', text))
    for path in re.findall(r'^[\w.]+ *= *(\S+\.(?:geo|csv|msh))\b', text, re.MULTILINE):
        assert (tmp_path / path).is_file()


def test_new_replaces_nothing(tmp_path):
    ecgsim('new', 'sweep', cwd=tmp_path)
    ecgsim('new', 'sweep', 'second.ini', cwd=tmp_path)  # the table is there already, and the same
    (tmp_path / 'sweep.csv').write_text('mine')
    assert 'sweep.ini: this file exists' in refused('new', 'sweep', cwd=tmp_path)
    assert 'sweep.csv: this file exists' in refused('new', 'sweep', 'third.ini', cwd=tmp_path)
    assert (tmp_path / 'sweep.csv').read_text() == 'mine' and not (tmp_path / 'third.ini').exists()


def test_the_libraries_start_no_threads_and_the_cores_stay_free():
    environment = {name: value for name, value in os.environ.items() if 'NUM_THREADS' not in name}
    reader, writer = os.pipe()
    # The program waits at a pipe that is too small for its page, where it can be looked at.
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    with subprocess.Popen([ECGSIM, 'keys', '--markdown'], stdout=writer, env=environment) as child:
        os.close(writer)
        with open(reader, 'rb', buffering=0) as page:
            page.read(1)
            threads, cores = os.listdir(f'/proc/{child.pid}/task'), os.sched_getaffinity(child.pid)
            page.read()
    assert len(threads) == 1 and cores == os.sched_getaffinity(0)
