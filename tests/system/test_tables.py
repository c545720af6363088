"""What one table accepts, all accept: ECGs, electrodes, activation maps, lead systems, sweeps."""
import csv
import itertools

import numpy as np
import pytest

import square
from harness import columns, difference, ecgsim, overrides, refused, run

CLEAN = 'time_ms,I,II\n0,0,0.1\n2,0.5,1.2\n4,-0.25,0.3\n'
IN_SECONDS = '0,0,0.1\n0.002,0.5,1.2\n0.004,-0.25,0.3\n'
IN_MICROVOLTS = '0,0,100\n2,500,1200\n4,-250,300\n'


def compare(folder, name, *words, reference=CLEAN, **options):
    """The rows of the comparison with a reference, by lead, and the warnings."""
    (folder / 'reference.csv').write_text(reference)
    done = ecgsim('compare', name, 'reference.csv', '--csv', *words, cwd=folder, **options)
    return {row['lead']: row for row in csv.DictReader(done.stdout.splitlines())}, done.stderr


def compare_text(folder, text, *words, **options):
    (folder / 'a.csv').write_text(text)
    return compare(folder, 'a.csv', *words, **options)


def save_record(folder, counts, gains):
    """Writes r.hea and r.dat, at 500 Hz."""
    np.column_stack(list(counts.values())).astype('<i2').tofile(folder / 'r.dat')
    lines = [f'r.dat 16 {gain} 16 0 0 0 0 {name}\n' for name, gain in zip(counts, gains)]
    (folder / 'r.hea').write_text(f'r {len(counts)} 500\n' + ''.join(lines))


@pytest.mark.parametrize('text', [
    'time,I,II\nms,microvolts,micro-Volt\n' + IN_MICROVOLTS,
    'time,I,II\ns,Volts,Volts\n0,0,0.0001\n0.002,0.0005,0.0012\n0.004,-0.00025,0.0003\n',
    'time_ms,I_uV,II_uV\n' + IN_MICROVOLTS,
    'Time (msec),I / µV,II in microvolts\n' + IN_MICROVOLTS,
    'Time (sec),I,II\n' + IN_SECONDS,
    "'Elapsed time','I','II'\n'seconds','mV','mV'\n" + IN_SECONDS,
    "'Elapsed time','I','II'\n'hh:mm:ss.mmm','mV','mV'\n"
    "'0:00.000',0,0.1\n'0:00.002',0.5,1.2\n'0:00.004',-0.25,0.3\n",
    'Patient,Test\nDate,2026-01-05\nTime,10:30:00\n\n' + CLEAN,
    'Time,10:30:00,local,winter\nt [us];I;II\n0;0;0,1\n2000;0,5;1,2\n4000;-0,25;0,3\n',
    'time,I,II,notes\n0 s,0 mV,100 uV,1\n2 ms,0.5,1.2 mV,t\n4 ms,-250 uV,0.3,\n'])
def test_an_ecg_is_the_same_under_any_usual_header(tmp_path, text):
    found, warnings = compare_text(tmp_path, text)
    assert list(found) == ['I', 'II', 'overall'] and not warnings
    assert float(found['overall']['largest_mV']) < 1e-12


def test_an_ending_that_may_be_part_of_a_name_stays_there(tmp_path):
    text = CLEAN.replace('I,II', 'lead_I,lead_V')
    found, _ = compare_text(tmp_path, text, reference='time_ms,lead_V (mV)\n0,0.1\n4,0.3\n')
    assert float(found['lead_V']['largest_mV']) == 0


def test_a_wfdb_header_takes_the_same_units_and_an_unknown_one_is_named(tmp_path):
    counts = {'I': [0, 500, -250], 'II': [100, 1200, 300]}
    save_record(tmp_path, counts, ['1/microvolts', '1e6/V'])
    found, warnings = compare(tmp_path, 'r.hea')
    assert float(found['overall']['largest_mV']) < 1e-12 and not warnings
    save_record(tmp_path, counts, ['1/uV', '1/mmHg'])
    assert "'mmHg' of II" in compare(tmp_path, 'r.hea')[1]
    assert "'adu' of I" in compare_text(tmp_path, 'time,I,II\nms,adu,uV\n' + IN_MICROVOLTS)[1]


@pytest.mark.parametrize('text, words', [
    (CLEAN.replace('\n2,', '\n#REF!,'), "a.csv:3: '#REF!'"),
    (CLEAN.replace('0.5', '#DIV/0!'), "a.csv:3: '#DIV/0!'"),
    (CLEAN.replace('time_ms', 'time (beats)'), "'beats' in column 'time (beats)' is not a known"),
    ('time,I,II\nticks,mV,mV\n' + IN_SECONDS, "'ticks' in column 'time' is not a known unit")])
