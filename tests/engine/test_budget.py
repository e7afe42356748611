import threading

from engine import budget
from engine.budget import cached_property
from tests.servers import PATIENCE_S


class Slow:
    @cached_property
    def value(self):
        budget.check()
        return object()


def test_work_paused_within_a_cached_property_holds_up_no_other():
    other, finished = Slow(), []

    def pause():
        thread = threading.Thread(target=lambda: other.value, daemon=True)
        thread.start()
        thread.join(PATIENCE_S)
        finished.append(not thread.is_alive())

    with budget.watched(pause):
        own = Slow()
        assert own.value is own.value
    assert finished == [True]
