"""Which bulletins may be the newest. Each story stands just on one side of a rule."""

from tests.rules.timeline.ordering import Order, correcting, issuing, lifting, withdrawing


def test_a_correction_long_after_a_higher_serial_has_that_as_its_rival():
    fifth = issuing(serial=5, issued="2025-07-09 23:00")
    correction = correcting(serial=3, issued="2026-06-10 00:00")

    order = Order(fifth, correction)

    assert order.floods == [[fifth], [correction]]
    assert order.may_be_newest == [fifth, correction]


def test_a_bulletin_of_the_same_time_is_no_rival():
    earlier_fifth = issuing(serial=5, issued="2026-07-10 00:00")
    later_fifth = issuing(serial=5, issued="2026-07-10 00:00")

    order = Order(earlier_fifth, later_fifth)

    assert order.floods == [[earlier_fifth], [later_fifth]]
    assert order.may_be_newest == [later_fifth]


def test_a_lone_first_bulletin_is_in_doubt_beside_a_warning_after_an_all_clear():
    all_clear = lifting(serial=4, issued="2026-07-08 22:00")
    fifth = issuing(serial=5, issued="2026-07-08 23:00")
    first = issuing(serial=1, issued="2026-07-09 00:00")

    order = Order(all_clear, fifth, first)

    assert order.floods == [[all_clear, fifth], [first]]
    assert order.may_be_newest == [fifth, first]


def test_a_lone_first_bulletin_is_rivalled_only_by_the_end_of_the_flood_before():
    all_clear = lifting(serial=3, issued="2026-07-07 00:00")
    withdrawal = withdrawing(serial=5, issued="2026-07-09 18:00")
    sixth = issuing(serial=6, issued="2026-07-09 19:00")
    first = issuing(serial=1, issued="2026-07-10 00:00")

    order = Order(all_clear, withdrawal, sixth, first)

    assert order.floods == [[all_clear], [withdrawal, sixth], [first]]
    assert order.may_be_newest == [sixth, first]


def test_a_stray_of_last_year_is_a_rival_and_a_flood_with_the_newests_serial_is_not():
    fourth = issuing(serial=4, issued="2025-07-09 23:00")
    withdrawal = withdrawing(serial=1, issued="2026-06-09 23:00")
    third = issuing(serial=3, issued="2026-07-06 00:00")
    first = issuing(serial=1, issued="2026-07-09 22:00")

    order = Order(fourth, withdrawal, third, first)

    assert order.floods == [[fourth], [withdrawal, third], [first]]
    assert order.may_be_newest == [fourth, first]


def test_a_stray_of_last_year_is_a_rival_and_a_flood_that_a_correction_lifted_is_not():
    fifth = issuing(serial=5, issued="2025-07-09 00:00")
    second = issuing(serial=2, issued="2026-07-07 00:00")
    correction = correcting(
        serial=4, issued="2026-07-08 22:00", read="2026-07-09 00:00", in_force=False
    )
    first = issuing(serial=1, issued="2026-07-08 23:00")

    order = Order(fifth, second, correction, first)

    assert order.floods == [[fifth], [second, correction], [first]]
    assert order.may_be_newest == [fifth, first]


def test_a_higher_serial_at_the_same_time_of_day_a_year_before_is_a_rival():
    correction = correcting(serial=4, issued="2025-07-09 23:00")
    first = issuing(serial=1, issued="2026-07-08 23:00")

    order = Order(correction, first)

    assert order.floods == [[correction], [first]]
    assert order.may_be_newest == [correction, first]


def test_a_higher_serial_exactly_a_year_before_is_no_rival():
    fourth = issuing(serial=4, issued="2025-06-30 16:00")
    first = issuing(serial=1, issued="2026-07-01 16:00")

    order = Order(fourth, first)

    assert order.floods == [[fourth], [first]]
    assert order.may_be_newest == [first]


def test_a_higher_serial_just_within_a_year_is_a_rival():
    fourth = issuing(serial=4, issued="2025-06-30 17:00")
    first = issuing(serial=1, issued="2026-07-01 16:00")

    order = Order(fourth, first)

    assert order.floods == [[fourth], [first]]
    assert order.may_be_newest == [fourth, first]