def test_an_ecg_that_would_be_misread_is_refused(tmp_path, text, words):
    (tmp_path / 'a.csv').write_text(text)
    assert words in refused('plot', 'a.csv', cwd=tmp_path)


@pytest.mark.parametrize('gap', ['', 'NaN', '#N/A'])
def test_a_missing_sample_is_a_gap(tmp_path, gap):
    found, warnings = compare_text(tmp_path, CLEAN.replace('0.5', gap).replace('-0.25', '-0.5'))
    assert 'a.csv:3: a sample of I is missing' in warnings
    assert float(found['I']['relative_l2']) == 1 and float(found['II']['relative_l2']) == 0


def test_gains_that_break_einthovens_law_are_found_and_can_be_replaced(tmp_path):
    one, two = np.random.default_rng(1).integers(-900, 900, size=(2, 40))
    counts = {'i': one, 'ii': two, 'iii': two - one + 70}
    true = 'time_ms,I,II,III\n' + ''.join(
        f'{2 * row},{a / 1000},{b / 1000},{c / 1000}\n'
        for row, (a, b, c) in enumerate(zip(*counts.values())))
    save_record(tmp_path, counts, [1299, 634, 1001])
    warnings = ecgsim('plot', 'r.hea', '--paper', '--leads', 'I', cwd=tmp_path).stderr
    assert 'III = II - I' in warnings and '--gain' in warnings
    for gain in ('1000', 'r.hea=1000'):
        found, warnings = compare(tmp_path, 'r.hea', '--gain', gain, reference=true)
        assert float(found['overall']['largest_mV']) < 1e-12 and not warnings
    assert 'none of the files' in refused('plot', 'reference.csv', '--gain', 5, cwd=tmp_path)
    assert 'Einthoven' in compare_text(tmp_path, true.replace('I,II,', 'II,I,'), reference=true)[1]


def test_compare_gives_no_figure_where_there_is_none(tmp_path):
    reference = 'time_ms,zero,flat,good\n0,0,3,1\n1,1e-17,3,2\n2,0,3,4\n'
    ours = 'time_ms,zero,flat,good\n0,1,3,1\n1,2,3,2\n2,0,6,4\n'
    found, warnings = compare_text(tmp_path, ours, reference=reference)
    assert [found['zero'][key] for key in ('relative_l2', 'largest_mV', 'correlation')] == [
        '', '2', '']
    assert float(found['flat']['relative_l2']) == pytest.approx(3 ** -0.5)
    assert found['flat']['correlation'] == '' and found['good']['correlation'] == '1'
    assert 'the reference is zero: zero\n' in warnings and 'samples: zero, flat\n' in warnings
    said = ecgsim('compare', 'a.csv', 'reference.csv', cwd=tmp_path).stdout
    assert said.splitlines()[2].split() == ['zero', '-', '2', '1', '-']
    zero = 'time_ms,zero\n0,0\n1,0\n2,0\n'
    assert 'not met' in compare(tmp_path, 'a.csv', '--tolerance', 9, reference=zero, status=1)[1]
    compare_text(tmp_path, zero, '--tolerance', 0, reference=zero)


def test_leads_are_matched_by_name_among_thousands(tmp_path):
    def table(order):
        return ('time_ms,' + ','.join(f'lead{i}' for i in order) + '\n' + ''.join(
            f'{time},' + ','.join(str(i * time + 1) for i in order) + '\n' for time in range(3)))
    found, _ = compare_text(tmp_path, table(range(5000, 0, -1)), reference=table(range(1, 5001)))
    assert len(found) == 5001 and float(found['overall']['largest_mV']) == 0


MAP_CASE = """\
[mesh]
file = square.msh
unit = cm
[heart]
regions = 1
model = prescribed
sigma_i = 1 mS/cm
sigma_e = 2 mS/cm
[activation]
file = map.csv
upstroke = 4
[torso.tissue]
regions = 2
sigma = 2 mS/cm
[time]
step = 4
end = 80
[leads]
system = own.csv
electrodes = electrodes.csv
"""
POINTS = [(x, y, 3 + x + 2 * y, 50 + x) for x, y in itertools.product((6, 8, 10), repeat=2)]
TABLES = {'map.csv': 'x,y,dep_ms,rep_ms\n' + ''.join('%g,%g,%g,%g\n' % p for p in POINTS),
          'electrodes.csv': 'name,x,y\nA,0,3.5\nB,16,12\n',
          'own.csv': 'lead,A,B\nL,0.5,-0.5\n'}


def write_map_case(folder, changes):
    folder.mkdir(exist_ok=True)
    square.write_case(folder).write_text(MAP_CASE)
    for name, text in {**TABLES, **changes}.items():
        (folder / name).write_text(text)
    return folder / 'case.ini'


