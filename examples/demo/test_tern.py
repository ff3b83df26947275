"""A functional test. With `umbilical simulate` running: umbilical test test_tern.py --report report.html"""

from __main__ import HV_SET, NOOP, SAFE, SET_MODE
from umbilical import between, check, near, step, wait_for


def test_answers():
    """The instrument echoes a command."""
    NOOP(1234)
    wait_for("Echo.Argument", 1234)
    check("Echo.Result", 0)


def test_high_voltage():
    """The high voltage follows its setting, and safing removes it."""
    with step("Enter standby"):
        SET_MODE("Standby")
        wait_for("HK.Mode", 1)
    with step("Ramp to 1 kV"):
        HV_SET(1, confirmed=True)
        wait_for("HK.HvVolts", near(1000, 15), timeout=20)
        check("HK.HvTarget", 1000)
    with step("Safe"):
        SAFE()
        wait_for("HK.HvVolts", between(0, 20), timeout=20)
