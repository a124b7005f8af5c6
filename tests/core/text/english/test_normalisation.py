import pytest
from hypothesis import given
from hypothesis import strategies as st
from num2words import num2words

from tests.benchmarks import normalisation as benchmark
from voicebuilder_core.text.english import numbers
from voicebuilder_core.text.languages import front_end

ENGLISH = front_end()

READINGS = """
$4.50 > four dollars and fifty cents
$1, $0.01 and £2.05 > one dollar one cent and two pounds and five pence
a $5 bill > a five dollar bill
$3.5 million or $5k > three point five million dollars or five thousand dollars
20 € > twenty euros
-$5 > minus five dollars
1908, 1900, 2005, 2024 > nineteen oh eight nineteen hundred two thousand five twenty twenty four
1250 soldiers > one thousand two hundred fifty soldiers
the 1960s and '90s > the nineteen sixties and nineties
1914-1918 > nineteen fourteen to nineteen eighteen
29th 1st 112th > twenty ninth first one hundred twelfth
3.14, .5, -5, 007 > three point one four point five minus five zero zero seven
50% > fifty percent
1,200 > one thousand two hundred
10:30, 9:05 pm, 7:00, 5am > ten thirty nine oh five p m seven o'clock five a m
1/2/2024 > january second twenty twenty four
25/12/1999 > december twenty fifth nineteen ninety nine
2024-03-05 > march fifth twenty twenty four
Jan. 5 and 6 March > january fifth and the sixth of march
we may 5 times > we may five times
3/4, 1 1/2, 2½ kg > three quarters one and a half two and a half kilograms
1 km, 5km, 60 km/h > one kilometer five kilometers sixty kilometers per hour
-3°C > minus three degrees celsius
5 in the box > five in the box
555-1234 > five five five one two three four
(212) 555-0100 > two one two five five five zero one zero zero
500-1000 > five hundred to one thousand
1.2.3 > one point two point three
World War II > world war two
Henry VIII and Charles I. > henry the eighth and charles the first
I told Charles I was late > i told charles i was late
the part I like > the part i like
Dr. Lee, Jr. of Elm Dr. > doctor lee junior of elm drive
St. Paul on 5th St. > saint paul on fifth street
James T. Kirk > james t kirk
No. 5, etc. > number five et cetera
tell us about the US > tell us about the u s
TELL US ABOUT IT > tell us about it
www.example.com/a > w w w dot example dot com slash a
http://example.org. > h t t p colon slash slash example dot org
jo.lee@example.com > jo dot lee at example dot com
“It’s a café—naïve” > it's a cafe naive
cafe\u0301 soft\u00adware > cafe software
AT&T R2D2 C++ #1 > at and t r two d two c plus plus number one
x = 2 + y > x equals two plus y
[he] was <not> there {then} *sighs* > he was not there then sighs
it is (or was) [Smith] (the noise of war) > it is or was smith the noise of war
well-known co-op > well known co op
press # or * > press pound or star
x**2, 2 ** n, a*b, 2*x > x squared two to the power of n a times b two times x
if a<b and c>d > if a is less than b and c is greater than d
x << 2 but << come here >> > x less than less than two but come here
a =\u0338 b > a is not equal to b
a|b, Home | About > a bar b home about
he/she and/or I/O, 24/7 > he slash she and or i o twenty four seven
in km/h, mg/kg or miles/hour > in kilometers per hour milligrams per kilogram or miles per hour
user_name is ___ or _so_ > user underscore name is blank or so
an A*, *.txt, **bold** > an a star star dot txt bold
"""


@pytest.mark.parametrize("line", READINGS.strip().splitlines())
def test_reads_as_a_person_would(line):
    written, said = line.split(" > ")
    assert " ".join(word.text for word in ENGLISH.read(written).words) == said


@given(st.integers(0, 10**15 - 1))
def test_numbers_agree_with_num2words(number):
    for ours, kind in (
        (numbers.cardinal(number), "cardinal"),
        (numbers.ordinal(str(number)), "ordinal"),
    ):
        expected = benchmark.plain_words(num2words(number, to=kind))
        assert ours.split() == [word for word in expected if word != "and"]


def test_lj_speech_lines_with_digits(test_data):
    wrong, total = benchmark.misreadings(benchmark.rows(test_data))
    assert total > 400 and len(wrong) <= total / 10