def test_the_tables_of_a_case_take_units_titles_notes_and_gaps(tmp_path):
    plain = run(write_map_case(tmp_path / 'plain', {}), tmp_path / 'plain.out') / 'ecg.csv'
    assert np.ptp(columns(plain)['L']) > 0.1
    case = write_map_case(tmp_path / 'other', {
        'map.csv': 'x (mm),y (m),dep (s),rep,notes\n,,,msec\n70,0.07,NaN,,no signal\n' + ''.join(
            f'{10 * x},{y / 100},{dep / 1000},{rep},\n' for x, y, dep, rep in POINTS),
        'electrodes.csv': 'Name;Subject 7\n\nLabel;X_mm;Y [inches]\nA;0;3,5 cm\nB;160;120 mm\n',
        'own.csv': 'Lead;mine\n\n;lead;A;B;source\n1;L;0,5;-0,5;our lab, 2024\n'})
    done = ecgsim(case, '--output', tmp_path / 'other.out')
    assert 'map.csv:3: this point has no activation time' in done.stderr
    assert difference(tmp_path / 'other.out' / 'ecg.csv', plain) < 1e-9


@pytest.mark.parametrize('name, old, new, words', [
    ('map.csv', '\n6,6,', '\n#N/A,6,', "map.csv:2: '#N/A'"),
    ('map.csv', 'dep_ms', 'dep (beats)', "'beats' in column 'dep (beats)' is not a known unit"),
    ('map.csv', '21,56', '21,', 'map.csv:2: this point has no repolarisation time'),
    ('electrodes.csv', 'x,', 'x (px),', "'px' in column 'x (px)' is not a known unit")])
def test_a_table_of_a_case_that_would_be_misread_is_refused(tmp_path, name, old, new, words):
    case = write_map_case(tmp_path, {name: TABLES[name].replace(old, new)})
    assert words in refused('check', case)


def sweep(folder, table, *settings, **options):
    """The rows of sweep.csv, and the warnings."""
    (folder / 'table.csv').write_text(table)
    done = ecgsim('sweep', write_map_case(folder, {}), 'table.csv', '--overwrite',
                  *overrides(settings), cwd=folder, **options)
    with open(folder / 'table.out' / 'sweep.csv', newline='') as file:
        return list(csv.DictReader(file)), done.stderr


def swept_ecg(folder, row):
    return folder / 'table.out' / 'runs' / row['name'] / 'ecg.csv'


@pytest.mark.parametrize('table', [
    'activation.upstroke [s]\n0.002\n2*0.001\n2 ms\nshort\nsame/s\n',
    'Name,Subject 7\nname,activation.upstroke_s\na,0.002\nb,"max(0.001,0.002)"\n',
    'name;activation.upstroke;why\n;seconds;\na;0,002;for Jo\nb;2*0,001;\n',
    'activation.upstroke in microseconds\n2000,0\n',
    'constants.own [s],activation.upstroke [s]\n2*0.001,own\n'])
def test_the_unit_of_a_sweeps_column_goes_with_every_value_that_has_none(tmp_path, table):
    rows, _ = sweep(tmp_path, table, 'constants.short=0.002 s', 'constants.same=0.004',
                    'constants.s=2')
    alone = run(tmp_path / 'case.ini', tmp_path / 'alone', 'activation.upstroke=2') / 'ecg.csv'
    assert max(difference(swept_ecg(tmp_path, row), alone) for row in rows) < 1e-9


def test_lists_and_points_in_a_sweep_keep_their_commas(tmp_path):
    rows, _ = sweep(tmp_path, 'heart.regions;probes.a [mm];time.end\n1,1;80,70;8,0\n')
    assert [rows[0][key] for key in ('status', 'heart.regions', 'time.end')] == ['done', '1,1', '8']
    alone = run(tmp_path / 'case.ini', tmp_path / 'alone', 'probes.a=8, 7', 'time.end=8')
    assert difference(swept_ecg(tmp_path, rows[0]).with_name('probes.csv'),
                      alone / 'probes.csv') < 1e-9
    # A list is no evidence that 1,000 has a decimal comma.
    rows, _ = sweep(tmp_path, 'heart.regions,time.end\n"1,1",8\n1,"1,000"\n', status=1)
    assert [row['status'] for row in rows] == ['done', 'refused']


def test_a_sweep_names_what_it_skips_or_does_not_know(tmp_path):
    rows, warnings = sweep(tmp_path, 'name,time.end [ticks],Activation.V Max\n#1,8\n'
                           '"#2",8 ms,(5)\nc,2*4\n', status=1)
    assert [(row['name'], row['status']) for row in rows] == [('#2', 'done'), ('c', 'refused')]
    assert 'table.csv:2: this row starts with #' in warnings
    assert 'table.csv:3: (5) is read as a positive number' in warnings
    assert "'ticks' is not a known unit" in rows[1]['message']
