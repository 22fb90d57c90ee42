from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from netflow_gui import InputError
from netflow_gui.base.exact_array import ExactArray, exceeds
from netflow_gui.base.int_arrays import dot, exact_sum, int_array, sums_by
from netflow_gui.base.numbers import INFINITY, format_number, parse_number, show, to_number

NEAR_THE_EDGE = st.sampled_from([2**31, 2**62 - 1, 2**62, 2**63 - 1, -(2**63), 2**64])
WHOLE = st.integers(-(10**30), 10**30) | st.integers(-9, 9) | NEAR_THE_EDGE
FINITE = WHOLE | st.builds(Fraction, WHOLE, st.sampled_from([2, 3, 10, 1000, 2**62, 7**30]))
NUMBERS = FINITE | st.just(INFINITY)


@given(NUMBERS)
def test_a_number_is_read_back_as_it_was_written_or_shown(value):
    assert parse_number(format_number(value)) == parse_number(show(value)) == value


@pytest.mark.parametrize("text", ["", "nan", "1,5", "1/0", "1_000", "0x10", "1e101", "1e-999", "٣"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_numbers_from_code():
    given_values = [0.1, Decimal("0.1"), "1/10", np.float32(0.1), Fraction(1, 10)]
    assert {to_number(value) for value in given_values} == {Fraction(1, 10)}
    for wrong in (True, None, float("nan"), 10**101):
        with pytest.raises(InputError):
            to_number(wrong)


def test_a_result_of_thousands_of_digits_can_be_written():
    assert format_number(Fraction(10**5000, 3)) == "1" + "0" * 5000 + "/3"


@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=8))
def test_columns_behave_as_lists_of_exact_numbers(pairs):
    left, right = map(list, zip(*pairs, strict=True))
    column, other = ExactArray.of(left), ExactArray.of(right)
    assert list(column) == [column[row] for row in range(len(left))] == left
    assert list(column.followed_by(other)) == left + right
    assert column.put(np.array([0]), other.take(np.array([0]))).equals(
        ExactArray.of(right[:1] + left[1:])
    )
    assert column.sum() == sum(left)
    assert exceeds(column, other).tolist() == [a > b for a, b in pairs]
    assert [left[row] for row in column.order()] == sorted(left)


@given(st.lists(st.tuples(WHOLE, WHOLE), max_size=8))
def test_integer_arrays_never_wrap(pairs):
    left, right = int_array([a for a, _ in pairs]), int_array([b for _, b in pairs])
    assert (
        exact_sum(left)
        == sums_by(np.zeros(len(pairs), int), left, 1)[0]
        == sum(a for a, _ in pairs)
    )
    assert dot(left, right) == sum(a * b for a, b in pairs)
