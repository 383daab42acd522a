"""Which records are versions of one bulletin, and which bulletins are of one flood."""

from tests.rules.timeline.ordering import Order, correcting, issuing, lifting, withdrawing


def test_a_withdrawal_without_a_serial_starts_no_flood():
    all_clear = lifting(serial=2, issued="2026-06-10 00:00")
    withdrawal = withdrawing(serial=0, issued="2026-07-08 00:00")

    order = Order(all_clear, withdrawal)

    assert order.floods == [[all_clear, withdrawal]]
    assert order.may_be_newest == [withdrawal]


def test_the_next_serial_after_an_all_clear_is_of_the_same_flood():
    all_clear = lifting(serial=1, issued="2026-07-06 23:00")
    second = issuing(serial=2, issued="2026-07-07 00:00")

    order = Order(all_clear, second)

    assert order.floods == [[all_clear, second]]
    assert order.may_be_newest == [second]


def test_a_correction_of_a_serial_that_never_came_stands_in_its_gap():
    first = issuing(serial=1, issued="2026-07-09 18:00")
    third = issuing(serial=3, issued="2026-07-09 19:00")
    correction = correcting(serial=2, issued="2026-07-09 23:00")

    order = Order(first, third, correction)

    assert order.floods == [[first, correction, third]]
    assert order.may_be_newest == [third]


def test_a_lone_correction_is_a_flood():
    correction = correcting(serial=1, issued="2026-07-09 19:00")

    order = Order(correction)

    assert order.floods == [[correction]]
    assert order.may_be_newest == [correction]


def test_a_correction_that_was_read_a_day_before_a_flood_belongs_to_it():
    all_clear = lifting(serial=4, issued="2025-07-09 00:00")
    third = issuing(serial=3, issued="2026-06-09 22:00")
    correction = correcting(
        serial=3, issued="2026-07-09 19:00", read="2026-06-08 22:00", in_force=False
    )

    order = Order(all_clear, third, correction)

    assert order.floods == [[all_clear], [(third, correction)]]
    assert order.may_be_newest == [third]


def test_a_correction_that_was_read_just_before_a_flood_comes_first_in_it():
    earlier_fourth = issuing(serial=4, issued="2026-07-08 23:00")
    later_fourth = issuing(serial=4, issued="2026-07-09 00:00")
    correction = correcting(serial=1, issued="2026-07-09 23:00", read="2026-07-08 22:00")

    order = Order(earlier_fourth, later_fourth, correction)

    assert order.floods == [[earlier_fourth], [correction, later_fourth]]
    assert order.may_be_newest == [later_fourth]


def test_a_withdrawal_exactly_72_hours_after_its_bulletin_still_withdraws_it():
    correction = correcting(
        serial=5, issued="2026-07-06 22:00", read="2026-06-08 22:00", in_force=False
    )
    withdrawal = withdrawing(serial=5, issued="2026-07-09 22:00")

    order = Order(correction, withdrawal)

    assert order.floods == [[(correction, withdrawal)]]
    assert order.may_be_newest == [correction]


def test_a_correction_that_is_too_late_for_the_earlier_flood_joins_the_later():
    withdrawal = withdrawing(serial=4, issued="2026-06-09 23:00")
    second = issuing(serial=2, issued="2026-07-09 21:00")
    correction = correcting(serial=4, issued="2026-07-10 00:00")

    order = Order(withdrawal, second, correction)

    assert order.floods == [[withdrawal], [second, correction]]
    assert order.may_be_newest == [correction]


def test_a_correction_of_a_serial_that_the_earlier_flood_lacks_too_joins_the_later():
    all_clear = lifting(serial=1, issued="2026-06-10 00:00")
    first = issuing(serial=1, issued="2026-07-08 00:00")
    correction = correcting(serial=4, issued="2026-07-08 22:00")

    order = Order(all_clear, first, correction)

    assert order.floods == [[all_clear], [first, correction]]
    assert order.may_be_newest == [correction]


def test_a_correction_that_fits_the_earlier_flood_goes_there():
    fourth = issuing(serial=4, issued="2026-07-05 21:00")
    all_clear = lifting(serial=5, issued="2026-07-05 22:00")
    first = issuing(serial=1, issued="2026-07-08 00:00")
    correction = correcting(serial=4, issued="2026-07-08 22:00")

    order = Order(fourth, all_clear, first, correction)

    assert order.floods == [[(fourth, correction), all_clear], [first]]
    assert order.may_be_newest == [first]


def test_a_lone_all_clear_is_a_flood_of_its_own():
    second = issuing(serial=2, issued="2026-07-06 00:00")
    earlier_all_clear = lifting(serial=4, issued="2026-07-07 00:00")
    later_all_clear = lifting(serial=3, issued="2026-07-07 22:00")
    third = issuing(serial=3, issued="2026-07-09 22:00")

    order = Order(second, earlier_all_clear, later_all_clear, third)

    assert order.floods == [[second, earlier_all_clear], [later_all_clear], [third]]
    assert order.may_be_newest == [third]


def test_a_late_correction_of_what_still_stands_shares_its_place():
    first = issuing(serial=1, issued="2026-07-01 16:00")
    correction = correcting(serial=1, issued="2026-07-09 23:00", read="2026-07-09 22:00")

    order = Order(first, correction)

    assert order.floods == [[(first, correction)]]
    assert order.may_be_newest == [first]


def test_a_typed_record_is_a_copy_of_a_telegram_of_its_level():
    typed = issuing(serial=2, issued="2026-07-09 22:00", level=3)
    telegram = issuing(serial=2, issued="2026-07-09 23:00", level=3, is_telegram=True)
    assert Order(typed, telegram).floods == [[(typed, telegram)]]


def test_a_typed_record_is_no_copy_of_a_telegram_of_another_level():
    typed = issuing(serial=2, issued="2026-07-09 22:00", level=4)
    telegram = issuing(serial=2, issued="2026-07-09 23:00", level=3, is_telegram=True)
    assert Order(typed, telegram).floods == [[typed], [telegram]]


def test_a_typed_record_is_no_copy_across_an_all_clear_of_the_same_minute():
    typed = issuing(serial=1, issued="2026-07-09 22:00", level=2)
    all_clear = lifting(serial=3, issued="2026-07-09 22:00")
    telegram = issuing(serial=1, issued="2026-07-09 23:00", level=2, is_telegram=True)
    assert Order(typed, all_clear, telegram).floods == [[typed, all_clear], [telegram]]