def test_a_first_bulletin_exactly_a_day_after_an_unlifted_flood_has_no_rival():
    earlier_first = issuing(serial=1, issued="2026-07-08 21:00")
    second = issuing(serial=2, issued="2026-07-08 22:00")
    later_first = issuing(serial=1, issued="2026-07-09 22:00")

    order = Order(earlier_first, second, later_first)

    assert order.floods == [[earlier_first, second], [later_first]]
    assert order.may_be_newest == [later_first]


def test_a_lower_serial_exactly_three_days_after_an_unlifted_flood_has_no_rival():
    first = issuing(serial=1, issued="2026-07-06 21:00")
    earlier_second = issuing(serial=2, issued="2026-07-06 22:00")
    third = issuing(serial=3, issued="2026-07-06 23:00")
    later_second = issuing(serial=2, issued="2026-07-09 23:00")

    order = Order(first, earlier_second, third, later_second)

    assert order.floods == [[first, earlier_second, third], [later_second]]
    assert order.may_be_newest == [later_second]


def test_an_all_clear_exactly_a_year_before_is_no_rival():
    all_clear = lifting(serial=4, issued="2025-07-08 23:00")
    second = issuing(serial=2, issued="2026-07-09 23:00")

    order = Order(all_clear, second)

    assert order.floods == [[all_clear], [second]]
    assert order.may_be_newest == [second]


def test_an_all_clear_just_within_a_year_rivals_a_flood_that_lacks_its_start():
    all_clear = lifting(serial=4, issued="2025-07-09 00:00")
    second = issuing(serial=2, issued="2026-07-09 23:00")

    order = Order(all_clear, second)

    assert order.floods == [[all_clear], [second]]
    assert order.may_be_newest == [all_clear, second]


def test_both_ends_of_a_flood_that_is_cut_in_two_are_rivals():
    fourth = issuing(serial=4, issued="2025-07-09 23:00")
    second = issuing(serial=2, issued="2026-06-10 00:00")
    third = issuing(serial=3, issued="2026-07-08 00:00")
    first = issuing(serial=1, issued="2026-07-08 21:00")

    order = Order(fourth, second, third, first)

    assert order.floods == [[fourth], [second, third], [first]]
    assert order.may_be_newest == [fourth, second, third, first]


def test_a_higher_serial_of_the_same_minute_rivals_a_first_bulletin_that_was_sent_last():
    third = issuing(serial=3, issued="2026-07-09 22:00", sent="2026-07-09 22:00")
    first = issuing(serial=1, issued="2026-07-09 22:00", sent="2026-07-09 23:00")

    order = Order(third, first)

    assert order.floods == [[third], [first]]
    assert order.may_be_newest == [third, first]


def test_a_bulletin_that_was_read_later_is_no_rival_if_it_is_dated_a_year_before():
    earlier_first = issuing(serial=1, issued="2025-07-08 23:00", read="2026-07-09 23:30")
    later_first = issuing(serial=1, issued="2026-07-09 23:00")

    order = Order(earlier_first, later_first)

    assert order.floods == [[earlier_first], [later_first]]
    assert order.may_be_newest == [later_first]


def test_an_all_clear_that_is_72_hours_old_is_believed():
    third = issuing(serial=3, issued="2025-07-09 00:00")
    correction = correcting(serial=2, issued="2026-07-07 00:00", in_force=False)

    order = Order(third, correction)

    assert order.floods == [[third], [correction]]
    assert order.may_be_newest == [correction]


def test_a_serial_is_passed_only_if_it_cannot_be_the_newest():
    assert not Order().has_passed(serial=1)
    order = Order(
        issuing(serial=1, issued="2026-06-19 04:00"),
        lifting(serial=4, issued="2026-06-19 05:00"),
        issuing(serial=1, issued="2026-07-09 22:00"),
        issuing(serial=3, issued="2026-07-09 23:00"),
    )
    assert order.has_passed(serial=2)
    assert not order.has_passed(serial=3)
