"""The manual: its links lead somewhere, its keys exist, and its commands run."""
import collections
import pathlib
import re
import sys

import pytest

from harness import ECGSIM, PROJECT, ecgsim
from manual import FENCE, PAGES, blocks, run_page

SHRINK = pathlib.Path(__file__).with_name('shrink.py')
SOURCE_FOLDERS = 'benchmarks cmake docs examples geometry include leads scripts src tests'.split()
each_page = pytest.mark.parametrize('page', PAGES, ids=lambda page: str(page.relative_to(PROJECT)))


def prose(page):
    return FENCE.sub('', page.read_text())


def anchors(page):
    """GitHub makes them from the headings."""
    return {re.sub(r'[^\w -]', '', heading.lower()).replace(' ', '-')
            for heading in re.findall(r'^#+ (.*)', prose(page), re.M)}


def links(page):
    return re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', re.sub(r'\$.*?\$', '', prose(page)))


def resolve(link, page):
    return (page.parent / (link.partition('#')[0] or page.name)).resolve()


def is_broken(link, page):
    target, anchor = resolve(link, page), link.partition('#')[2]
    return not target.exists() or bool(anchor and anchor not in anchors(target))


@each_page
def test_every_link_and_anchor_exists(page):
    assert [link for link in links(page) if is_broken(link, page)] == []


@each_page
def test_every_path_of_the_repository_that_a_page_names_exists(page):
    # A capital letter marks a placeholder, as in src/cli/NAME.c.
    folders = '|'.join(set(SOURCE_FOLDERS) - {'leads', 'geometry'})
    paths = re.findall(rf'(?<![\w./-])(?:{folders})/[\w./*-]*[\w*]', page.read_text())
    assert [path for path in paths if path.islower() and not list(PROJECT.glob(path))] == []


def test_every_page_that_the_sources_and_messages_name_exists():
    files = [*PROJECT.iterdir(), *PROJECT.glob('.ci/*'),
             *(file for folder in SOURCE_FOLDERS for file in (PROJECT / folder).rglob('*'))]
    named = {link for file in files if file.is_file() for link in
             re.findall(r'\bdocs/[\w/-]+\.md(?:#[\w-]+)?', file.read_text(errors='replace'))}
    assert 'docs/clusters.md' in named
    assert [link for link in named if is_broken(link, PROJECT / 'README.md')] == []


def test_the_index_lists_every_page_and_every_picture_is_shown():
    index = PROJECT / 'docs' / 'README.md'
    listed = {resolve(link, index) for link in links(index)}
    assert set(PROJECT.glob('docs/*.md')) - listed == {index}
    shown = {resolve(link, page) for page in PAGES for link in links(page)}
    assert set(PROJECT.glob('docs/images/*.[ps][nv]g')) <= shown


def test_every_key_that_a_page_names_is_known_to_the_program():
    sections = re.split(r'^### `\[(\w+)', ecgsim('keys', '--markdown').stdout, flags=re.M)[1:]
    keys = collections.defaultdict(set)
    for section, text in zip(sections[::2], sections[1::2]):
        keys[section].update(re.findall(r'`(\w+)`', text))
    free = {'constants', 'geometry', 'probes', 'study'}  # the user chooses their keys
    named = {(section, key) for page in PAGES for section, key in
             re.findall(r'`(\w+)\.(?:NAME\.)?([a-z_]+)(?: = [^`]+)?`', prose(page))
             if section in keys.keys() - free}
    extensions = set('c h csv exo ini json lon msh nc svg'.split())
    assert ('scheme', 'coupling') in named
    assert [(section, key) for section, key in named if key not in keys[section] | extensions] == []


def test_the_excerpts_are_in_the_files_that_they_quote():
    excerpts = [block for page in PAGES for block in blocks(page) if 'from' in block.marks]
    assert excerpts
    for block in excerpts:
        lines = (PROJECT / block.marks['from']).read_text().splitlines()
        assert set(block.text.splitlines()) <= {line.split('#')[0].strip() for line in lines}


@each_page
def test_no_command_escapes_the_test_in_a_block_without_a_language(page):
    assert {block.language for block in blocks(page)} <= {'sh', 'ini', 'c', 'csv', 'text'}
    assert re.findall(r'^ {4,}(?:ecgsim|mpirun|benchmarks/).*', prose(page), re.M) == []


def test_the_blocks_that_are_not_run_are_counted():
    reasons = collections.Counter(
        block.marks.get('needs', 'long') for page in PAGES for block in blocks(page)
        if block.marks.keys() & {'needs', 'long'})
    assert reasons == {'long': 15, 'root': 3, 'modules': 1, 'slurm': 2, 'data': 1}


@pytest.fixture(scope='module')
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp('meshes')


def has_quick_commands(page):
    return any(block.language == 'sh' and not block.marks.keys() & {'needs', 'long'}
               for block in blocks(page))


@pytest.mark.parametrize('page', filter(has_quick_commands, PAGES), ids=lambda page: page.name)
def test_the_commands_run(tmp_path, cache, page):
    program = [sys.executable, str(SHRINK), ECGSIM, str(cache)]
    assert run_page(page, tmp_path, program, include_long=False) == []
